"""The limits that the OUCH specifications state in the notes to their fields."""

from bellcross.protocol import ouch42 as m
from tests.gateway.harness import enter42, enter50, kinds, replace42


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


def test_each_version_cancels_a_cross_order_with_a_reason_from_its_own_list(market):
    old, new = market.ouch42(), market.ouch50()
    old.send(enter42("a", cross_type="C", time_in_force=0))
    new.send(enter50(1, cross_type="C", time_in_force="3"))
    market.at("16:00:01")
    assert [answer.reason for answer in old.read() + new.read()] == ["C", "I"]
