"""The list of order entry protocols.

`bellcross --help` reads it, so it imports a protocol's code, and the engine, only when asked.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, Final, NamedTuple, cast

if TYPE_CHECKING:
    from ..engine.port import PortKind
    from .port_setup import PortSetup
    from .stored import StoredAccount
    from .translator import Translator


class OrderProtocol(NamedTuple):
    name: str  # In configs, commands and journals.
    title: str
    default_port: int
    kind: str  # The name of its PortKind.
    translator_path: str  # MODULE:CLASS, in this package.
    stored_path: str  # Likewise, of its StoredAccount.
    comp_id: str = ""  # The exchange's, if it is a FIX. Any other runs on SoupBinTCP.
    is_ascii: bool = False  # Then it runs on SoupTCP too.
    for_options: bool = False
    in_scenarios: bool = True  # Whether a scenario's `protocol=` may name it.

    @property
    def port_kind(self) -> PortKind:
        from ..engine.port import PortKind

        return PortKind[self.kind]

    @property
    def translator(self) -> type[Translator]:
        return cast("type[Translator]", _load(self.translator_path))


PROTOCOLS: Final = {
    one.name: one
    for one in (
        OrderProtocol(
            "ouch42", "OUCH 4.2 order entry", 15000, "FIXED",
            "ouch.ouch42:Ouch42", "ouch.stored:StoredOuch42",
        ),
        OrderProtocol(
            "ouch50", "OUCH 5.0 order entry", 15001, "HYBRID",
            "ouch.ouch50:Ouch50", "ouch.stored:StoredOuch50",
        ),
        OrderProtocol(
            "rash", "RASH 1.1 order entry", 15002, "MANAGED",
            "rash.translator:Rash", "rash.stored:StoredRash", is_ascii=True,
        ),
        OrderProtocol(
            "flite", "FLITE (FIX Lite) order entry", 15003, "FIXED",
            "fix.flite:Flite", "fix.stored:StoredFix", comp_id="INET",
        ),
        OrderProtocol(
            "fix", "INET FIX order entry", 15004, "MANAGED",
            "fix.inet:Inet", "fix.stored:StoredFix", comp_id="INET",
        ),
        OrderProtocol(
            "options_fix", "Options FIX order entry", 15006, "MANAGED",
            "fix.options:OptionsFix", "fix.stored:StoredFix", comp_id="NSDQ", for_options=True,
            in_scenarios=False,  # There, `fix` stands for both markets.
        ),
        OrderProtocol(
            "otto", "OTTO options order entry", 15007, "MANAGED",
            "otto.translator:Otto", "otto.stored:StoredOtto", for_options=True,
        ),
    )
}  # fmt: skip
EQUITY_PROTOCOLS: Final = [name for name, one in PROTOCOLS.items() if not one.for_options]
OPTIONS_PROTOCOLS: Final = [name for name, one in PROTOCOLS.items() if one.for_options]
SCENARIO_PROTOCOLS: Final = [name for name, one in PROTOCOLS.items() if one.in_scenarios]


def open_translator(protocol: str, setup: PortSetup) -> Translator:
    return cast("Translator", _load(PROTOCOLS[protocol].translator_path)(setup))


def open_stored(protocol: str, translator: Translator) -> StoredAccount:
    """Returns what brings a new translator to where its stored messages left it."""
    return cast("StoredAccount", _load(PROTOCOLS[protocol].stored_path)(translator))


def load_translators() -> None:
    """Imports them all now, so that no first login holds up a live market."""
    for one in PROTOCOLS.values():
        _load(one.translator_path)


@cache
def _load(path: str) -> Any:
    module, _, name = path.partition(":")
    return getattr(import_module(f"{__name__.rpartition('.')[0]}.{module}"), name)
