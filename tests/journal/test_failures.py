"""A restart after an internal error comes up at the last good batch, and does not fail again."""

import pytest
import structlog

from bellcross.clients.control import ControlError
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.side import SELL
from bellcross.exchange.engine.terms import OrderType
from bellcross.exchange.engine.times import HOUR, SECOND
from bellcross.exchange.journal import recovery
from bellcross.exchange.journal.replay import Replay
from bellcross.exchange.journal.salvage import rebuild
from bellcross.exchange.journal.suspects import Suspects
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import ouch42
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix import text
from tests.gateway.harness import config, enter42, framed, replace42
from tests.journal.conftest import contents, kept_in
from tests.journal.stored import api, salvages, served_streams, stored_streams
from tests.journal.test_command import bellcross
from tests.server.test_failure import break_port, raising, set_bad_timer


class Bug(Reports):
    """The listener of a bystander's port. It raises whenever that order trades."""

    executed = raising(ValueError("a bug"))


@pytest.fixture
def buggy(serve, monkeypatch):
    """Serves a release whose every core has had `plant` called on it, at the start of its life."""

    def release(plant):
        def planted(make):
            def made(*given):
                result = make(*given)
                plant(getattr(result, "core", result))
                return result

            return made

        for module, name in ((recovery, "start"), (rebuild, "salvage")):
            monkeypatch.setattr(module, name, planted(getattr(module, name)))

        started = []

        async def start(settings):
            exchange = await serve(settings)
            if not started:
                plant(exchange.core)
            started.append(exchange)
            return exchange

        return start

    return release


def fatal_to_trade_with(core):
    """An offer that is not on the feed, so that it changes no byte."""
    port = Port(PortKind.FIXED, "BUGS")
    core.engine.open_port(port, Bug())
    core.engine.enter(Order(port, "ZVZZT", SELL, 10_000, 105_000, OrderType.NON_DISPLAYED))


async def test_a_fatal_order_that_is_sent_again_is_rejected(buggy, folder, crash, sockets):
    serve = buggy(fatal_to_trade_with)
    first = await serve(kept_in(folder))
    link = await sockets.login(first)
    await link.send(enter42("GOOD"))
    await link.reports(2)
    await link.send(fatal := enter42("FATAL", price=105_000))
    assert await link.rest() == []
    assert "the market stops: internal error: ValueError: a bug" in bellcross(folder).stdout
    assert "not taken: in  ouch42/ABCD EnterOrder token=FATAL" in bellcross(folder).stdout

    with structlog.testing.capture_logs() as lines:
        second = await serve(kept_in(crash(first)))
    assert any("a bug" in line.get("cause", "") for line in lines)
    assert served_streams(second) == served_streams(first) == stored_streams(folder)
    link = await sockets.login(second, sequence=3)
    await link.send(enter42("BEFORE"), fatal, enter42("AFTER"))
    told = [(type(one), one.token) for one in await link.reports(3)]
    assert told == [
        (ouch42.Accepted, "BEFORE"), (ouch42.Rejected, "FATAL"), (ouch42.Accepted, "AFTER"),
    ]  # fmt: skip
    third = await serve(kept_in(copy := crash(second)))
    assert (len(await api(third).orders(state="live")), salvages(copy)) == (3, 0)


async def test_a_fix_client_fills_the_gap_with_the_fatal_order(buggy, folder, crash, links):
    serve = buggy(fatal_to_trade_with)
    first = await serve(kept_in(folder))
    link = await links.log_on(first)
    link.send(text.order("FATAL", "44=10.50"))
    assert await link.rest() == []
    second = await serve(kept_in(crash(first)))
    link = await links.log_on(second, number=3)
    text.check(await link.take(1), "35=2|7=2")
    link.number = 2
    link.send(text.order("FATAL", f"44=10.50|43=Y|122={text.WALL}"))
    link.number = 4
    link.send(text.order("NEXT"))
    text.check(await link.take(2), "11=FATAL|150=8", "11=NEXT|150=0")


async def test_a_replace_that_fails_twice_costs_the_open_orders(buggy, folder, crash, sockets):
    serve = buggy(fatal_to_trade_with)
    exchange = await serve(kept_in(folder))
    link = await sockets.login(exchange)
    await link.send(enter42("GOOD"))
    await link.reports(2)
    for expected in (0, 1):
        await link.send(fatal := replace42("GOOD", "FATAL", price=105_000))
        assert await link.rest() == []
        exchange = await serve(kept_in(copy := crash(exchange)))
        link = await sockets.login(exchange, sequence=3)
        assert salvages(copy) == expected
    await link.send(fatal, enter42("NEXT"))
    told = [(type(one), one.token) for one in await link.reports(2)]
    assert told == [(ouch42.Canceled, "GOOD"), (ouch42.Accepted, "NEXT")]


