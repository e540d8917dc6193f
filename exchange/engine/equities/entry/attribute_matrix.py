"""Which Order Type allows which Order Attribute: Rule 4702(b), and SR-NASDAQ-2018-090."""

from enum import Enum
from typing import Final, final

from ...terms import OrderType


class Allowed(Enum):
    NO = "-"
    YES = "yes"
    MANAGED = "managed"  # Only on a port that reprices.
    FIXED = "fixed"  # Only on a port that does not.
    ALWAYS = "always"
    AS_IOC = "as-ioc"  # Allowed, but it makes the order immediate-or-cancel.
    PORT = "port"  # Only as a port setting.


COLUMNS: Final = [
    "attributed",
    "ioc",
    "iso",
    "reserve",
    "peg",
    "midpoint",
    "minimum",
    "route",
    "discretion",
    "cross-flag",
    "trade-now",
    "midpoint-trade-now",
]
_TABLE: Final = """
PRICE_TO_COMPLY     -       yes    yes  managed  managed  -       as-ioc  managed  managed  yes  yes  port
PRICE_TO_DISPLAY    always  yes    yes  managed  managed  -       as-ioc  managed  managed  yes  yes  -
NON_DISPLAYED       -       yes    yes  -        managed  yes     yes     managed  managed  yes  yes  yes
POST_ONLY           yes     fixed  yes  -        -        -       -       -        -        -    yes  port
MIDPOINT_POST_ONLY  -       fixed  -    -        -        always  yes     -        -        -    yes  port
SUPPLEMENTAL        -       -      -    -        -        -       -       -        -        -    -    -
MARKET_MAKER_PEG    always  -      -    -        -        -       -       -        -        -    -    -
MOO                 -       yes    -    -        -        -       -       -        -        always  -  -
LOO                 -       yes    -    -        -        -       -       -        -        always  -  -
OIO                 -       yes    -    -        -        -       -       -        -        always  -  -
MOC                 -       yes    -    -        -        -       -       -        -        always  -  -
LOC                 -       yes    -    -        -        -       -       -        -        always  -  -
IO                  -       yes    -    -        -        -       -       -        -        always  -  -
MELO                -       -      -    -        -        always  yes     -        -        -    -    -
"""


@final
class Row:
    def __init__(self, cells: list[Allowed]) -> None:
        self.cells = cells
        self.attributed, self.ioc, self.iso, self.reserve, self.peg, self.midpoint = cells[:6]
        self.minimum, self.route, self.discretion, self.cross_flag = cells[6:10]
        self.trade_now, self.midpoint_trade_now = cells[10:]


MATRIX: Final = {
    OrderType[line.split()[0]]: Row([Allowed(cell) for cell in line.split()[1:]])
    for line in _TABLE.strip().splitlines()
}
