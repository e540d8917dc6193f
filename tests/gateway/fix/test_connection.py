"""FIX over real sockets."""

import pytest

from bellcross.exchange.engine.times import HOUR
from bellcross.protocol.fix.framing import MAX_BODY_BYTES
from tests.gateway.fix.side import LOGON
from tests.gateway.fix.text import check, order, wire
from tests.gateway.harness import config

ACCOUNT = '[accounts.REAL]\npassword = "secret"'


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"GET / HTTP/1.1\r\n\r\n", "do not begin with 8=FIX"),
        (wire(order("a"), 1), "must be a FIX.4.2 Logon"),
        (wire(LOGON, 1)[:-4] + b"999\x01", "CheckSum (10) is wrong"),
        (wire(f"{LOGON}|56=ELSE", 1), "TargetCompID (56) must be INET"),
        (wire(LOGON, 1, "\x1b[2J\n"), "tag 49 is not printable ASCII"),
        (wire(f"{LOGON}|554=wrong", 1, "REAL"), "the password is wrong"),
        (wire(LOGON, 2, "BUSY"), "logged on from another connection"),
    ],
    ids=range(7),
)
async def test_a_stranger_is_hung_up_on_and_harms_nobody(serve, links, causes, data, cause):
    exchange = await serve(config(ACCOUNT))
    busy, link = await links.log_on(exchange, name="BUSY"), await links.open(exchange)
    link.writer.write(data)
    assert await link.rest() == []
    [logged] = causes()
    assert cause in logged
    assert logged.isprintable()
    busy.send(order("a"))
    check(await busy.take(1), "34=2|150=0")


@pytest.mark.parametrize("password", ["554=secret", "95=6|96=secret"])
async def test_a_password_has_two_places(serve, links, password):
    link = await links.open(await serve(config(ACCOUNT)), name="REAL")
    link.send(f"{LOGON}|{password}")
    check(await link.take(1), "35=A|554|96")


@pytest.mark.parametrize(("old", "new"), [(b"38=100", b"38=900"), (b"\x019=1", b"\x019=")])
async def test_a_garbled_message_is_ignored_and_asked_for_again(serve, links, old, new):
    link = await links.log_on(await serve())
    link.writer.write(wire(order("a"), 2).replace(old, new) + wire(order("b"), 3))
    check(await link.take(1), "35=2|7=2|16=0")
    link.send(order("a", "43=Y|122=20260105-15:00:00"))
    check(await link.take(2), "11=a|38=100", "11=b")


async def test_the_size_limit(serve, links):
    link = await links.log_on(await serve())
    room = MAX_BODY_BYTES - int(wire(order("a", "7777=x"), 2).split(b"\x01")[1][2:]) + 1
    link.send(order("a", f"7777={'x' * room}"), order("b", f"7777={'x' * (room + 1)}"))
    limit = "58=a FIX message is longer than the limit of 8192 bytes"
    check(await link.rest(), "11=a|150=0", f"35=5|{limit}")


async def test_a_long_resend_keeps_its_place_among_new_reports(serve, links):
    link = await links.log_on(await serve())
    link.send(*[order(f"n{number}") for number in range(600)], "35=2|7=2|16=0", order("last"))
    found = [(m[34], m[11], m.get(43)) for m in await link.take(1201)]
    twice = [(str(n + 2), f"n{n}", again) for again in (None, "Y") for n in range(600)]
    assert found == [*twice, ("602", "last", None)]


async def test_flite_resends_from_the_latest_reset(serve, links):
    exchange = await serve()
    link = await links.log_on(exchange, "flite")
    link.send(order("old"), "35=5")
    await link.rest()
    link = await links.open(exchange, "flite")
    link.send(f"{LOGON}|141=Y", order("new"), "35=2|7=1|16=0")
    check(await link.take(4), "35=A|34=1|141=Y", "34=2|11=new", "35=4|36=2", "34=2|43=Y|11=new")


async def test_the_day_ends_with_the_cancels_and_a_logout(serve, links):
    exchange = await serve()
    link = await links.log_on(exchange)
    link.send(order("a", "59=5"))
    await link.take(1)
    exchange.driver.move_to(21 * HOUR)
    check(await link.rest(), "150=4|58=T", "35=5|58=the exchange is closing")
