from decimal import Decimal

import pytest

from bellcross.clients import DropCopy, FixClient, OuchClient, RashClient, reports
from bellcross.clients.control import ControlError, ExpectationFailed
from bellcross.protocol import itch50, ouch42, soup
from tests.gateway.harness import enter42, enter50, enter_rash, framed, payloads
from tests.server.wire import datagram, login_request

CLIENTS = {
    "ouch42": lambda at: OuchClient.connect(at, "bot"),
    "ouch50": lambda at: OuchClient.connect(at, "bot", version="5.0"),
    "rash": lambda at: RashClient.connect(at, "bot"),
    "fix": lambda at: FixClient.connect(at, "bot"),
}


def itch(exchange, kind):
    stream = exchange.core.feeds["itch"]
    found = map(itch50.decode, payloads(stream.read(0, stream.size)))
    return [message for message in found if isinstance(message, kind)]


async def test_a_script_names_its_faults(control):
    with pytest.raises(ControlError, match="did you mean 'halt'") as caught:
        await control.script("symbol ZVZZT", "order A buy 100@10", "hallt")
    assert (caught.value.status, caught.value.line, await control.orders()) == (400, 3, [])
    with pytest.raises(ExpectationFailed, match="expected open=5, found open=100") as caught:
        await control.script("symbol ZVZZT", "order A buy 100@10", "expect A open=5")
    assert caught.value.line == 3


async def test_bytes_that_have_arrived_come_first(exchange, control, sockets):
    link = await sockets.connect(exchange.addresses["ouch42"])
    await link.write(login_request() + framed(*(enter42(str(n), shares=1) for n in range(5000))))
    await control.script("symbol ZVZZT", "expect bbo 5000@10.00 -", "expect abcd:7 state=live")
    assert [s.user for s in await control.sessions()] == ["ABCD"]
    assert (await control.order("ABCD:0")).order.open == 1


@pytest.mark.parametrize("protocol", CLIENTS)
async def test_a_trade_is_explained_charged_and_broken(exchange, control, protocol):
    async with (
        CLIENTS[protocol](exchange.addresses[protocol]) as bot,
        DropCopy.connect(exchange.addresses["drop"], "bot") as copies,
    ):
        id = f"bot:{(await bot.buy('ZVZZT', 100, '10.00')).token}"
        await control.script("symbol ZVZZT", "order S sell 100@9.99", f"expect fills {id} 100@10")
        history = await control.order(id)
        assert (history.order.state, len(history.steps)) == ("filled", 2)
        mine, theirs = await control.positions()
        assert (mine.shares, mine.cash, mine.fees) == (100, -1000, Decimal("-0.20"))
        assert (theirs.shares, theirs.cash, theirs.fees) == (-100, 1000, Decimal("0.30"))
        [trade] = await control.trades()
        assert (trade.shares, trade.price) == (100, 10)
        await control.break_trade(trade.match, "consent")
        told = await anext(r async for r in bot if isinstance(r, reports.TradeBroken))
        line = await anext(line async for line in copies if line.type == "B")
    assert [one.match_number for one in itch(exchange, itch50.BrokenTrade)] == [trade.match]
    assert (told.match_number, line.match_or_time_in_force, line.shares) == (
        trade.match,
        trade.match,
        100,
    )
    assert {(p.shares, p.cash, p.fees) for p in await control.positions()} == {(0, 0, 0)}
    assert [fill.broken for fill in await control.fills()] == [True, True]
    with pytest.raises(ControlError, match="already broken"):
        await control.break_trade(trade.match)


async def test_a_cross_is_foreseen_and_breaks_whole(control):
    await control.script(
        "symbol ZVZZT\norder A buy 100@10.01\nhalt\norder B buy 200@10.01\nrelease",
        "order C sell 300@10.01\nwait 2s",
    )
    cross, indicator = await control.cross("zvzzt"), await control.indicator("ZVZZT")
    assert (cross.price, cross.shares, indicator.paired) == (Decimal("10.01"), 300, 300)
    assert [(r.demand, r.supply) for r in cross.ladder if r.price == cross.price] == [(300, 300)]
    await control.script("resume")
    await control.break_trade((await control.fills())[0].match)
    assert [fill.broken for fill in await control.fills()] == [True] * 3
    assert [(t.shares, t.cross, t.broken) for t in await control.trades()] == [(300, "halt", True)]


async def test_books_rules_and_routes(exchange, control, sockets):
    await control.script("symbol ZVZZT", "venue FAR latency=2ms", "quote FAR - 100@10.02")
    link = await sockets.login(exchange)
    await link.send(enter42("slid", price=100_300), enter42("dark", price=99_000, display="N"))
    book = await control.book("ZVZZT", account="abcd", hidden=True)
    levels = [(str(one.price), one.shares, one.hidden_shares, one.own_shares) for one in book.bids]
    assert levels == [("10.01", 100, 0, 100), ("9.90", 0, 100, 100)]
    assert [len(level.orders) for level in (await control.book("ZVZZT")).bids] == [1]
    assert (await control.order("ABCD:slid")).steps[0].rule.startswith("4702(b)(1)")
    await control.script("order R buy 100@10.02 route=scan", "cancel ABCD:dark")
    assert [(r.order, r.venue, r.due) for r in await control.routes()] == [
        ("R", "FAR", "10:00:00.002")
    ]
    assert [one.id for one in await control.orders(state="live")] == ["ABCD:slid", "R"]
    assert [one.id for one in await control.orders(state="cancelled")] == ["ABCD:dark"]


async def test_the_clock(control):
    assert (await control.set_clock(time="11:00", wait="1s")).time == "11:00:01"
    assert not (await control.set_clock(speed=2.5)).paused
    stood = await control.set_clock(paused=True)
    assert (stood, stood.speed) == (await control.clock(), Decimal("2.5"))
    with pytest.raises(ControlError, match="cannot go back"):
        await control.set_clock(time="10:00")
    assert (await control.set_clock(time="21:00")).phase == "end-of-messages"
    assert (await control.reset()).time == "10:00:00"


async def test_a_reset_and_the_same_inputs_give_the_same_bytes(exchange, control, sockets):
    entries = {"ouch42": enter42("a"), "ouch50": enter50(1), "rash": enter_rash("a")}

    async def day():
        links = [await sockets.login(exchange, service=s) for s in [*entries, "drop", "itch"]]
        group = sockets.join(exchange.addresses["mold"])
        for link, entry in zip(links, entries.values(), strict=False):
            await link.send(entry)
            await control.clock()
        await control.script(
            "symbol ZVZZT\norder R sell 9000@10.01 display=500 display-range=400",
            *(f"order T{n} buy 900@10.01" for n in range(8)),
            "order S sell 300@10.00\nwait 1m\nhalt\nresume",
        )
        await control.reset()
        sent = [[link.answer, *await link.rest()] for link in links]
        assert all(len(one) > 3 and one[-1] == soup.EndOfSession() for one in sent)
        while len(first := await datagram(group)) == 20:  # A heartbeat.
            pass
        return sent, first

    assert await day() == await day()


async def test_another_accounts_order_is_out_of_reach(exchange, control, sockets):
    owner, other = await sockets.login(exchange), await sockets.login(exchange, "EVE")
    await owner.send(enter42("a"))
    await control.script("expect ABCD:a open=100")
    await other.send(ouch42.CancelOrder("a", 0))
    await control.script("expect ABCD:a open=100")
    with pytest.raises(ControlError, match="unknown order 'EVE:a'"):
        await control.script("cancel EVE:a")
