"""The traders on a real Core, seen as a client sees them: through OUCH and the feeds."""

from dataclasses import replace
from itertools import count

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE
from bellcross.exchange.engine.prices import MAX_PRICE
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.times import MINUTE, SECOND, parse_time
from bellcross.protocol import itch50, quotes
from tests.gateway.harness import Tap, Trader, enter42, enter_rash

VENUES = "[any-login]\n[venues.ARCA]\n[venues.EDGX]\nmidpoint = true\nlatency = '1ms'\n"


class Day:
    def __init__(self, start="10:00:00", traders="", symbol="previous-close = 200", market=""):
        text = f"{VENUES}[market]\n{market}\n[symbols.ZVZZT]\n{symbol}\n[traders]\n{traders}"
        self.begin(parse_config(text), parse_time(start))

    def begin(self, config, start_ns):
        self.now = start_ns
        self.core = Core(config, start_ns)
        self.engine = self.core.engine
        self.stock = self.engine.stocks["ZVZZT"]
        self.itch = Tap(self.core.feeds["itch"], itch50.decode)
        self.quotes = Tap(self.core.feeds["quotes"], quotes.decode)
        self.bot = Trader(self, "ouch42", "BOT")
        self.tokens = map(str, count())

    @classmethod
    def bundled(cls, name):
        day, config = cls.__new__(cls), load_config(name)
        day.begin(config, config.start_ns)
        return day

    def wait(self, duration_ns):
        self.now += duration_ns
        self.core.step(self.now, ADVANCE)
        self.core.flush()

    def take(self, side, shares=100):
        """An IOC order at the far side of the NBBO. Returns the shares filled."""
        self.wait(0)
        price = self.stock.side(side.opposite).national
        order = enter42(next(self.tokens), side.name[0].upper(), shares, price, time_in_force=0)
        return sum(m.executed_shares for m in self.bot.send(order) if m.TYPE == "E")


def of_type(messages, kind, symbol="ZVZZT"):
    return [m for m in messages if kind == m.TYPE and m.stock == symbol]


def test_the_demo_shows_imbalances_at_once_and_opens_in_ten_seconds():
    day = Day.bundled("demo")
    first = day.itch.read()
    day.wait(10 * SECOND)
    then = day.itch.read()
    for symbol in day.engine.stocks:
        indicator = of_type(first, "I", symbol)[-1]
        assert indicator.timestamp == parse_time("09:29:50")
        assert min(indicator.paired_shares, indicator.imbalance_shares, indicator.near_price) > 0
        [cross] = of_type(then, "Q", symbol)
        assert (cross.timestamp, cross.cross_type) == (parse_time("09:30:00"), "O")
        assert cross.shares >= indicator.paired_shares


def test_closing_has_the_traders_of_the_demo_and_takes_a_late_limit_on_close_order():
    assert load_config("closing").traders == load_config("demo").traders
    day = Day.bundled("closing")
    assert 0 < parse_time("15:55:00") - day.now <= 10 * SECOND
    day.wait(11 * SECOND)
    assert of_type(day.itch.read(), "I")[-1].near_price
    late = enter42("late", price=90_000, cross_type="C", time_in_force=0)
    assert day.bot.send(late)[0].TYPE == "A"


@pytest.mark.parametrize("seed", range(4))
def test_the_closing_imbalance_builds_and_fades(seed):
    day = Day("15:39:00", "volatility-bps = 0\nturns-per-minute = 2", market=f"seed = {seed}")
    day.wait(21 * MINUTE)
    messages = day.itch.read()
    shares = {m.timestamp: m.imbalance_shares for m in of_type(messages, "I")}
    early, peak, last = (shares[parse_time(t)] for t in ("15:50:00", "15:55:00", "15:59:59"))
    assert early < peak > last
    assert of_type(messages, "Q")[0].shares > 15_000


@pytest.mark.parametrize("close", ["0.0020", "0.50", "1.00", "10", "200", "199999.99"])
@pytest.mark.parametrize("pause_ns", [0, 700_000_000])
def test_a_marketable_order_always_fills_even_on_a_standing_clock(close, pause_ns):
    day = Day(symbol=f"previous-close = {close}")
    for side in [BUY] * 30 + [SELL] * 60:
        day.wait(pause_ns)
        assert day.take(side) > 0


def test_a_large_order_is_filled_in_full_and_pays_for_it():
    day = Day()
    offer = day.stock.sell.national
    bot = Trader(day, "rash", "BIG")  # OUCH would leave the order at the first away quote.
    reports = bot.send(enter_rash("big", shares=20_000, price=offer + 50_000))
    day.wait(0)
    fills = [m for m in reports + bot.read() if m.TYPE == "E"]
    assert sum(m.executed_shares for m in fills) == 20_000
    assert fills[0].execution_price == offer < fills[-1].execution_price
    pushed = day.stock.sell.national - day.core.traders.agents["ZVZZT"].fair.price
    day.wait(10 * MINUTE)
    assert day.stock.sell.national - day.core.traders.agents["ZVZZT"].fair.price < pushed / 4