def test_a_message_that_fails_whatever_is_done_closes_its_connection():
    suspects, fatal, other = Suspects(), framed(enter42("A")), framed(enter42("B"))
    for _ in range(3):
        suspects.add(b"ouch42/A", fatal)
    assert list(suspects.split(b"ouch42/B", fatal)) == [(False, fatal)]
    runs = suspects.split(b"ouch42/A", other + fatal)
    assert next(runs) == (False, other)
    with pytest.raises(ProtocolError, match="stopped the market 3 times"):
        next(runs)


def timer_that_fails(when):
    def plant(core):
        def act():
            if when(core):
                raise ValueError("a bug")

        core.engine.market.wheel.set(10 * HOUR + 5 * SECOND, act)

    return plant


@pytest.mark.parametrize(
    ("when", "says"),
    [
        (lambda core: core.open_orders(), "its open orders are cancelled"),
        (lambda core: core.traders.agents, "the traders and the recording are left out"),
    ],
)
async def test_a_timer_that_would_fail_again(buggy, folder, crash, sockets, when, says):
    serve, settings = buggy(timer_that_fails(when)), config("[traders]")
    first = await serve(kept_in(folder, settings))
    link = await sockets.login(first)
    await link.send(enter42("MINE", price=91_000))
    await link.reports(2)
    with pytest.raises(ControlError, match="a bug"):
        await api(first).script("wait 10s")
    with structlog.testing.capture_logs() as lines:
        second = await serve(kept_in(crash(first), settings))
    assert any(says in line["event"] for line in lines)
    await api(second).script("expect ABCD:MINE state=cancelled", "wait 10s")
    third = await serve(kept_in(copy := crash(second), settings))
    assert (served_streams(third), salvages(copy)) == (served_streams(second), 1)


async def test_a_timer_that_nothing_avoids_leaves_a_reset(buggy, folder, crash):
    serve = buggy(timer_that_fails(lambda core: True))
    first = await serve(kept_in(folder))
    with pytest.raises(ControlError, match="a bug"):
        await api(first).script("wait 10s")
    with structlog.testing.capture_logs() as lines:
        second = await serve(kept_in(crash(first)))
    assert any("reset it" in line["event"] for line in lines)
    await api(second).reset()
    await api(second).script("wait 10s")


async def test_a_timer_that_no_longer_fails_costs_nothing(serve, folder, crash):
    first = await serve(kept_in(folder))
    await api(first).script("symbol ZVZZT", "order A buy 100@10.00")
    set_bad_timer(first, SECOND)
    with pytest.raises(ControlError, match="a bad timer"):
        await api(first).script("order B buy 100@10.00", "wait 2s")
    second = await serve(kept_in(crash(first)))
    assert [(one.id, one.state) for one in await api(second).orders()] == [("A", "live")]
    assert second.clock.now_ns() == 10 * HOUR


async def test_cancel_on_disconnect_that_fails_at_the_restart(
    serve, folder, crash, sockets, monkeypatch
):
    settings = config("cancel-on-disconnect = true")
    first = await serve(kept_in(folder, settings))
    link = await sockets.login(first)
    await link.send(enter42("MINE"))
    await link.reports(2)
    play = Replay.play

    def play_and_break(self, batch):
        play(self, batch)
        if self.core.open_orders():
            break_port(self, "cancelled")

    monkeypatch.setattr(Replay, "play", play_and_break)
    second = await serve(kept_in(copy := crash(first), settings))
    told = await (await sockets.login(second, sequence=3)).reports(1)
    assert (told, salvages(copy)) == ([ouch42.Canceled(10 * HOUR, "MINE", 100, "Z")], 1)


async def test_a_failed_market_stops_cleanly_and_stores_nothing_more(folder):
    async with Exchange(kept_in(folder)) as exchange:
        set_bad_timer(exchange, 11 * HOUR)  # After the day's last message.
        with pytest.raises(ControlError, match="a bad timer"):
            await api(exchange).script("at 22:00")
        before = contents(folder)
    assert contents(folder) == before
    async with Exchange(kept_in(folder)) as again:
        assert (again.core.ended, list(contents(folder))) == (False, list(before))
