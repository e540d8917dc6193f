"""The limits that OUCH 4.2's specification states in the notes to its fields."""

from protocol import ouch42 as m
from tests.gateway.harness import enter42, kinds, replace42


def test_a_halt_cross_order_must_be_at_the_market(market):
    trader, halt = market.ouch42(), {"cross_type": "H", "time_in_force": 0}
    market.core.engine.halt("ZVZZT")
    assert trader.send(enter42("limit", **halt)) == [m.Rejected(market.now, "limit", "X")]
    assert kinds(trader.send(enter42("a", price=m.MARKET_PRICE, **halt))) == "A"
    assert trader.send(replace42("a", "b", time_in_force=0)) == [
        m.Canceled(market.now, "a", 100, "U")
    ]


def test_a_modify_to_no_shares_is_not_a_cancel(market):
    assert kinds(market.ouch42().send(enter42("a"), m.ModifyOrder("a", "B", 0))) == "A"
