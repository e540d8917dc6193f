"""The protocols that a load can speak, by their names among the exchange's addresses."""

from .fix_wire import Fix
from .soup_wires import Otto, Ouch42, Ouch50, Rash
from .wire import Wire

WIRES: dict[str, type[Wire]] = {
    "ouch42": Ouch42,
    "ouch50": Ouch50,
    "rash": Rash,
    "flite": Fix,
    "fix": Fix,
    "options_fix": Fix,
    "otto": Otto,
}
