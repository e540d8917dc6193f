"""All that sets one kind of FIX apart from another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final, final

from bellcross.protocol.fix.fields import Fields

from ...engine.cause import Cause
from ...engine.terms import Liquidity
from ..terms import Terms

_READ_BY_ALL: Final = [35, 21, 38, 47, 109, 20006]


@final
@dataclass
class Dialect:
    may_reset: bool  # Whether ResetSeqNumFlag (141) counts.
    announces_day: bool  # With Trading Session Status.
    reports_prices: bool  # Tag 44 is where the order ranks, rather than what was sent.
    numbers_rejects: bool  # Tag 22204 gives a reject's reason as a number.
    max_id: int  # Characters in a ClOrdID.
    required: dict[str, list[int]]  # For each type of message that it takes.
    echoed: list[int]  # An order's tags that its reports repeat.
    replaced: list[int]  # What a replacement takes from its request, present or not.
    amended: list[int]  # What it takes if present. All other tags carry over.
    also_read: list[int]  # The other tags that its terms or symbol need. An order keeps no more.
    terms: Callable[[Fields], Terms]  # Raises Refusal or FieldError.
    own_terms: Callable[[Fields], bool]  # Whether they depend on OrderQty or Price.
    limit: Callable[[Fields], int]  # Zero for none.
    rejects: dict[Cause, str]  # Text (58).
    cancels: dict[Cause, str]  # Likewise. If it is empty, the reason's name is sent.
    liquidity: dict[Liquidity, int]

    def order_tags(self) -> list[int]:
        return sorted({*_READ_BY_ALL, *self.echoed, *self.replaced, *self.amended, *self.also_read})
