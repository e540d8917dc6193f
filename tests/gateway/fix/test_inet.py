"""What only INET FIX has, with outcomes from Nasdaq's specification and the rulebook."""

import pytest

from bellcross.exchange.engine.side import SELL
from tests.gateway.fix.text import cancel, change, check, order
from tests.gateway.harness import TEN, Market, enter42

VENUES = """market-maker = true
[venues.IEX]
midpoint = true
latency = "2ms"
[venues.DARK]
midpoint = true
protected = false
[venues.BX]
"""


@pytest.fixture
def market():
    market = Market(VENUES)
    market.quote(TEN, TEN + 1000)
    return market


@pytest.fixture
def trader(market):
    return market.fix()


def ranked(trader, name="a"):
    return trader.account.live[name.encode()].ranked


@pytest.mark.parametrize(
    ("more", "before", "after"),
    [
        ("18=R", 100_000, 100_200),
        ("18=R|211=-0.02", 99_800, 100_000),
        ("18=R|54=2|211=0.02", 101_200, 101_400),
        ("18=R|44=10.01", 100_000, 100_100),
        ("18=P|211=-0.03", 100_700, 100_900),
        ("18=M", 100_500, 100_700),
        ("18=N|9140=M", 100_500, 100_700),
        ("18=M|9140=W", 100_500, 100_700),
        ("40=1|9140=W", 100_500, 100_700),
        ("18=Q|44=10.00", 92_000, 92_000),
    ],
)
def test_a_peg_follows_the_quote_without_a_report(market, trader, more, before, after):
    check(trader.send(order("a", f"40=P|44|9140|{more}")), "150=0")
    assert ranked(trader) == before
    market.quote(TEN + 200, TEN + 1200)
    assert (ranked(trader), trader.read()) == (after, [])


def test_a_market_order_takes_the_offer(market, trader):
    market.ouch42().send(enter42("s", "S", price=TEN + 500))
    check(trader.send(order("a", "40=1|44|59=3")), "150=0", "150=2|31=10.05")


def test_a_replace_keeps_the_peg_and_what_it_may_not_change(trader):
    trader.send(order("a", "40=P|18=R|1=mine|59=5|47=P|20107=7"))
    check(
        trader.send(
            change("a", "b"),
            change("a", "c", "40=P|18=P"),
            change("a", "d", "40=P|18=R|44=9.00|1=other|59=3|47=A"),
        ),
        "35=9|434=2|58=E|39=0",
        "35=9|434=2|58=E|39=0",
        "150=5|39=5|44=9.00|1=mine|59=5|47=P|20107=7",
    )
    check(trader.send(change("d", "e", "40=P|18=R|44=9.001")), "35=9|58=X|39=0")


def test_a_reserve_order_shows_its_floor(market, trader):
    check(trader.send(order("a", "38=1000|111=200")), "150=0|111=200|151=1000")
    assert market.itch.read()[-1].shares == 200
    trader.send(order("b", "38=5000|111=1000|8020=200|44=9.99"))
    assert 800 <= market.itch.read()[-1].shares <= 1200
    trader.send(change("a", "c", "38=1000|111=300"))
    assert market.itch.read()[-1].shares == 300


@pytest.mark.parametrize("more", ["9392=10.00|44=10.03", "9391=R|44=10.03", "9392=10|40=P|44|18=M"])
def test_discretion_shows_one_price_and_reaches_another(market, trader, more):
    trader.send(order("a", more))
    assert market.itch.read()[-1].price == TEN
    market.ouch42().send(enter42("s", "S", price=TEN + 200, display="N"))
    check(trader.read(), "150=2|31=10.02|9882=R")


@pytest.mark.parametrize(
    ("word", "port", "fills"), [("B", "", 1), ("N", "", 0), ("N", "t", 1), ("b", "t", 0)]
)
def test_trade_now_fires_by_itself(word, port, fills):
    market = Market("trade-now = true" if port else "")
    trader = market.fix()
    market.quote(TEN - 500, TEN + 500)
    trader.send(order("a", f"9140=N|18={word}|9391=N"))
    market.ouch42().send(enter42("p", "S", display="P"))
    check(trader.read(), *["150=2|9882=R"] * fills)


@pytest.mark.parametrize("route", ["SCAN", "STGY", "SKIP", "SKNY", "MOPP", "ISPA|59=3"])
def test_a_routed_fill_names_its_venue(trader, route):
    reports = trader.send(order("a", f"44=10.10|76={route}"))
    check(reports, f"150=0|76={route[:4]}", f"150=2|76={route[:4]}|31=10.10|9882=X|382=1|375=ARCX")


