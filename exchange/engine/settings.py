"""The choices that hold for the whole market."""

from dataclasses import dataclass
from typing import final

from .prices import CENT, DOLLAR
from .times import HOUR, SECOND


@final
@dataclass(frozen=True)
class Settings:
    rulebook: str = "2019"  # Or "current".
    seed: int = 0
    early_close: bool = False  # Market Hours end at 13:00 and System Hours at 17:00.
    price_bands: bool = False
    limit_order_protection: bool = True
    # The Post-Only test below one dollar, in millionths of the trade's value.
    sub_dollar_take_fee_ppm: int = 3000
    sub_dollar_rebate_ppm: int = 0
    index_close: int = 0  # The S&P 500's previous close, which sets the circuit breaker levels.
    # The options market. Amounts are in whole cents.
    options_rules: str = "nom"  # Or "bx" or "phlx".
    route_timer_ns: int = SECOND
    order_price_protection: bool = True
    market_order_spread: int = 5 * DOLLAR  # The widest NBBO for a market order. Zero is any.
    trade_range: int = 0  # The Acceptable Trade Range. Zero is off.
    trade_range_pause_ns: int = SECOND
    trade_range_pauses: int = 3
    valid_width: int = 5 * DOLLAR  # The widest quote that an Opening Cross may rest on.
    defined_range: int = 10 * CENT  # How far outside that quote it may print.

    @property
    def close_ns(self) -> int:
        return (13 if self.early_close else 16) * HOUR

    @property
    def end_ns(self) -> int:
        return self.close_ns + 4 * HOUR
