"""Order types and crosses from bytes to bytes, with outcomes from the rulebook."""

import pytest

from bellcross.exchange.config.file import parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import Login, Receive
from bellcross.exchange.engine.times import parse_time
from bellcross.protocol import ouch42, ouch50, quotes
from bellcross.protocol.appendage import Tag
from tests.gateway.harness import TEN, Market, Tap, enter42, enter50, framed, kinds, replace42

MARKET = ouch42.MARKET_PRICE
ON_CLOSE = {"cross_type": "C", "time_in_force": 0}


@pytest.fixture
def quoted(market):
    market.quote(TEN, TEN + 200)
    return market


def test_a_configs_away_quote_is_published_and_an_order_inside_it_rests():
    config = parse_config(
        '[any-login]\n[venues.ARCA]\n[symbols.AAPL]\nquotes.ARCA = "500@199.90 500@200.10"'
    )
    core = Core(config, parse_time("10:00:00"))
    core.step(0, Login("ouch42", "BOT"))
    feed, account = Tap(core.feeds["quotes"], quotes.decode), core.accounts["ouch42", "BOT"]
    core.step(0, Receive(account, framed(enter42("a", price=2_000_500, stock="AAPL"))))
    core.flush()
    away, *_, nbbo = [message for message in feed.read() if message.stock == "AAPL"]
    assert (away.venue, away.bid_price, away.offer_shares) == ("ARCA", 1_999_000, 500)
    assert (nbbo.bid_price, nbbo.offer_price) == (2_000_500, 2_001_000)


def test_a_locking_order_ranks_at_the_away_quote_and_shows_a_tick_off(quoted):
    [accepted] = quoted.ouch42().send(enter42("a", price=TEN + 300))
    assert (accepted.price, accepted.display) == (TEN + 200, "Z")
    assert quoted.itch.read()[-1].price == TEN + 100


def test_an_order_that_improves_the_nbbo_says_so(quoted):
    trader = quoted.ouch42()
    assert trader.send(enter42("a", price=TEN + 100))[0].bbo_weight == "N"
    quoted.ouch50().send(enter50(1, "S"))
    assert trader.read()[0].liquidity_flag == "7"


@pytest.mark.parametrize(("display", "kind", "accepted"), [("yes", "F", "A"), ("no", "A", "Y")])
def test_price_to_display_is_for_market_makers(display, kind, accepted):
    market = Market(f'market-maker = "{display}"')
    assert market.ouch42().send(enter42("a", display="A"))[0].display == accepted
    assert kinds(market.itch.read()) == kind


def test_midpoint_trade_now_takes_a_midpoint_post_only(quoted):
    trader = quoted.ouch42()
    assert trader.send(enter42("a", price=MARKET, display="m"))[0].price == TEN + 100
    _, added = quoted.ouch42("POST").send(enter42("w", "S", display="W"))
    [removed] = trader.read()
    assert (added.liquidity_flag, removed.liquidity_flag) == ("k", "m")
    assert kinds(quoted.itch.read()) == "P"


def test_a_peg_follows_the_quote_with_its_offset(quoted):
    trader = quoted.ouch50()
    options = {Tag.PRICE_TYPE: "R", Tag.PEG_OFFSET: 100}
    [accepted] = trader.send(enter50(1, "S", price=MARKET, options=options))
    assert accepted.display == "N"  # Rule 4703(d): an offset hides an anonymous primary peg.
    quoted.quote(TEN, TEN + 400)
    [update] = trader.read()
    assert (accepted.price, update.TYPE, update.price) == (TEN + 300, "T", TEN + 500)


def test_a_minimum_makes_a_displayed_order_immediate_and_a_mixed_lot_is_rounded(market):
    minimum, supplemental = market.ouch42().send(
        enter42("a", minimum_quantity=100), enter42("b", shares=250, cross_type="S")
    )
    assert (minimum.time_in_force, minimum.order_state) == (0, "D")
    assert (supplemental.shares, supplemental.display) == (200, "N")


def test_a_refill_from_reserve_is_restated(market):
    trader = market.ouch50()
    trader.send(enter50(1, shares=500, options={Tag.MAX_FLOOR: 100}))
    market.ouch42().send(enter42("s", "S"))
    refill = {Tag.SECONDARY_ORD_REF_NUM: market.itch.read()[-1].order_reference}
    assert trader.read()[1:] == [
        ouch50.Restated(market.now, 1, "R", {**refill, Tag.DISPLAY_QUANTITY: 100})
    ]


@pytest.mark.parametrize(("strategy", "expected"), [("D", "AADD"), ("Y", "AACC"), ("O", "AAD")])
def test_self_match_prevention(market, strategy, expected):
    options = {Tag.AIQ_STRATEGY: strategy}
    orders = [enter50(1, options=options), enter50(2, "S", 150, options=options)]
    assert sorted(kinds(market.ouch50().send(*orders))) == sorted(expected)


def test_an_order_locked_in_for_the_closing_cross(quoted):
    trader, other = quoted.ouch42(), quoted.ouch50()
    trader.send(enter42("a", shares=300, price=TEN + 100, **ON_CLOSE))
    other.send(enter50(1, "S", price=MARKET, cross_type="C", time_in_force="3"))
    quoted.at("15:59:00")
    changes = [ouch42.CancelOrder("a", 50), replace42("a", "b", time_in_force=0), enter42("b")]
    assert kinds(trader.send(*changes, *[ouch42.CancelOrder("a", 0)] * 2)) == "IJP"
    quoted.at("16:00:01")
    fill, rest = trader.read()
    assert (fill.executed_shares, fill.liquidity_flag, rest.decrement_shares) == (100, "C", 200)
    assert [report.price for report in other.read()] == [TEN + 100]
    assert {"I", "Q"} <= set(kinds(quoted.itch.read()))
