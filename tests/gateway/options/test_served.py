"""The clients against a running exchange."""

import asyncio
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

import pytest

from bellcross.clients import (
    BookBuilder,
    Feed,
    FixClient,
    OrderRejected,
    OttoClient,
    OuchClient,
    RashClient,
    Unsupported,
    reports,
)
from bellcross.exchange.common.work import finish
from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.start import play_script
from bellcross.exchange.server.exchange import Exchange
from bellcross.exchange.server.http import route, routes
from tests.gateway.harness import config
from tests.gateway.options.harness import CALL, PUT, SERIES

CLIENTS = {
    "options_fix": partial(FixClient.connect, dialect="options"),
    "otto": OttoClient.connect,
    "ouch42": OuchClient.connect,
    "ouch50": partial(OuchClient.connect, version="5.0"),
    "rash": RashClient.connect,
    "flite": partial(FixClient.connect, dialect="flite"),
    "fix": FixClient.connect,
}
both = pytest.mark.parametrize("service", ["options_fix", "otto"])


def ask(handler, *arguments):
    return finish(handler(*arguments))


@pytest.fixture
async def exchange():
    async with Exchange(config(SERIES).on_any_ports()) as exchange:
        yield exchange


def connect(exchange, service, name="bot", **more):
    return CLIENTS[service](exchange.addresses[service], name, **more)


def play(exchange, text):
    outcome = play_script(exchange.core, exchange.clock.now_ns(), text)
    assert (outcome.error, outcome.failures) == ("", [])
    exchange.driver.move_to(exchange.core.engine.now_ns)


async def test_the_options_ports_open_only_for_series():
    async with Exchange(config().on_any_ports()) as exchange:
        exchange.reset()
        assert not [name for name in exchange.addresses if "tto" in name or "options" in name]


@both
async def test_an_orders_life(exchange, service):
    async with connect(exchange, service) as bot, connect(exchange, service, "other") as other:
        order = await bot.buy(PUT, 70_000, "0.50", capacity="market-maker")
        assert (order.symbol, order.open, order.price) == (PUT, 70_000, Decimal("0.50"))
        await order.replace(10, "0.55")
        assert (await (await other.sell(PUT, 3, closing=True)).wait()).state == "filled"
        await order.reduce(5)
        assert (order.filled, order.open, order.average_price) == (3, 5, Decimal("0.55"))
        assert (await (await other.sell(PUT, 6, "0.55", tif="fok")).wait()).filled == 0
        await order.cancel()
        assert order.state == "cancelled"
        with pytest.raises(OrderRejected, match=r"unknown symbol|bad instrument"):
            await bot.buy("XYZ270115C00099000", 1, "1.00")
        with pytest.raises(ValueError, match="not an OSI symbol"):
            await bot.buy("XYZ", 1, "1.00")
        call, put = await bot.buy(CALL, 1, "1.00"), await bot.buy(PUT, 1, "0.10", type="post-only")
        await bot.mass_cancel("XYZ")
        assert ((await call.wait()).state, bot.orders) == ("cancelled", [put])
    async with connect(exchange, service, replay=True) as bot:
        (order,) = bot.orders
        await order.replace(price="0.11")
        await order.cancel()
    async with connect(exchange, service) as bot:
        await bot.buy(CALL, 1, "1.00")
        assert isinstance(await anext(bot), reports.Accepted)
    (position,) = ask(routes.positions, exchange, route.OfAccount("bot"))
    assert (position.bought, position.cash, position.fees) == (3, -165, Decimal("-0.60"))


@pytest.mark.parametrize("service", CLIENTS)
async def test_every_client_refuses_what_is_not_of_its_market(exchange, service):
    options = service in ("options_fix", "otto")
    symbol = CALL if options else "AAPL"
    foreign = [{"tif": "gtc"}, {"capacity": "customer"}, {"all_or_none": True}]
    if options:
        foreign = [{"tif": 5}, {"capacity": "agency"}, {"type": "moc"}, {"route": "scan"}]
    async with connect(exchange, service) as bot:
        for side in ("BUY", "", "long"):
            with pytest.raises(ValueError, match="side must be one of buy, sell"):
                await bot.enter(side, symbol, 100, "10.00")
            with pytest.raises(ValueError, match="side must be one of buy, sell"):
                await bot.mass_cancel(side=side)
        for terms in foreign:
            with pytest.raises(Unsupported):
                await bot.buy(symbol, 100, "10.00", **terms)
        if options:
            with pytest.raises(Unsupported, match="side='short'"):
                await bot.short(symbol, 100, "10.00")