def test_the_market_has_every_kind_of_flow_and_is_never_crossed():
    day = Day()
    day.wait(20 * MINUTE)
    assert {m.TYPE for m in day.itch.read()} >= set("AUEP")
    published = day.quotes.read()
    away = [m for m in published if hasattr(m, "venue")]
    assert {m.venue for m in away} == {"ARCA", "EDGX"}
    assert len({m.bid_price for m in away}) > 10
    assert all(m.bid_price < (m.offer_price or MAX_PRICE) for m in published)
    assert day.stock.away_quotes["EDGX"].bid.hidden > 0 == day.stock.away_quotes["ARCA"].bid.hidden


def test_a_seed_gives_the_same_bytes_however_the_clock_is_moved():
    def feed(seed, steps):
        day = Day("09:29:00", market=f"seed = {seed}")
        for _ in range(steps):
            day.wait(2 * MINUTE // steps)
        return day.core.feeds["itch"].read(0, 1 << 30)

    assert feed(1, 1) == feed(1, 400) != feed(2, 1)


def test_a_bot_does_not_move_the_fair_value():
    alone, joined = Day(), Day()
    for _ in range(20):
        assert joined.take(BUY, 300)
        for day in (alone, joined):
            day.wait(5 * SECOND)
    values = [day.core.traders.agents["ZVZZT"].fair.price for day in (alone, joined)]
    assert values[0] == values[1] != 2_000_000


def test_a_halt_ends_in_a_cross_and_trading_goes_on():
    day = Day()
    day.engine.halt("ZVZZT")
    day.wait(MINUTE)
    assert not day.stock.buy.away_price
    day.engine.release("ZVZZT")
    day.wait(5 * MINUTE + 5 * SECOND)
    [cross] = of_type(day.itch.read(), "Q")
    assert (cross.cross_type, cross.shares > 0, day.stock.halt) == ("H", True, None)
    assert day.take(BUY)


def test_an_ipo_can_launch_on_their_orders_alone():
    day = Day(symbol="ipo-price = 20")
    day.engine.release("ZVZZT")
    day.wait(10 * MINUTE)
    assert day.engine.launch("ZVZZT", 200_000, 5000, 5000)
    assert day.take(SELL)


def test_a_bot_can_push_the_price_to_a_band_and_pause_the_stock():
    day = Day(market="price-bands = true")
    Trader(day, "rash", "BIG").send(enter_rash("push", shares=999_999, price=day.stock.buy.band))
    day.wait(16 * SECOND)
    assert of_type(day.itch.read(), "H")[-1].trading_state == "P"


@pytest.mark.parametrize("market", ["early-close = true", "rulebook = 'current'"])
def test_a_whole_day_stays_small_and_ends_empty(market):
    day = Day("03:00:00", "turns-per-minute = 3", market=f"price-bands = true\n{market}")
    while not day.core.ended:
        day.wait(10 * MINUTE)
        assert len(day.stock.orders()) <= 10 + 1 + 72  # Makers, the midpoint and one auction.
        assert day.engine.market.wheel.pending < 200
    messages = day.itch.read()
    assert [(m.cross_type, m.shares > 0) for m in of_type(messages, "Q")] == [
        ("O", True),
        ("C", True),
    ]
    assert len(of_type(messages, "H")) == 1  # They never pause the stock by themselves.
    day.wait(60 * MINUTE)
    assert (day.stock.orders(), day.engine.market.wheel.pending) == ([], 0)


def test_they_trade_with_routes_that_are_in_flight():
    day = Day(traders="taker-percent = 100\nturns-per-minute = 6000")
    router = Trader(day, "rash", "ROUTE")
    for number in range(30):
        order = enter_rash(str(number), shares=1500, price=day.stock.sell.national + 5000)
        reports = router.send(replace(order, route_destination="SCAN"))
        day.wait(SECOND // 50)
        assert "E" in {m.TYPE for m in reports + router.read()}
        assert len([o for o in day.stock.orders() if o.firm == "SYNM"]) == 10


def test_a_symbol_overrides_the_common_settings():
    traders = parse_config(
        f"{VENUES}[symbols.A]\nprevious-close = 1\n[symbols.B]\nprevious-close = 1\n[symbols.C]\n"
        "[traders]\nlevels = 2\nsymbols.b = {levels = 3, venues = ['arca']}\n"
        "symbols.C.enabled = false"
    ).traders
    found = {symbol: (profile.levels, profile.venues) for symbol, profile in traders.items()}
    assert found == {"A": (2, ("ARCA", "EDGX")), "B": (3, ("ARCA",))}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"traders": "level = 2"}, "traders.level: unknown key; did you mean levels"),
        ({"traders": "levels = 0"}, "traders.levels: Expected `int` >= 1"),
        ({"traders": "venues = ['X']"}, r"traders.venues: there is no \[venues.X\]"),
        ({"traders": "symbols.X = {}"}, r"traders.symbols.X: there is no \[symbols.X\]"),
        ({"symbol": ""}, "symbols.ZVZZT: traders need a previous-close"),
    ],
)
def test_a_fault_in_the_config_is_named(change, cause):
    with pytest.raises(InputError, match=cause):
        Day(**change)
