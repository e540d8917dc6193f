"""The engine and the naive model agree on price, fills and indicator for seeded books."""

from collections import Counter
from dataclasses import astuple

import pytest

from bellcross.exchange.engine.events import Direction
from tests.engine.crosses import naive_model as model
from tests.engine.crosses.seeded_books import SeededBook

BOOKS = 700
LETTERS = {Direction.BUY: "B", Direction.SELL: "S", Direction.NONE: "N"}
FILLS = {"deemed fill", "hidden fill", "reserve fill", "short fill", "market fill"}
EVERYWHERE = FILLS | {"no cross", "adjusted"}
SCHEDULED = {"threshold", "short fill at the midpoint", "imbalance-only fill"}
CASES = {
    "open": EVERYWHERE | SCHEDULED | {"failed opening tests"},
    "halt": EVERYWHERE,
    "close": EVERYWHERE | SCHEDULED | {"midpoint fill"},
}


def cases(market, outcome):
    yield from outcome.notes
    if not outcome.shares:
        yield "no cross"
    lots = model.working_lots(market)
    shown = Counter({lot.order: lot.shares for lot in lots if lot.shown})
    for lot in lots:
        fill = outcome.fills.get(lot.order, 0)
        off_tick = lot.price and lot.price % model.tick(lot.price)
        restricted = lot.short and market.price_test
        happened = {
            "market fill": lot.first,
            "deemed fill": lot.deemed,
            "hidden fill": lot.group == "K" and lot.price and not shown[lot.order],
            "reserve fill": 0 < shown[lot.order] < fill,
            "midpoint fill": lot.group == "K" and off_tick,
            "short fill": restricted,
            "short fill at the midpoint": restricted and lot.group == "C" and off_tick,
            "imbalance-only fill": lot.group == "I",
        }
        yield from (case for case, holds in happened.items() if fill and holds)


def compare(cross, seed):
    book = SeededBook(cross, seed)
    book.build()
    book.run_to_last_indicator()
    market = book.describe()
    _, paired, imbalance, direction, reference, near, far = astuple(book.feed.indicators[-1])
    published = paired, imbalance, LETTERS.get(direction, "O"), far, near, reference
    book.run_cross()
    untested = model.would_cross(market)
    outcome = model.cross(untested)

    assert book.feed.crosses == [(outcome.shares, outcome.price)], f"price, seed {seed}"
    assert dict(book.fills.in_cross) == outcome.fills, f"fills, seed {seed}"
    assert book.fills.prices <= {outcome.price}
    assert published == model.indicator(market, untested.price), f"indicator, seed {seed}"
    if outcome.shares:
        assert near == outcome.price, f"near price, seed {seed}"
    for lot in market.lots:
        if market.price_test and lot.short and not lot.shown and lot.order in outcome.fills:
            assert outcome.price > (market.nbbo[0] or 0), f"short sale at the bid, seed {seed}"
    return set(cases(market, outcome))


@pytest.mark.parametrize("cross", CASES)
def test_the_engine_agrees_with_the_model(cross):
    seen = Counter(case for seed in range(BOOKS) for case in compare(cross, seed))
    assert {case: seen[case] for case in CASES[cross] if seen[case] < 3} == {}