async def test_a_replace_returns_only_once_the_contracts_are_back(exchange):
    play(exchange, "symbol XYZ-C50\nquote MIAX - 4@2.00\nquote CBOE 3@1.50 -")
    async with connect(exchange, "options_fix") as bot:
        order = await bot.buy(CALL, 10, "2.00", route="seek")
        (away,) = ask(routes.routes, exchange)
        assert (away.symbol, away.venue, away.shares) == ("XYZ-C50", "MIAX", 4)
        book = ask(routes.book, exchange, "xyz-c50", route.Depth(account="bot"))
        assert [(one.price, one.own_shares) for one in book.bids] == [(Decimal("1.95"), 6)]
        assert book.away["CBOE"].bid == Decimal("1.50")
        replacing = asyncio.create_task(order.replace(price="1.90"))
        while not isinstance(await anext(bot), reports.Notice):
            pass
        play(exchange, "wait 5ms")
        await replacing
        assert (order.filled, order.open, order.price) == (4, 6, Decimal("1.90"))
        (listed,) = ask(
            routes.orders, exchange, route.OrderSelection(symbol="XYZ-C50", state="live")
        )
        assert ask(routes.order, exchange, listed.id).order.open == 6
        assert any("MIAX" in line for line in ask(routes.timeline, exchange, route.Latest()))
        play(exchange, f"cancel {listed.id}")
        assert (await order.wait()).state == "cancelled"


async def test_a_route_timer_fires_under_a_running_clock_with_no_other_traffic():
    quotes = 'quotes.CBOE = "1@1.00 10@2.20"\nquotes.MIAX = "1@1.00 10@2.30"\n'
    running = replace(config(f'{SERIES}{quotes}[options]\nroute-timer = "50ms"'), speed=Fraction(1))
    async with (
        Exchange(running.on_any_ports()) as exchange,
        connect(exchange, "options_fix", timeout=1440) as bot,  # No heartbeat for ten minutes.
    ):
        order = await bot.buy(PUT, 20, "2.35", route="seek")
        await asyncio.wait_for(order.wait(), 30)
        _, first, second = [await anext(bot) for _ in range(3)]
    assert (first.price, second.price) == (Decimal("2.20"), Decimal("2.30"))
    assert second.timestamp - first.timestamp == 55_000_000  # The timer, and the venue's latency.


async def test_a_bot_trades_with_the_demos_makers_and_itto_shows_it():
    symbol, books = "AAPL300118C00200000", BookBuilder()
    demo = replace(load_config("demo"), speed=Fraction(0))
    async with Exchange(demo.on_any_ports()) as exchange:
        play(exchange, "at 09:30:30")
        at = exchange.addresses
        # It joins late, so the morning must come from the re-request server.
        opening = Feed.multicast(at["itto_mold"], at["itto_rerequest"], channel="itto")
        assert all(one.state == "trading" and one.nbbo.bid for one in ask(routes.series, exchange))
        assert ask(routes.book, exchange, symbol, route.Depth()).away
        async with opening as feed:
            for service in ("options_fix", "otto"):
                async with connect(exchange, service) as bot:
                    await (await bot.buy(symbol, 2, tif="ioc")).wait()
                    _, fill = await anext(bot), await anext(bot)
                while not (trade := books.apply(await anext(feed))):
                    pass
                assert (trade.symbol, trade.shares) == (symbol, 2)
                assert (trade.price, trade.match_number) == (fill.price, fill.match_number)
        assert books.unknown == 0
        exchange.reset()
        async with Feed.tcp(at["itto"], channel="itto") as feed:
            assert (await anext(feed)).event_code == "O"


async def test_watch_shows_the_series_of_one_underlying(exchange):
    play(exchange, f"symbol {PUT}\norder P buy 1@0.10\nsymbol XYZ-C50\norder A buy 10@2.03")
    play(exchange, "order B sell 4@2.00\ncancel A")
    words = [
        "-m",
        "bellcross.exchange",
        "watch",
        "--options",
        "XYZ",
        "--tcp",
        exchange.addresses["itto"],
    ]
    watch = await asyncio.create_subprocess_exec(sys.executable, *words, stdout=-1)
    lines = [" ".join((await watch.stdout.readline()).decode().split()[1:]) for _ in range(9)]
    watch.terminate()
    await watch.communicate()
    assert lines[-3:] == [
        f"{CALL} add buy 10 at 2.00 #2",
        f"{CALL} trade 4 at 2.03 against buy #2",
        f"{CALL} delete buy at 2.00 #2",
    ]
