"""Turns each input of the core into a part of the journal, and back."""

from typing import assert_never, cast

import msgspec

from ..config.model import Limits
from ..core import inputs
from ..core.core import Core
from ..gateway.fix.port import FixPort
from ..gateway.limits import total_or_default
from . import format as form
from .outputs import Outputs, account_name


def encode(input: inputs.Input, outputs: Outputs) -> tuple[bytes, bytes, bytes]:
    """Returns the part's kind, name and data."""
    if isinstance(input, inputs.Receive):
        kind = form.RECEIVE_SUSPECT if input.suspect else form.RECEIVE
        return kind, outputs.name_of(input.account), input.packets
    if isinstance(input, inputs.Advance):
        return form.ADVANCE, b"", b""
    if isinstance(input, inputs.Login):
        return form.LOGIN, account_name(input.protocol, input.name), b""
    if isinstance(input, inputs.LogOut):
        return form.LOG_OUT, outputs.name_of(input.account), input.cause.encode()
    if isinstance(input, inputs.Disconnect):
        return form.DISCONNECT, outputs.name_of(input.account), b""
    if isinstance(input, inputs.Script):
        return form.SCRIPT, b"", input.text.encode(errors="surrogatepass")
    if isinstance(input, inputs.ResumeScript):
        return form.RESUME_SCRIPT, b"", b""
    if isinstance(input, inputs.SetLimits):
        limits = input.limits  # The default is spelt out, since a later release may change it.
        total = total_or_default(limits.open_orders, limits.total_open_orders)
        stored = form.StoredLimits(limits.accounts, limits.open_orders, total, limits.messages)
        return form.LIMITS, b"", msgspec.json.encode(stored)
    assert_never(input)


def decode(part: form.Part, core: Core) -> inputs.Input | None:
    """Returns the input, or None for a part of another kind."""
    kind, _, name, data = part
    protocol, _, user = name.decode(errors="replace").partition("/")
    if kind in form.RECEIVED:
        return inputs.Receive(core.accounts[protocol, user], data, kind == form.RECEIVE_SUSPECT)
    if kind == form.ADVANCE:
        return inputs.ADVANCE
    if kind == form.LOGIN:
        return inputs.Login(protocol, user)
    if kind == form.LOG_OUT:
        return inputs.LogOut(cast(FixPort, core.accounts[protocol, user]), data.decode())
    if kind == form.DISCONNECT:
        return inputs.Disconnect(core.accounts[protocol, user])
    if kind == form.SCRIPT:
        return inputs.Script(data.decode(errors="surrogatepass"))
    if kind == form.RESUME_SCRIPT:
        return inputs.RESUME_SCRIPT
    if kind == form.LIMITS:
        stored = msgspec.json.decode(data, type=form.StoredLimits)
        return inputs.SetLimits(Limits(**msgspec.structs.asdict(stored)))
    return None
