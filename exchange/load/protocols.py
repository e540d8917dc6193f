"""The protocols that a load can speak, by their names among the exchange's addresses."""

from collections.abc import Callable
from functools import partial

from clients.flite_dialect import Flite
from clients.inet_dialect import Inet
from clients.options_fix_dialect import OptionsFix
from exchange.load.fix_wire import Fix
from exchange.load.plan import Plan
from exchange.load.soup_wires import Otto, Ouch42, Ouch50, Rash
from exchange.load.wire import Wire

WIRES: dict[str, Callable[[Plan, str], Wire]] = {
    "ouch42": Ouch42,
    "ouch50": Ouch50,
    "rash": Rash,
    "flite": partial(Fix, lambda account: Flite()),
    "fix": partial(Fix, Inet),
    "options_fix": partial(Fix, OptionsFix),
    "otto": Otto,
}
FOR_OPTIONS = ("options_fix", "otto")
