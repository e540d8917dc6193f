"""The protocols that a load can speak, by their names among the exchange's addresses."""

from collections.abc import Callable
from functools import partial

from clients.dialects.flite import Flite
from clients.dialects.inet import Inet
from clients.dialects.options_fix import OptionsFix
from exchange.tools.load.fix_wire import Fix
from exchange.tools.load.plan import Plan
from exchange.tools.load.soup_wires import Otto, Ouch42, Ouch50, Rash
from exchange.tools.load.wire import Wire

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