def test_bx_has_its_own_liquidity_flag(market, trader):
    market.core.engine.quote("ZVZZT", "BX", TEN, 100, TEN + 500, 100)
    check(trader.send(order("a", "44=10.05|76=SCAN")), "150=0", "150=2|9882=B|375=XBOS")


def test_midp_visits_each_midpoint_venue_and_posts(market, trader):
    for venue in "IEX", "DARK":
        market.core.engine.add_midpoint_liquidity("ZVZZT", venue, SELL, 100)
    check(trader.send(order("a", "38=500|40=P|18=M|9140=N|44=10.10|76=MIDP")), "150=0|76=MIDP")
    market.at("10:00:01")
    check(trader.read(), "31=10.05|9882=v|375=IEXG", "31=10.05|9882=w|375=offX|151=300")
    assert ranked(trader) == TEN + 500


@pytest.mark.parametrize(
    ("asked", "away", "at_once", "later"),
    [
        (cancel("a", "b"), 100, ["150=6|11=b"], ["150=1|39=6", "150=4|11=b|41=a|14=100"]),
        (cancel("a", "b"), 200, ["150=6|11=b"], ["150=2|39=2", "35=9|11=b|39=2|102=0"]),
        (change("a", "b", "38=300"), 100, [], ["150=1|11=a", "150=5|11=b|14=100|151=200"]),
        (change("a", "b", "38=300"), 200, [], ["150=2|11=a", "35=9|11=b|39=2|434=2"]),
    ],
)
def test_a_change_waits_for_shares_that_are_away(market, trader, asked, away, at_once, later):
    market.core.engine.quote("ZVZZT", "IEX", TEN, 100, TEN + 500, away)
    trader.send(order("a", "38=200|44=10.05|76=SCAN"))
    check(trader.send(asked), *at_once)
    market.at("10:00:01")
    check(trader.read(), *later)


@pytest.mark.parametrize(
    "until", ["126=20260105-15:00:10", "60=20260105-03:00:00|126=20260105-03:00:10"]
)
def test_expire_time_survives_a_replace(market, trader, until):
    trader.send(order("a", f"59=6|{until}"))
    market.at("10:00:09")
    check(trader.send(change("a", "b", "44=9.99")), "150=5")
    market.at("10:00:10")
    check(trader.read(), "150=4|11=b|58=T")


@pytest.mark.parametrize(
    ("more", "letter"),
    [
        ("54=5", "Y"),
        ("54=6|114=Y", "Y"),
        ("40=P", "E"),
        ("40=P|18=I", "E"),
        ("40=P|18=R M", "E"),
        ("40=P|18=R|55=AAPL|44", "B"),
        ("40=P|18=Q|44|9140=A", "X"),
        ("40=1|18=Q|44|9140=A", "X"),
        ("40=P|18=Q", "D"),
        ("111=100|8020=100", "D"),
        ("76=DOTA", "W"),
        ("76=MIDP", "R"),
        ("76=SCAN|18=f", "R"),
        ("59=2|9355=C", "V"),
        ("59=6", "O"),
        ("59=6|126=20260106-15:00:00", "O"),
        ("20107=32768", "O"),
        (f"1={'a' * 33}", "O"),
        (f"50={'a' * 33}", "O"),
    ],
)
def test_rejections(trader, more, letter):
    check(trader.send(order("a", more)), f"150=8|58={letter}")


def test_a_day_order_after_the_close_is_rejected(market, trader):
    market.at("16:30:00")
    check(trader.send(order("a"), order("b", "59=5|54=5|114=N|44=11")), "150=8|58=C", "150=0")


@pytest.mark.parametrize(
    ("more", "purged"),
    [("", "abc"), ("|55=AAPL", "b"), ("|54=1", "ab"), ("|20107=7", "c")],
)
def test_a_purge_cancels_what_matches(trader, more, purged):
    trader.send(order("a"), order("b", "55=AAPL|1=mine"), order("c", "54=2|44=11|20107=7"))
    trader.send(order("d", "109=ELSE"), order("e", "1=other"))
    check(
        trader.send(f"35=PQ|1=mine|11=p|109=QRST|22202=1{more}"),
        f"35=PR|1=mine|11=p|109=QRST|22202=1|22203=1{more}",
        *[f"150=4|11={name}" for name in purged],
    )


def test_a_firm_is_disabled_and_enabled(trader):
    purge = "35=PQ|1=mine|109=QRST|22202="
    check(trader.send(f"{purge}2|11=p", order("a")), "22203=2", "150=8|58=L")
    check(trader.send(f"{purge}3|11=q", order("b")), "22203=3", "150=0")
    check(trader.send("35=PQ|1=mine|11=r|109=no firm|22202=1"), "22203=0|532=L")
