import pytest

from tests.gateway.fix.text import check
from tests.gateway.options.harness import Market, cancel, change, new, order

AWAY = ["quote CBOE 10@2.00 10@2.20", "quote MIAX 10@2.00 10@2.30"]


def test_a_report_has_every_tag_that_the_specification_requires(market):
    trader = market.fix()
    series = "55=XYZ|167=OPT|200=202701|205=15|541=20270115|201=1|202=50.00000000"
    check(
        trader.send(order("a", "541|200=202701|205=15|202=50.00000000|47=M|440=MM1")),
        f"49=NSDQ|35=8|20=0|150=0|39=0|54=1|38=10|32=0|31=0|151=10|14=0|6=0|77=O|440=MM1|{series}",
    )
    market.otto().send(new("s", "S", 4))
    check(trader.read(), f"150=1|32=4|31=2.00|151=6|14=4|6=0|9882=A|76|109|{series}")


def test_an_order_with_no_time_in_force_is_immediate(market):
    check(market.fix().send(order("a", "59")), "150=0", "150=4|58=IOC")


@pytest.mark.parametrize(
    ("more", "answer"),
    [
        ("202=55", "103=1|58=UNKNOWN SYMBOL|541|200"),
        ("200=202702", "103=1"), ("205=16", "103=1"), ("201=0", "103=1"), ("55=ZVZZT", "103=1"),
        ("38=0", "103=0|58=INVALID VOLUME"), ("38=1000000", "103=3|58=UNACCEPTABLE VOLUME"),
        ("44=2.001", "103=0|58=INVALID LIMIT PRICE"), ("44", "58=INVALID LIMIT PRICE"),
        ("44=3.40", "58=LIMIT TOO FAR ABOVE ASK"), ("54=2|44=0.95", "58=LIMIT TOO FAR BELOW BID"),
        ("47=M", "58=MISSING ACCOUNT ID"), ("439=ABC", "58=INVALID CMTA NUMBER"),
        ("59=2", "58=INVALID TIME FOR ACCEPTANCE"),
        *[(more, "58=FEATURE NOT SUPPORTED") for more in
          ["54=5", "54=9", "40=P", "59=5", "18=M", "47=A", "76=FIND", "76=WAIT|59=1"]],
    ],
)  # fmt: skip
def test_rejects(market, more, answer):
    market.script(*AWAY)
    check(market.fix().send(order("a", more)), f"150=8|39=8|{answer}")


@pytest.mark.parametrize(("more", "tag"), [("77", 77), ("77=X", 77), ("541", 541), ("202=x", 202)])
def test_a_bad_tag_gets_a_session_reject(market, more, tag):
    check(market.fix().send(order("a", more)), f"35=3|371={tag}")


@pytest.mark.parametrize("route", ["76", "76=DNR", "76=SCAN"])
def test_the_default_never_routes(market, route):
    market.script(*AWAY)
    trader = market.fix()
    check(trader.send(order("a", f"44=2.35|{route}")), "150=0|44=2.35")
    market.script("wait 5s", "expect QRST:a ranked=2.20 shown=2.15")
    assert trader.read() == []


@pytest.mark.parametrize(("route", "again"), [("SEEK", []), ("SRCH", ["150=2|32=10|9882=W"])])
def test_only_srch_routes_again_from_its_limit(market, route, again):
    market.script(*AWAY)
    trader = market.fix()
    told = trader.send(order("a", f"38=30|44=2.35|76={route}"))
    check(told, "150=0", "150=1|32=10|31=2.20|9882=W|375=CBOE")
    market.script("wait 1005ms")
    check(trader.read(), "150=1|32=10|31=2.30|9882=Y|375=MIAX")
    market.script("quote CBOE 10@2.00 10@2.35", "wait 1s")
    check(trader.read(), *again)


def test_find_on_phlx_is_exposed_and_then_routes():
    market = Market('[options]\nrules = "phlx"\n')
    market.script(*AWAY)
    trader = market.fix()
    check(trader.send(order("a", "44=2.20|76=FIND")), "150=0")
    market.script("wait 1s")
    check(trader.read(), "150=2|9882=W")


def test_changes_wait_for_contracts_that_are_away(market):
    market.script("quote MIAX - 4@2.00")
    trader = market.fix()
    trader.send(order("a", "76=SEEK"))
    check(trader.send(change("a", "b", "44=1.90")), "150=E|39=0|11=b|41=a")
    check(trader.send(change("a", "c")), "35=9|434=2|102=3|58=TARGET CANCEL PENDING")
    market.script("wait 5ms")
    check(trader.read(), "150=1|11=a|32=4", "150=5|11=b|41=a|151=6|44=1.90|59=0")
    market.script("quote MIAX - 4@2.00")
    trader.send(order("d", "76=SEEK"))
    check(trader.send(cancel("d", "e")), "150=6|11=e|41=d")
    market.script("wait 5ms")
    check(trader.read(), "150=1|39=6", "150=4|11=e|14=4|58=CANCELLED BY RECEIVER")


def test_cancel_rejects(market):
    trader = market.fix()
    trader.send(order("a"), order("gone", "59=3"), order("f", "44=2.05"), order("s", "54=2"))
    for request, answer in [
        (cancel("none", "1"), "37=Unknown|102=1|58=TARGET NOT FOUND"),
        (cancel("f", "2"), "102=0|39=2|58=TARGET FILLED"),
        (cancel("gone", "3"), "102=2|39=4|58=TARGET CANCELLED"),
        (cancel("a", "4", "54=2"), "102=2|58=CANCEL BUY SELL MISMATCH"),
        (cancel("a", "5", "202=55"), "102=2|434=1|58=CANCEL SYMBOL MISMATCH"),
        (change("a", "6", "201=0"), "102=2|434=2|58=DON'T REPLACE SYMBOL"),
        (change("a", "7", "59=2"), "102=2|58=CANCEL TIF MISMATCH"),
    ]:
        check(trader.send(request), f"35=9|{answer}")


def test_only_an_order_made_gtc_outlasts_the_close(market):
    trader = market.fix()
    trader.send(order("a"), order("b"), change("b", "c", "59=1"))
    market.script("at 16:00:00")
    check(trader.send(order("d")), "150=4|11=a|58=EXPIRED", "150=8|103=2|58=NOT OPEN FOR TRADING")


def test_purge(market):
    trader = market.fix()
    trader.send(order("a"), order("put", "55=ABC|201=0|202=7.5"))
    check(trader.send("35=q|56=NSDQ|11=p|311=NONE|530=2"), "35=r|531=0|532=2")
    check(trader.send("35=q|56=NSDQ|11=q|311=XYZ|530=8"), "35=r|531=8|530=8")
    check(trader.send("35=q|56=NSDQ|11=r|311=XYZ|530=2"), "35=r|531=8|109=QRST", "150=4|11=a")
