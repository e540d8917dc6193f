"""Brings a core to where a journal ends, by giving it the same inputs again."""

from itertools import zip_longest
from typing import cast

from ..core.core import Core, is_refusal
from ..core.script import Outcome
from ..engine.times import format_time
from ..gateway.fix.port import FixPort
from ..gateway.translator import Translator
from . import format as form
from .outputs import Outputs


class Mismatch(Exception):
    """A batch no longer gives what it gave. The text says where."""


class Replay:
    def __init__(self, core: Core, events_size: int) -> None:
        """`events_size` is how much of the core's tape is older than the first batch to come."""
        self.core = core
        self.connected: dict[Translator, None] = {}
        self.events_size = events_size
        self.sound_reasons = (
            0  # The event log's codes below this mean what they did in the journal.
        )
        self._outputs = Outputs(core)

    def play(self, batch: form.Batch) -> None:
        """Raises Mismatch, or whatever the core should not have raised."""
        core = self.core
        core.tell_wall_time(batch.wall_ns)
        for part in batch.parts:
            try:
                self._play(part)
            except Exception as error:  # What was refused then is refused now.
                if not is_refusal(error):
                    raise
        stored = [(part.name, part.data) for part in batch.parts if part.kind == form.SENT]
        if (unsent := self._outputs.unsent()) != stored:
            name, _ = next(a or b for a, b in zip_longest(stored, unsent) if a != b)
            raise _mismatch(batch, f"what was sent on {name.decode(errors='replace')}")
        self._check_events(batch)
        core.flush()

    def _check_events(self, batch: form.Batch) -> None:
        """Later events name earlier ones by number. Their wording may change."""
        event_log = self.core.event_log
        event_log.store.flush()
        made = event_log.stream.read(self.events_size, event_log.stream.size - self.events_size)
        stored = b"".join([part.data for part in batch.parts if part.kind == form.EVENTS])
        if made != stored and _outline(made) != _outline(stored):
            raise _mismatch(batch, "the orders' history")
        self.events_size, self.sound_reasons = event_log.stream.size, len(event_log.reasons)

    def _play(self, part: form.Part) -> None:
        core, (kind, now_ns, name, data) = self.core, part
        protocol, _, user = name.decode(errors="replace").partition("/")
        if kind == form.RECEIVE:
            core.receive(now_ns, core.accounts[protocol, user], data)
        elif kind == form.RECEIVE_SUSPECT:
            core.receive_suspect(now_ns, core.accounts[protocol, user], data)
        elif kind == form.ADVANCE:
            core.advance(now_ns)
        elif kind == form.LOGIN:
            self.connected[core.login(now_ns, protocol, user)] = None
        elif kind == form.LOG_OUT:
            core.log_out(now_ns, cast(FixPort, core.accounts[protocol, user]), data.decode())
        elif kind == form.DISCONNECT:
            self.connected.pop(core.accounts[protocol, user], None)
            core.disconnect(now_ns, core.accounts[protocol, user])
        elif kind == form.SCRIPT:
            core.begin_script(now_ns, data.decode(errors="surrogatepass"), Outcome())
        elif kind == form.GO_ON:
            core.go_on(now_ns)


def _outline(packets: bytes) -> list[bytes]:
    """Each event's head, from its order to the shares left open, and its code."""
    return [event[:41] + event[45:47] for event in form.messages(packets)]


def _mismatch(batch: form.Batch, what: str) -> Mismatch:
    time = format_time(batch.parts[-1].time_ns)
    return Mismatch(f"the replay no longer matches {what} at {time} (byte {batch.offset})")
