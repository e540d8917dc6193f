"""What the timeline says of connections, and lists that are longer than a page."""

import asyncio

import aiohttp
import pytest

from bellcross.clients import control as client
from bellcross.clients.control import ControlError
from bellcross.protocol import ouch42, soup
from tests.gateway.fix.text import wire
from tests.gateway.harness import config, enter42, framed
from tests.server.http.test_fixture import python
from tests.test_manual import PAGES


async def line_with(control, words):
    """Each request is a turn of the exchange, so this waits on it and not on time."""
    async with asyncio.timeout(20):
        while not (found := [line for line in await control.timeline() if words in line]):
            pass
    (line,) = found
    return line[12:].strip()


async def test_a_refused_login_is_told_without_its_password(serve, sockets):
    exchange = await serve(config('[accounts.GW]\npassword = "right"'))
    control = client.Control(exchange.addresses["control"]).aio
    await sockets.login(exchange, "gw", "hunter2")
    await sockets.login(exchange, "gw", "hunter2", service="drop")
    link = await sockets.connect(exchange.addresses["fix"])
    await link.write(wire("35=A|98=0|108=30|554=hunter2", 1, "GW"))
    await link.rest()
    assert [line[12:].strip() for line in await control.timeline()][-3:] == [
        "ouch42/GW Login rejected: the password is wrong",
        "drop/GW Login rejected: the password is wrong",
        "fix/GW Logon rejected: the password is wrong",
    ]
    found = await control.messages("GW")
    assert [(one.type, one.outcome) for one in found] == [
        ("Login", "rejected"),
        ("Logon", "rejected"),
    ]
    assert "hunter2" not in repr(found)


@pytest.mark.parametrize("service", ["ouch42", "drop", "itch", "glimpse"])
@pytest.mark.parametrize(
    ("how", "cause"),
    [
        (soup.frame(soup.LogoutRequest()), "the client logged out"),
        (b"\0\0", "a SoupBinTCP packet has length 0"),
        (b"", "the client closed it"),
        ("fault disconnect", "a fault disconnected it"),
        ("at 20:05:00", "the session has ended"),
    ],
)
async def test_each_close_has_one_line(exchange, control, sockets, service, how, cause):
    link = await sockets.login(exchange, "GW", service=service)
    if isinstance(how, str):
        await control.script(how)
    elif how:
        await link.write(how)
    else:
        link.socket.shutdown(1)
    await link.rest()
    assert await line_with(control, "closed:") == f"{service}/GW connection closed: {cause}"


async def test_an_order_that_is_shorter_than_its_packet_says(exchange, control, sockets):
    link = await sockets.login(exchange, "GW")
    await link.write(short := framed(enter42("1"))[:-5])
    assert f"{len(short)} bytes have come" in await line_with(control, "Unfinished")
    link.socket.shutdown(1)
    assert f"{len(short)} bytes of an unfinished" in await line_with(control, "closed:")


async def test_garbled_fix_and_its_logout(exchange, control, sockets):
    link = await sockets.connect(exchange.addresses["fix"])
    await link.write(wire("35=A|98=0|108=30", 1, "GW"))
    await link.write(wire("35=0", 2, "GW").replace(b"35=0", b"35=1") + wire("35=5", 2, "GW"))
    assert await line_with(control, "Garbled") == "fix/GW Garbled ignored: CheckSum (10) is wrong"
    assert await line_with(control, "closed:") == "fix/GW connection closed: the client logged out"


def words(rows):
    """A page's first line always has its time."""
    return [row[12:].strip() if isinstance(row, str) else row for row in rows]


@pytest.mark.parametrize("size", [1, 7])
async def test_small_pages_add_up_to_one_large(exchange, control, sockets, monkeypatch, size):
    link = await sockets.login(exchange, "GW")
    for number in range(0, 12, 2):
        buy, sell = enter42(str(number), shares=150), enter42(str(number + 1), "S")
        await link.send(buy, ouch42.CancelOrder("none", 0), sell)
        await control.script("wait 1s")
    await control.script("symbol ZVZZT", "halt", "release", "wait 6m", "halt", "release", "wait 6m")
    lists = [control.orders, control.fills, control.trades, control.messages, control.timeline]
    lists.append(lambda limit: control.indicators("ZVZZT", limit=limit))
    whole = [await one(limit=10_000) for one in lists]
    monkeypatch.setattr(client, "_PAGE", size)
    for one, expected in zip(lists, whole, strict=True):
        assert len(expected) > 7
        limit = None if len(expected) < 200 else 50
        assert words(await one(limit=limit)) == words(expected[-(limit or 0) :])


async def test_later_pages_keep_to_the_first_pages_moment(exchange, control, monkeypatch):
    await control.script("symbol ZVZZT", *[f"order o{n} buy 100@9" for n in range(6)])
    before, plain = await control.orders(), client.Control(exchange.addresses["control"])
    other, answer, cancels = client.Control(plain.address), plain._answer, iter(["o0", "o1", "o2"])

    def then_cancel(*arguments):
        page = answer(*arguments)
        other.script(f"cancel {next(cancels, 'o3')}")
        return page

    monkeypatch.setattr(client, "_PAGE", 2)
    plain._answer = then_cancel
    assert await plain.aio.orders(limit=None) == before


async def test_more_than_ten_thousand(exchange, control, sockets):
    link = await sockets.login(exchange, "GW")
    await link.send(*[ouch42.CancelOrder(str(n), 0) for n in range(10_050)], enter42("last"))
    await link.reports(2)
    found = await control.messages("GW", outcome="ignored", limit=None)
    assert [one.id for one in found] == [str(n) for n in range(10_050)]


async def test_a_bad_choice_is_named(control):
    with pytest.raises(ControlError, match="unknown protocol 'ouch4'"):
        await control.messages(protocol="ouch4")
    with pytest.raises(ControlError, match="outcome"):
        await control.messages(outcome="lost")


async def test_the_recipe(tmp_path):
    section = PAGES["testing.md"].partition("## No message is dropped")[2]
    (tmp_path / "test_bot.py").write_text(section.split("```")[1].removeprefix("python"))
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert "1 passed" in output, output


async def test_an_order_that_its_port_refused_is_unknown_and_the_error_says_why(serve, sockets):
    exchange = await serve(config(""))
    control = client.Control(exchange.addresses["control"]).aio
    await (await sockets.login(exchange, "GW")).send(enter42("B", side="?"))
    with pytest.raises(ControlError, match=r"unknown order 'GW:B'.*port refused.*/v1/messages"):
        await control.script("expect GW:B state=rejected")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("before=zz", "bad before 'zz': expected the cursor from a page's Link header"),
        ("outcome=refused", "bad outcome 'refused': expected accepted, rejected, ignored, "),
        ("protocol=ouch", "unknown protocol 'ouch': expected ouch42, ouch50, rash, "),
    ],
)
async def test_a_bad_query_is_told_what_it_may_be(serve, query, cause):
    exchange = await serve(config(""))
    url = f"http://{exchange.addresses['control']}/v1/messages?{query}"
    async with aiohttp.ClientSession() as session, session.get(url) as answer:
        assert (answer.status, cause in await answer.text()) == (400, True)
