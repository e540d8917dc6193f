"""What is known of an options series before the day begins."""

from dataclasses import dataclass
from typing import Final, final

ALLOCATIONS: Final = ("price-time", "pro-rata")


@final
@dataclass
class SeriesListing:
    symbol: str  # The name that orders give.
    underlying: str = ""
    expiry: tuple[int, int, int] = (0, 0, 0)  # Year, month and day.
    strike: int = 0
    call: bool = True
    ticks: str = "standard"  # A key of `TICKS`.
    allocation: str = "price-time"
    customer_priority: bool = True  # These two are overlays on pro-rata.
    market_maker_priority: bool = True
    late_close: bool = False  # It trades for fifteen minutes after the others.
    previous_close: int = 0
    option_id: int = 0  # Given by `OptionsMarket.list_series`, from 1.
