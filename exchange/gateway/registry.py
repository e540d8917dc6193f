"""Every order entry protocol, and how an account's translator is made."""

from dataclasses import dataclass
from typing import Final, final

from ..common.stream import Stream
from ..engine.engine import Engine
from ..engine.port import PortKind
from .account import Account
from .fix.flite import FLITE, Flite
from .fix.inet import INET, Inet
from .fix.options import OPTIONS, OptionsFix
from .fix.port import FixPort
from .fix.wall_time import WallTime
from .options_ports import OptionsPorts
from .otto.translator import Otto
from .ouch.ouch42 import Ouch42
from .ouch.ouch50 import Ouch50
from .rash.translator import Rash
from .translator import Translator


@final
@dataclass(frozen=True)
class OrderProtocol:
    name: str
    translator: type[Translator]
    port_kind: PortKind
    for_options: bool = False
    comp_id: str = ""  # The exchange's, if it is a FIX. Any other runs on SoupBinTCP.


PROTOCOLS: Final = {
    one.name: one
    for one in (
        OrderProtocol("ouch42", Ouch42, PortKind.FIXED),
        OrderProtocol("ouch50", Ouch50, PortKind.HYBRID),
        OrderProtocol("rash", Rash, PortKind.MANAGED),
        OrderProtocol("flite", Flite, PortKind.FIXED, comp_id=FLITE.comp_id),
        OrderProtocol("fix", Inet, PortKind.MANAGED, comp_id=INET.comp_id),
        OrderProtocol("options_fix", OptionsFix, PortKind.MANAGED, True, OPTIONS.comp_id),
        OrderProtocol("otto", Otto, PortKind.MANAGED, True),
    )
}
EQUITY_PROTOCOLS: Final = [name for name, one in PROTOCOLS.items() if not one.for_options]


def open_translator(
    protocol: str,
    account: Account,
    stream: Stream,
    engine: Engine,
    options: OptionsPorts,
    wall: WallTime,
) -> Translator:
    kind = PROTOCOLS[protocol].translator
    translator: Translator
    if issubclass(kind, OptionsFix | Otto):
        translator = kind(engine, account, stream, options)
    else:
        translator = kind(engine, account, stream)
    if isinstance(translator, FixPort):
        translator.wall = wall
    return translator
