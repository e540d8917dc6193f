"""What a restart brings back."""

import asyncio
import os
import time
from dataclasses import replace
from datetime import datetime
from fractions import Fraction

import msgspec
import pytest

from bellcross.clients import Feed, FixClient, OuchClient
from bellcross.clients.control import Control
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.config.model import Journal
from bellcross.exchange.engine.times import HOUR, SECOND, parse_time
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import itch50, otto, ouch42, soup
from tests.gateway.fix.text import order
from tests.gateway.harness import config, enter42
from tests.gateway.options import harness as options
from tests.journal.conftest import contents, kept_in
from tests.journal.test_command import bellcross, fills


def api(exchange):
    return Control(exchange.addresses["control"]).aio


def feeds(exchange):
    return {name: one.read(0, one.size) for name, one in exchange.core.feeds.items()}


@pytest.fixture
def wall(monkeypatch):
    """Sets the time in New York, which then runs on."""
    real = time.time_ns

    def move(text):
        ahead_ns = int(datetime.fromisoformat(f"{text}-05:00").timestamp()) * SECOND - real()
        monkeypatch.setattr(time, "time_ns", lambda: real() + ahead_ns)

    return move


async def test_timers_tokens_and_numbers(serve, folder, crash, sockets):
    first = await serve(kept_in(folder))
    link = await sockets.login(first)
    await link.send(enter42("SHORT", time_in_force=30))
    await link.reports(2)
    await api(first).script("wait 10s")
    second = await serve(kept_in(crash(first)))
    assert second.clock.now_ns() == 10 * HOUR + 10 * SECOND
    link = await sockets.login(second, session=first.session, sequence=3)
    await link.send(enter42("SHORT"), enter42("NEXT"))
    await api(second).script("wait 60s")
    accepted, expired = await link.reports(2)
    assert (accepted.token, accepted.order_reference) == ("NEXT", 2)
    assert expired == ouch42.Canceled(10 * HOUR + 30 * SECOND, "SHORT", 100, "T")


async def test_our_clients_ride_through_a_clean_stop(folder):
    async with Exchange(kept_in(folder)) as first:
        where = first.addresses
        ouch = await OuchClient.connect(where["ouch42"], "A", "")
        fix = await FixClient.connect(where["fix"], "B", "")
        feed = await Feed.tcp(where["itch"])
        resting = await ouch.buy("ZVZZT", 100, "10.00")
        await fix.sell("ZVZZT", 40, "10.00")
    ports = {f"BELLCROSS_NETWORK_{name.upper()}": where[name] for name in ("ouch42", "fix", "itch")}
    same = load_config("ci", ports).network
    network = {name: getattr(same, name) for name in ("ouch42", "fix", "itch")}
    again = kept_in(folder)
    async with Exchange(replace(again, network=msgspec.structs.replace(again.network, **network))):
        await fix.sell("ZVZZT", 60, "10.00")
        await resting.wait()
        printed = []
        async for message in feed:
            printed += [message.executed_shares] if type(message) is itch50.OrderExecuted else []
            if sum(printed) == 100:
                break
        for client in (ouch, fix, feed):
            await client.close()
    assert (resting.filled, printed) == (100, [40, 60])


