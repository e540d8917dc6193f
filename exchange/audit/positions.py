"""Each account's positions and fees."""

from typing import Final, final

from mypy_extensions import i64

from ..engine.options.admission import SHARES_PER_CONTRACT
from ..engine.options.options_market import OptionsMarket
from ..engine.prices import DOLLAR
from ..engine.terms import Liquidity

_MILLION: Final = 1_000_000
# Any other Liquidity is a cross's.
_KINDS: Final = {
    "REMOVED": "take",
    "ROUTED": "route",
    "MELO": "melo",
    "ADDED_HIDDEN": "hidden_rebate",
    "ADDED_MIDPOINT": "hidden_rebate",
    "SUPPLEMENTAL": "hidden_rebate",
    "ADDED": "rebate",
}


@final
class FeeSchedule:
    """Fees after Equity 7, Section 118, without its tiers. A rebate is a fee below zero."""

    def __init__(self, rates: dict[str, int], options: OptionsMarket) -> None:
        self._market = options.market
        self._series = options.series
        self._per_share = [0] * (max(Liquidity) + 1)
        self._kinds: dict[Liquidity, str] = {}
        for one in Liquidity:
            kind = next((k for start, k in _KINDS.items() if one.name.startswith(start)), "cross")
            self._kinds[one] = kind
            self._per_share[one] = -rates[kind] if kind.endswith("rebate") else rates[kind]

    def fee(self, symbol: str, liquidity: Liquidity, shares: int, price: int) -> int:
        """Returns a fill's fee. Below $1 it is a part of the value, rounded in our favour."""
        number: int = liquidity
        if self._series and symbol in self._series:
            return shares * SHARES_PER_CONTRACT * self._per_share[number]
        if price >= DOLLAR:
            return shares * self._per_share[number]
        settings = self._market.settings
        if self._kinds[liquidity].endswith("rebate"):
            return -(shares * price * settings.sub_dollar_rebate_ppm // _MILLION)
        return -(-shares * price * settings.sub_dollar_take_fee_ppm // _MILLION)


@final
class Position:
    def __init__(self) -> None:
        self.bought = 0
        self.sold = 0
        self.cash = 0
        self.fees = 0

    def add(self, buys: bool, shares: int, price: int, fee: int) -> None:
        """Adds a fill. To take one back, add it again with its shares and fee negated."""
        if buys:
            self.bought += shares
            self.cash -= shares * price
        else:
            self.sold += shares
            self.cash += shares * price
        self.fees += fee


@final
class Holder:
    """An account on one protocol, as the event log knows it."""

    def __init__(self, number: int, account: str, protocol: str) -> None:
        self.number: i64 = number
        self.account = account
        self.protocol = protocol
        self.positions: dict[str, Position] = {}

    def position(self, symbol: str) -> Position:
        position = self.positions.get(symbol)
        if position is None:
            position = self.positions[symbol] = Position()
        return position
