from tests.gateway.fix.text import change, check, order


def test_a_replacement_whose_expire_time_has_passed_is_rejected_and_logged(market):
    """Rule 4703(e) makes the order an IOC, which waits out a halt however long that is."""
    trader = market.fix()
    market.core.engine.halt("ZVZZT")
    check(trader.send(order("a", "110=100|59=6|126=20260105-15:00:02")), "150=0")
    market.at("10:00:16")
    check(trader.send(change("a", "b", "38=900")), "35=9|41=a")
    rejected = next(market.core.history.back())
    assert market.core.history.reason(rejected).name == "bad-lifetime"
