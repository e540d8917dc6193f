"""The protocols that a load can speak, by their names among the exchange's addresses."""

from collections.abc import Callable
from functools import partial

from bellcross.clients.dialects.flite import Flite
from bellcross.clients.dialects.inet import Inet
from bellcross.clients.dialects.options_fix import OptionsFix

from .fix_wire import Fix
from .plan import Plan
from .soup_wires import Otto, Ouch42, Ouch50, Rash
from .wire import Wire

WIRES: dict[str, Callable[[Plan, str], Wire]] = {
    "ouch42": Ouch42,
    "ouch50": Ouch50,
    "rash": Rash,
    "flite": partial(Fix, Flite),
    "fix": partial(Fix, Inet),
    "options_fix": partial(Fix, OptionsFix),
    "otto": Otto,
}
