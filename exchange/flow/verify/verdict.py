"""The result of comparing a recorded day with the engine."""

from dataclasses import dataclass, field
from typing import Final

MISMATCHES_KEPT: Final = 100


@dataclass(frozen=True)
class Mismatch:
    """An execution that the engine would not have made. Orders bear the recording's references."""

    message: int
    time_ns: int
    symbol: str
    order: int
    shares: int
    price: int
    ahead: int | None  # The order that the engine would have hit instead.
    cause: str


@dataclass
class Verdict:
    executions: int = 0  # Those that can be checked, so none of the next four.
    unknown_executions: int = 0
    cross_fills: int = 0
    off_price_fills: int = 0
    hidden_trades: int = 0
    reproduced: int = 0
    open_orders: int = 0
    unknown_orders: int = 0
    reused_references: int = 0
    crossing_orders: int = 0
    refused_orders: int = 0
    halts: int = 0
    mismatches: list[Mismatch] = field(default_factory=list)
