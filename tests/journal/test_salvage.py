"""A day that no longer replays goes on from what it stored."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
import structlog

from bellcross.exchange.config.file import parse_config
from bellcross.exchange.config.replay import with_replay_options
from bellcross.exchange.journal import market
from bellcross.exchange.journal.stored_market import _Table
from bellcross.protocol import itch50, otto, ouch42, ouch50, quotes
from bellcross.protocol.appendage import Tag
from tests.gateway.fix import text
from tests.gateway.harness import config, enter42, enter50
from tests.gateway.options import harness as options
from tests.journal import by_the_book
from tests.journal.busy_day import trade
from tests.journal.conftest import kept_in
from tests.journal.stored import (
    DAY,
    api,
    change_input,
    check_feeds,
    forget_limits,
    salvages,
    served_streams,
    stored_streams,
)
from tests.journal.test_command import KEPT


@pytest.fixture
def salvage(serve, crash):
    """Restarts from a copy of the journal whose last script no longer does what it did."""

    async def restart(exchange):
        await api(exchange).script("# differs")
        change_input(copy := crash(exchange), b"# differs", b"symbol DIFFERS")
        before = salvages(copy)
        with structlog.testing.capture_logs() as lines:
            again = await serve(kept_in(copy, exchange.config))
        (said,) = (line for line in lines if line["log_level"] != "info")
        assert "no longer matches" in said["cause"]
        assert salvages(copy) == before + 1
        return again

    return restart


async def test_history_keeps_its_reasons_through_two_salvages(
    serve, folder, sockets, links, salvage
):
    first = await serve(kept_in(folder))
    await trade(first, sockets, links)
    before = await api(first).timeline(limit=1000)
    second = await salvage(first)
    await api(second).script("symbol NEWCO", "order NEXT buy 100@10.00", "cancel NEXT leave=5")
    third = await salvage(second)
    after = await api(third).timeline(limit=1000)
    assert after[: len(before)] == before
    assert "NEXT cancelled 5" in after[-1]
    await check_feeds(third)


async def test_messages_are_listed_without_their_outcomes(serve, folder, sockets, links, salvage):
    first = await serve(kept_in(folder))
    await trade(first, sockets, links)
    before = await api(first).messages()
    after = (await api(await salvage(first)).messages())[: len(before)]
    assert [(one.time, one.fields) for one in after] == [(one.time, one.fields) for one in before]
    assert {one.outcome for one in after} == {"unknown", "sent"}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["halt", "release", "wait 2m"], ["wait 179s", "quotation-only", "wait 1s", "trading"]),
        (["pause up", "wait 1m"], ["wait 239s", "paused", "wait 1s", "trading"]),
        (["halt"], ["wait 20m", "halted", "resume", "trading"]),
        (
            ["set index-close=3100.00", "index 2883.00", "wait 1m"],
            [
                "wait 539s",
                "halted",
                "wait 1s",
                "quotation-only",
                "wait 5m",
                "index 2883.00",
                "trading",
            ],
        ),
        (
            ["symbol NEWCO ipo-price=20.00", "release", "wait 4m"],
            ["order B buy 9@21", "order S sell 9@21", "wait 6m", "launch 21.00", "trading"],
        ),
    ],
)
async def test_a_halt_ends_when_it_would_have(serve, folder, salvage, before, after):
    first = await serve(kept_in(folder))
    await api(first).script("symbol ZVZZT", *before)
    second = await salvage(first)
    assert served_streams(second) == served_streams(first)
    states = ("trading", "halted", "paused", "quotation-only")
    await api(second).script(*(f"expect trading {one}" if one in states else one for one in after))


async def test_quotes_prices_and_the_short_sale_test(serve, folder, salvage):
    first = await serve(kept_in(folder))
    await api(first).script(
        "symbol ZVZZT", "quote ARCA 100@8.00 200@9.10", "order B buy 300@8.90",
        "order S sell 100@8.90",
    )  # fmt: skip
    second = await salvage(first)
    nbbo = quotes.decode(served_streams(second)["quotes"][-1])
    assert (nbbo.bid_price, nbbo.offer_price, nbbo.offer_shares) == (80_000, 91_000, 200)
    await api(second).script(
        "order SHORT short 100@8.00", "expect SHORT ranked=8.01", "cancel SHORT", "at 16:01",
        "expect official open=8.90 close=8.90",
    )  # fmt: skip
    await check_feeds(second)


async def test_faults_and_a_rolled_session(serve, folder, salvage, links):
    first = await serve(kept_in(folder))
    link = await links.log_on(first)
    await api(first).inject("roll at=10:00:05", "clear", "roll", "skip-sequence count=3")
    await api(first).inject("mute feed=quotes", "roll at=11:00:00")
    await api(first).script("wait 10s")
    second = await salvage(first)
    assert await api(second).faults() == await api(first).faults() != []
    assert second.day.connections.session == first.day.connections.session == "BELLCRR001"
    link = await links.log_on(second, number=link.number)
    assert text.read(link.heard[0])[34] == "5"


async def test_a_pending_fix_cancel_is_answered(serve, folder, salvage, links):
    first = await serve(kept_in(folder, config('[venues.SLOW]\nlatency = "1s"')))
    await api(first).script("symbol ZVZZT", "quote SLOW 100@9.90 100@10.00")
    link = await links.log_on(first)
    link.send(text.order("AWAY", "76=SCAN"), text.cancel("AWAY", "STOP"))
    text.check(await link.take(2), "150=0", "150=6")
    second = await salvage(first)
    told = text.read(served_streams(second)["fix/ABCD"][-1])
    text.check([told], "34=4|150=4|39=4|11=STOP|41=AWAY|55=ZVZZT|54=1|38=100|151=0|14=0")
    link = await links.log_on(second, number=link.number)
    link.send(text.cancel("AWAY", "AGAIN"))
    text.check(await link.take(1), f"35=9|41=AWAY|39=4|37={told[37]}")


async def test_a_firm_stays_disabled_and_a_series_halted(serve, folder, salvage, sockets):
    first = await serve(kept_in(folder, config(options.SERIES)))
    await (await sockets.login(first, service="ouch50")).send(ouch50.DisableOrderEntry(1, "BARD"))
    link = await sockets.login(first, service="otto")
    await link.send(otto.SubscriptionRequest("", "SUB", "S"), options.new("BID"))
    await link.send(otto.KillSwitchRequest("", "KILL", "DEAD", "A"))
    await api(first).script(f"symbol {options.PUT}", "halt")
    second = await salvage(first)
    await api(second).script("expect trading halted", "resume", "expect trading trading")
    link = await sockets.login(second, service="ouch50", sequence=0)
    await link.send(enter50(2, options={Tag.FIRM: "BARD"}))
    assert type(ouch50.outbound.decode(*await link.payloads(1))) is ouch50.Rejected
    link = await sockets.login(second, service="otto", sequence=0)
    await link.send(options.new("NO", firm="DEAD"))
    assert type(otto.outbound.decode(*await link.payloads(1))) is otto.Reject
    kinds = [type(otto.outbound.decode(one)) for one in served_streams(second)["otto/ABCD"]]
    assert (kinds[-2], otto.InstrumentTradingAction in kinds) == (otto.OrderCanceled, False)


async def test_before_the_open_the_day_still_opens_and_ends(serve, folder, salvage, sockets):
    first = await serve(kept_in(folder, "demo", speed=Fraction(0)))
    await sockets.login(first)
    second = await salvage(first)
    await api(second).script("wait 12s")
    assert {one.state for one in await api(second).symbols()} == {"trading"}
    assert all(one.is_open for one in second.core.options.series.values())
    await check_feeds(second)


async def test_a_recording_plays_on_and_repeats_no_trade(serve, folder, salvage):
    first = await serve(kept_in(folder, with_replay_options(config(), KEPT / "feed.itch", None)))
    await api(first).script("wait 1s")
    second = await salvage(first)
    await api(second).script("wait 5s")
    told = map(itch50.decode, served_streams(second)["itch"])
    assert [one.executed_shares for one in told if type(one) is itch50.OrderExecuted] == [60, 40]
    await check_feeds(second)


async def test_a_limit_that_now_bites_in_a_journal_that_stored_none(serve, folder, crash, sockets):
    first = await serve(kept_in(folder, config()))
    link = await sockets.login(first)
    await link.send(enter42("A"), enter42("B"))
    await link.reports(3)
    forget_limits(copy := crash(first))
    await serve(kept_in(copy, config("[limits]\nopen-orders = 1")))
    told = [ouch42.outbound.decode(one) for one in stored_streams(copy)["ouch42/ABCD"][3:]]
    assert [(type(one), one.token) for one in told] == [(ouch42.Canceled, t) for t in "AB"]


def test_any_market_is_read_back_from_its_flat_table():
    given = parse_config(
        '[market]\nseed = 99999999999999999\nprice-bands = true\n[options]\nrules = "bx"\n'
        '[faults]\ninject = ["mute"]\n[fees]\ntake = "0.0001"\n[venues."A.B"]\n[venues.ARCA]\n'
        '[symbols.ZZ]\nprevious-close = 5\nquotes.ARCA = "100@4.00 100@6.00"\n'
        '[symbols."BRK.A"]\nprevious-close = 9\n[routes.mine]\nvenues = ["ARCA"]\n[traders]\n'
        '[accounts.ME]\npassword = "X"\nfirms = ["AAAA"]\ntrade-now = true\n' + options.SERIES
    )
    stored = json.loads(json.dumps(market.describe(given)))
    other = replace(config(), accounts=given.accounts, speed=given.speed)
    assert _Table(stored).config(other) == given


async def test_a_key_that_was_not_stored_takes_its_default(serve, folder, crash):
    first = await serve(kept_in(folder))
    await api(first).script("symbol ZVZZT", "order A buy 100@10.00")
    batches = by_the_book.read(((copy := crash(first)) / DAY).read_bytes())
    opening = json.loads(batches[0][2][0][3])
    del opening["market"]["listings.ZVZZT.previous_close"], opening["market"]["fees.take"]
    batches[0][2][0][3] = json.dumps(opening).encode()
    batches[-1][2].append([b"?", 0, b"\xff", b"a kind from a later release"])
    (copy / DAY).write_bytes(by_the_book.write(batches))
    used = (await serve(kept_in(copy))).core.config
    assert (used.listings[0].previous_close, used.fees.take, salvages(copy)) == (0, 30, 0)
