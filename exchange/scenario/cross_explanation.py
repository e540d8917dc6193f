"""Explains a cross: its candidate prices, deciding step, deemed prices and allocation."""

from collections.abc import Callable, Iterator, Sequence

from ..config.values import spelled
from ..engine import reasons
from ..engine.equities.crosses.allocation import in_places
from ..engine.equities.crosses.ladder import STEPS
from ..engine.equities.crosses.outcome import Interest, Outcome
from ..engine.order import Order
from ..engine.prices import format_price
from ..engine.terms import Cross
from .ledger import id_of

_RULES = {Cross.OPENING: "4752(d)", Cross.HALT: "4753(b)", Cross.CLOSING: "4754(b)"}
_PRICES_EACH_WAY = 7
_MAX_UNFILLED = 10  # Of one side. Every order that trades is listed.

Namer = Callable[[Order], str]


def explain(outcome: Outcome, name: Namer = id_of) -> Iterator[str]:
    if not outcome.chosen and not any(one.entry is None for one in outcome.buys + outcome.sells):
        return  # No order was waiting for it.
    yield from _candidates(outcome)
    yield from _decision(outcome, name)
    yield from _allocation("buy", in_places(outcome.buys, outcome.chosen), outcome.chosen, name)
    yield from _allocation("sell", in_places(outcome.sells, outcome.chosen), outcome.chosen, name)


def explain_outline(outcome: Outcome, bids_from: int, offers_from: int) -> Iterator[str]:
    """Explains a cross whose book was read only up to these prices. Zero is a whole side."""
    yield from _decision(outcome, id_of)
    yield "The price, shares and imbalance are exact. The book is too large to list who would trade"
    if bids_from:
        yield f"The ladder leaves out {format_price(bids_from)} and below"
    if offers_from:
        yield f"The ladder leaves out {format_price(offers_from)} and above"


def _table(rows: Sequence[Sequence[object]]) -> Iterator[str]:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows if len(rows) > 1 else []:
        yield "  ".join(str(cell).rjust(width) for cell, width in zip(row, widths, strict=True))


def _candidates(outcome: Outcome) -> Iterator[str]:
    found = outcome.candidates
    at = next((index for index, one in enumerate(found) if one.price == outcome.chosen), 0)
    near = found[max(at - _PRICES_EACH_WAY, 0) : at + _PRICES_EACH_WAY + 1]
    rows: list[Sequence[object]] = [("price", "to buy", "to sell", "volume", "imbalance", "")]
    for one in reversed(near):
        side = "buy" if one.imbalance > 0 else "sell"
        imbalance = one.imbalance and f"{abs(one.imbalance)} {side}"
        mark = "<- chosen" if one.price == outcome.chosen else ""
        rows.append((format_price(one.price), one.buys, one.sells, one.volume, imbalance, mark))
    yield from _table(rows)
    if len(near) < len(found):
        yield f"({len(found) - len(near)} prices further away are not shown)"


def _decision(outcome: Outcome, name: Namer) -> Iterator[str]:
    rule, chosen = _RULES[outcome.cross], format_price(outcome.chosen)
    for one in in_places(outcome.buys, outcome.chosen) + in_places(outcome.sells, outcome.chosen):
        if one.deemed:
            yield (
                f"{name(one.order)} at {format_price(one.ranked)} is deemed "
                f"{format_price(one.deemed)}: a Post-Only Order locks or crosses it [Rule 4703(l)]"
            )
    if outcome.high:
        thresholds = f"{format_price(outcome.low)} to {format_price(outcome.high)}"
        yield f"The best price is outside {thresholds}, so only those count [Rule {rule}(2)(E)]"
    if outcome.chosen:
        yield f"{chosen} is chosen: {STEPS[outcome.step]} [Rule {rule}(2)]"
    if outcome.failed_price_tests:
        failed = reasons.OPENING_PRICE_TEST
        yield f"Nothing trades: {failed.sentence} [Rule {failed.rule}]"
    elif outcome.price != outcome.chosen:
        yield (
            f"The price moves to {format_price(outcome.price)}: "
            f"an order deemed {chosen} fills only in part [Rule {rule}(2)]"
        )


def _allocation(side: str, interests: list[Interest], chosen: int, name: Namer) -> Iterator[str]:
    rows: list[Sequence[object]] = [("place", side, "type", "price", "shares", "filled")]
    unfilled = 0
    for place, one in enumerate(interests, 1):
        unfilled += not one.filled
        if one.filled or unfilled <= _MAX_UNFILLED:
            order = one.order
            willing = chosen and (not one.ranked or order.side.reaches(one.ranked, chosen))
            price = format_price(one.ranked) if one.ranked else "market"
            kind = spelled(order.type.name)
            rows.append(
                (place if willing else "-", name(order), kind, price, one.shares, one.filled)
            )
    yield from _table(rows)
    if unfilled > _MAX_UNFILLED:
        yield f"({unfilled - _MAX_UNFILLED} more that do not trade are not shown)"
