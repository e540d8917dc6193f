"""OSI symbols, which name an options series by its terms: AAPL270115C00200000."""

import re
from typing import NamedTuple

__all__ = ["Contract"]

_SYMBOL = re.compile(r"([!-~]{1,6}) *([0-9]{2})([0-9]{2})([0-9]{2})([CP])([0-9]{8})")


class Contract(NamedTuple):
    root: str
    year: int  # Its last two digits.
    month: int
    day: int
    call: bool
    strike: int  # In 1/10,000 dollar.

    @classmethod
    def parse(cls, symbol: str) -> "Contract":
        """Parses an OSI symbol, whose root may be padded with spaces."""
        found = _SYMBOL.fullmatch(symbol)
        if found is None:
            raise ValueError(
                f"{symbol!r} is not an OSI symbol like AAPL270115C00200000:"
                " the root, YYMMDD, C or P, and the strike in eight digits of thousandths"
            )
        root, year, month, day, kind, strike = found.groups()
        return cls(root, int(year), int(month), int(day), kind == "C", int(strike) * 10)

    @property
    def symbol(self) -> str:
        kind = "C" if self.call else "P"
        return f"{self.root}{self.year:02}{self.month:02}{self.day:02}{kind}{self.strike // 10:08}"