async def test_cancel_on_disconnect_comes_before_the_time_that_was_missed(
    serve, folder, crash, sockets, wall
):
    settings = replace(config("cancel-on-disconnect = true"), start_ns=None, speed=Fraction(1))
    wall("2026-01-05T15:00:00")
    first = await serve(kept_in(folder, settings))
    link = await sockets.login(first)
    await link.send(enter42("MINE"))
    await link.reports(2)
    await api(first).script("symbol ZVZZT", "order S sell 100 moc")
    copy = crash(first)
    wall("2026-01-05T16:30:00")
    second = await serve(kept_in(copy, settings))
    assert second.session == first.session
    assert second.clock.now_ns() > 16 * HOUR
    (canceled,) = await (await sockets.login(second, sequence=3)).reports(1)
    assert (type(canceled), canceled.timestamp // HOUR) == (ouch42.Canceled, 15)
    assert await api(second).fills() == []


async def test_the_wall_clock_on_another_date_begins_another_day(serve, folder, crash, wall):
    wall("2026-01-05T11:00:00")
    first = await serve(kept_in(folder, start_ns=None, speed=Fraction(1)))
    await api(first).script("symbol ZVZZT", "order A buy 100@10.00")
    before = contents(copy := crash(first))
    wall("2026-01-06T10:00:00")
    second = await serve(kept_in(copy, start_ns=None, speed=Fraction(1)))
    assert (second.session[:6], await api(second).orders()) == ("010610", [])
    assert contents(copy).items() > before.items()


async def test_fix_keeps_its_numbers_and_first_sending_times(serve, folder, crash, links, wall):
    wall("2026-01-05T11:00:00")
    first = await serve(kept_in(folder))
    link = await links.log_on(first)
    link.send(order("ONE"))
    while (report := (await link.take(1))[0])[35] != "8":
        pass
    wall("2026-01-07T11:00:00")
    again = await links.log_on(await serve(kept_in(crash(first))), number=link.number)
    again.send(f"35=2|7={report[34]}|16={report[34]}")
    (resent,) = await again.take(1)
    assert resent == report | {43: "Y", 122: report[52], 52: resent[52]}
    assert (report[52][:8], resent[52][:8]) == ("20260105", "20260107")


async def test_the_clock_is_as_the_api_left_it_unless_the_speed_is_changed(serve, folder, crash):
    first = await serve(kept_in(folder, speed=Fraction(2)))
    paused = await api(first).set_clock(paused=True)
    second = await serve(kept_in(crash(first), speed=Fraction(2)))
    assert (second.clock.standing, second.clock.now_ns()) == (True, first.clock.now_ns())
    third = await serve(kept_in(crash(second), speed=Fraction(3)))
    assert (third.clock.standing, third.clock.speed) == (False, 3)
    assert third.clock.now_ns() > first.clock.now_ns() > 10 * HOUR
    assert paused.paused


async def test_traders_and_the_start_up_script_go_on_as_if_never_stopped(serve, folder, crash):
    script = "symbol ZVZZT\norder A buy 100@1.00\nwait 1s\nexpect A state=live"
    first = await serve(kept_in(folder, "demo", speed=Fraction(0), script=script))
    await api(first).script("wait 12s")
    second = await serve(kept_in(crash(first), "demo", speed=Fraction(0), script=script))
    for exchange in (first, second):
        await api(exchange).script("wait 5s", "cancel A")
    assert feeds(first) == feeds(second)
    assert await api(first).orders() == await api(second).orders() != []


async def test_options_orders_and_a_rolled_session(serve, folder, crash, sockets, links):
    first = await serve(kept_in(folder, config(options.SERIES)))
    await api(first).script("fault roll")
    link, fix = await sockets.login(first, service="otto"), await links.open(first, "options_fix")
    await link.send(options.new("BID", cents=200))
    fix.name = "SELLER"
    fix.send("35=A|56=NSDQ|98=0|108=30", options.order("ASK", "54=2|44=2.10"))
    assert len(await api(first).orders(state="live")) == 2
    told, session = first.core.accounts["otto", "ABCD"].stream.count, link.answer.session.strip()

    second = await serve(kept_in(copy := crash(first), config(options.SERIES)))
    link = await sockets.login(second, service="otto", session=session, sequence=told + 1)
    assert link.answer.session.strip() == session == "BELLCRR001"
    assert feeds(second) == feeds(first)
    await api(second).script("symbol XYZ-C50", "order S sell 4@2.00", "order B buy 3@2.10")
    assert otto.outbound.decode(*await link.payloads(1)).cl_ord_id == "BID"
    traded = {(row["protocol"], row["order"], row["shares"], row["price"]) for row in fills(copy)}
    assert traded > {("otto", "BID", "4", "2.0000"), ("options_fix", "ASK", "3", "2.1000")}
    assert "error" not in bellcross(copy).stdout


async def test_a_reset_keeps_the_old_day_and_a_restart_takes_the_new(serve, folder, crash):
    first = await serve(kept_in(folder))
    await api(first).script("symbol ZVZZT", "order OLD buy 100@10.00")
    old = contents(folder)["day-000001.journal"]
    await api(first).reset()
    await api(first).script("symbol ZVZZT", "order NEW buy 100@10.00")
    assert contents(folder)["day-000001.journal"].startswith(old)
    second = await serve(kept_in(crash(first)))
    assert [one.id for one in await api(second).orders()] == ["NEW"]


async def test_after_the_end_of_a_day_any_market_may_begin(serve, folder, crash, sockets):
    first = await serve(kept_in(folder))
    link = await sockets.login(first)
    await api(first).script("at 21:00")
    assert (await link.rest())[-1] == soup.EndOfSession()
    before = contents(copy := crash(first))
    assert (await serve(kept_in(copy, config()))).clock.now_ns() == 10 * HOUR
    assert contents(copy).items() > before.items()


async def test_inputs_that_failed_fail_again(serve, folder, crash, sockets):
    first = await serve(kept_in(folder))
    link = await sockets.login(first)
    await link.send(enter42("GOOD"), b"?", enter42("NEVER"))
    await link.rest()
    first.day.scripts.play_now("order \udc80 nonsense")
    second = await serve(kept_in(crash(first)))
    assert [one.id for one in await api(second).orders()] == ["ABCD:GOOD"]


@pytest.mark.parametrize("secret", ["554=S3CRET", "96=S3CRET", "95=6|96=S3CRET"])
async def test_no_password_or_token_is_stored(serve, folder, crash, links, sockets, secret):
    text = '[accounts.ABCD]\npassword = "S3CRET"\n[control]\ntoken = "T0KEN"'
    first = await serve(kept_in(folder, config(text)))
    assert type((await sockets.login(first, "ABCD", "S3CRET")).answer) is soup.LoginAccepted
    link = await links.open(first)
    link.send(f"35=A|98=0|108=30|{secret}")
    assert (await link.take(1))[0][35] == "A"
    (stored,) = contents(folder).values()
    assert (b"S3CRET" in stored, b"T0KEN" in stored, b"35=A" in stored) == (False, False, True)
    await serve(kept_in(crash(first), config(text.replace("S3CRET", "OTHER"))))


@pytest.mark.parametrize("fsync", [False, True])
async def test_a_batch_is_one_write_made_before_anything_is_sent(
    serve, folder, sockets, monkeypatch, fsync
):
    exchange = await serve(kept_in(folder, journal=Journal(str(folder), fsync)))
    link, calls = await sockets.login(exchange), []
    for name in ("writev", "fsync"):
        real = getattr(os, name)
        monkeypatch.setattr(os, name, lambda *a, n=name, real=real: calls.append(n) or real(*a))
    exchange.core.feeds["itch"].followers.insert(0, lambda _: calls.append("sent"))
    exchange.core.accounts["ouch42", "ABCD"].stream.followers.insert(
        0, lambda _: calls.append("sent")
    )
    await link.send(*[enter42(f"T{number}") for number in range(20)])
    await link.reports(21)
    assert calls == ["writev", *["fsync"] * fsync, "sent", "sent"]


def test_the_folder_comes_from_the_config_or_the_environment():
    text = '[journal]\nfolder = "kept"\nfsync = true\n[any-login]\n[symbols.A]'
    assert parse_config(text, "/etc/x/a.toml").journal == Journal("/etc/x/kept", True)
    given = {"BELLCROSS_JOURNAL": "here", "BELLCROSS_JOURNAL_FSYNC": "off"}
    assert parse_config(text, "/etc/x/a.toml", given).journal == Journal("here", False)


async def test_a_long_jump_is_sliced_and_clients_are_served_meanwhile(
    serve, folder, crash, sockets
):
    first = await serve(kept_in(folder, "demo", speed=Fraction(0)))
    link, flushes = await sockets.login(first, "DEMO", "demo"), []
    first.core.feeds["itch"].followers.append(flushes.append)
    jump = asyncio.create_task(first.day.scripts.play("at 09:36"))
    await link.send(enter42("MEANWHILE", price=99_000))
    _, accepted = await link.reports(2)
    midway = crash(first)
    assert (await jump).error == ""
    assert accepted.timestamp < first.clock.now_ns() == parse_time("09:36")
    assert len(flushes) > 2
    for copy in (midway, crash(first)):
        second = await serve(kept_in(copy, "demo", speed=Fraction(0)))
        second.driver.move_to(first.clock.now_ns())
        assert feeds(second) == feeds(first)


async def test_at_an_extreme_speed_the_clock_can_still_be_paused(serve):
    exchange = await serve("demo", speed=Fraction(1_000_000))
    assert (await api(exchange).set_clock(paused=True)).paused
    assert exchange.clock.now_ns() == exchange.core.engine.now_ns < 16 * HOUR
