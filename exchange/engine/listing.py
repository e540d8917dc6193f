"""What is known of a stock before the day begins."""

from dataclasses import dataclass
from typing import final


@final
@dataclass
class Listing:
    symbol: str
    previous_close: int = 0
    tier: int = 1  # Of the Limit Up-Limit Down Plan.
    round_lot: int = 0  # Zero takes the rulebook's, which `Engine.list_stock` fills in.
    etp: bool = False
    nasdaq_listed: bool = True
    short_sale_test: bool = False  # Rule 201 is carried over from the day before.
    ipo_price: int = 0  # Above zero, the stock is halted until its IPO cross.
    locate: int = 0  # Given by `Engine.list_stock`, from 1.
