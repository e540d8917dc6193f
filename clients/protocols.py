"""The order protocols that the clients speak, by their names among the exchange's addresses."""

from .dialects.base import Dialect
from .dialects.fix import FixDialect
from .dialects.flite import Flite
from .dialects.inet import Inet
from .dialects.options_fix import OptionsFix
from .dialects.otto import Otto
from .dialects.ouch42 import Ouch42
from .dialects.ouch50 import Ouch50
from .dialects.rash import Rash
from .transport.fix_link import FixLink
from .transport.opening import Addresses
from .transport.soup_link import SoupLink

DIALECTS: dict[str, type[Dialect]] = {
    "ouch42": Ouch42,
    "ouch50": Ouch50,
    "rash": Rash,
    "flite": Flite,
    "fix": Inet,
    "options_fix": OptionsFix,
    "otto": Otto,
}


def new_link(
    dialect: Dialect,
    address: Addresses,
    username: str,
    password: str,
    timeout: float,
    resume: float,
) -> SoupLink:
    """Returns an unopened link of the session protocol that carries the dialect."""
    if isinstance(dialect, FixDialect):
        return FixLink(address, username, dialect.target, password, timeout, resume)
    return SoupLink(address, username, password, timeout, resume)
