"""The cross of a book that is too large to work out whole."""

from random import Random

import pytest

from bellcross.exchange.common.work import finish
from bellcross.exchange.core.inputs import Receive
from bellcross.exchange.core.start import play_script
from bellcross.exchange.server.http import views
from bellcross.exchange.server.http.views import money
from tests.engine.crosses.test_depth import seeded_stock
from tests.gateway.harness import TEN, Market, enter42, framed


@pytest.mark.parametrize("halted", [False, True])
def test_an_outline_says_nothing_that_the_whole_answer_does_not(monkeypatch, halted):
    shorter = 0
    for seed in range(400):
        stock = seeded_stock(Random(seed), halted)
        whole = finish(views.cross(stock))
        with monkeypatch.context() as patch:
            patch.setattr(views, "MAX_CROSS_BOOK", 0)
            patch.setattr(views, "OUTLINE_DEPTH", 1 + seed % 10)
            part = finish(views.cross(stock))
        told = [(one.price, one.shares, one.imbalance) for one in (part, whole)]
        assert told[0] == told[1], seed
        assert part.ladder == [rung for rung in whole.ladder if rung in part.ladder], seed
        assert {line for line in part.explanation if "[Rule" in line} >= {
            line for line in whole.explanation if "[Rule" in line
        }, seed
        cut = any("leaves out" in line for line in part.explanation)
        assert cut or part.ladder == whole.ladder, seed
        shorter += cut and part.shares > 0
    assert shorter > 40


def test_the_answer_names_the_prices_that_it_leaves_out():
    market = Market()
    trader, stock = market.ouch42(), market.core.engine.stocks["ZVZZT"]
    deep = framed(enter42("", price=TEN - 200))
    bids = b"".join(deep[:4] + b"%-14d" % n + deep[18:] for n in range(views.MAX_CROSS_BOOK - 1))
    market.core.step(market.now, Receive(trader.account, framed(enter42("best")) + bids))
    assert not play_script(market.core, market.now, "symbol ZVZZT\norder S sell 60 moc").error
    whole = finish(views.cross(stock))
    assert max(rung.demand for rung in whole.ladder) == 100 * views.MAX_CROSS_BOOK
    trader.send(enter42("more", price=TEN - 200))
    part = finish(views.cross(stock))
    assert (part.price, part.shares, part.imbalance) == (money(TEN), 60, 0)
    assert [(one.price, one.demand, one.supply) for one in part.ladder[:3]] == [
        (money(TEN - 100), 100, 60), (money(TEN), 100, 60), (money(TEN + 100), 0, 60),
    ]  # fmt: skip
    assert part.explanation[-1] == "The ladder leaves out 9.98 and below"
