"""kill -9 at seeded points under load, and a disk that fills."""

import select
from contextlib import closing, suppress
from http.client import HTTPConnection
from random import Random

import pytest

from bellcross.clients import BookBuilder
from bellcross.clients.control import Control, ControlError
from bellcross.protocol import itch50
from tests.gateway.harness import enter42, framed
from tests.journal.processes import forker
from tests.journal.witnesses import FixTrader, Follower, OuchTrader
from tests.server.wire import Sockets

KILLS = 11  # In each case.


def trade_until_killed(exchange, traders, everyone, random):
    by_socket = {one.socket: one for one in everyone}
    for _ in range(random.randint(1, 12)):
        for _ in range(random.randint(1, 8)):
            random.choice(traders).send()
        for ready in select.select(by_socket, [], [], 30)[0]:
            assert by_socket[ready].read()
    for _ in range(random.randint(1, 30)):  # The exchange is at work on these when it dies.
        random.choice(traders).send()
    exchange.kill()
    for one in everyone:
        one.drain()


def hear_group(group, heard):
    with group, suppress(BlockingIOError):
        while data := group.recv(1 << 16):
            number, at = int.from_bytes(data[10:18]), 20
            while at < len(data):
                end = at + 2 + int.from_bytes(data[at : at + 2])
                assert number not in heard, "the feed used a number twice"
                heard[number], number, at = data[at + 2 : end], number + 1, end


@pytest.mark.parametrize(("seed", "speed"), [(1, 0), (2, 0), (3, 1), (4, 1), (5, 100)])
def test_nothing_told_is_lost_or_changed(folder, seed, speed):
    random, multicast = Random(seed), {}
    ouch, fix = [OuchTrader(user, random) for user in ("ONE", "TWO")], FixTrader("FIX", random)
    feed, drop = Follower("itch"), Follower("drop", "ONE")
    everyone, options = [*ouch, fix, feed, drop], ("ci", "--journal", folder, "--speed", speed)
    with forker() as serve:
        for _ in range(KILLS):
            with serve(*options) as exchange:
                group = Sockets().join(exchange.addresses["mold"])
                for one in everyone:
                    one.connect(exchange)
                trade_until_killed(exchange, [*ouch, fix], everyone, random)
                hear_group(group, multicast)
        with serve(*options) as exchange:
            control, fix.resent = Control(exchange.addresses["control"]), set()
            told_before = set(fix.reports())
            afresh = [Follower(one.service, one.user) for one in (*ouch, feed, drop)]
            for one in everyone + afresh:
                one.connect(exchange)
            book = control.book("ZVZZT")  # It answers once all that was sent has been handled.
            fix.say("35=1|112=LAST")
            fix.read_until(lambda: fix.latest.get(112) == "LAST")
            counts = {(one.service, one.user): one.messages_sent for one in control.sessions()}
            for one in (*ouch, feed, drop, *afresh):
                one.read_until(lambda one=one: len(one.told) == counts[one.service, one.user])
    for one in everyone + afresh:
        one.socket.close()

    assert [one.told for one in afresh] == [one.told for one in (*ouch, feed, drop)]
    assert multicast
    assert multicast == {number: feed.told[number - 1] for number in multicast}
    assert told_before <= fix.resent
    for one in ouch:
        assert sorted(one.accepted()) == sorted(one.orders)
    entered = [f"F{number}" for number, one in enumerate(fix.sent) if one.startswith("35=D")]
    assert sorted(one[11] for one in fix.reports().values() if one[150] == "0") == sorted(entered)
    books = BookBuilder()
    trades = [books.apply(itch50.decode(message)) for message in feed.told]
    traded = sum(trade.shares for trade in trades if trade)
    assert 0 < 2 * traded == sum(one.filled() for one in (*ouch, fix))
    for built, kept in ((books["ZVZZT"].bids(), book.bids), (books["ZVZZT"].offers(), book.offers)):
        assert [(x.price, x.shares) for x in built] == [(x.price, x.shares) for x in kept]


def test_a_full_disk_stops_order_entry_and_loses_nothing_that_was_told(folder):
    trader, feed = Follower("ouch42"), Follower("itch")
    with forker() as serve:
        with serve("ci", "--journal", folder, file_limit=20_000) as exchange:
            control = Control(exchange.addresses["control"])
            for one in (trader, feed):
                one.connect(exchange)
            trader.read_until(lambda: trader.told)
            for sent in range(1, 200):
                trader.socket.sendall(framed(enter42(f"T{sent}")))
                while len(trader.told) <= sent and trader.read():
                    pass
                if len(trader.told) <= sent:
                    break
            trader.drain()
            assert 1 < sent == len(trader.told) < 199  # One message opened the day.
            with pytest.raises(ControlError, match=r"journal cannot be written.*too large"):
                control.orders()
            health = HTTPConnection(exchange.addresses["control"])
            with closing(health):
                health.request("GET", "/healthz")
                answer = health.getresponse()
                assert (answer.status, b"journal cannot be written" in answer.read()) == (503, True)
            late = Follower("ouch42")
            late.connect(exchange)
            with late.socket:
                assert late.socket.recv(4) == b"\0\2JS"
        feed.drain()
        assert sum(message[:1] == b"A" for message in feed.told) == sent - 1
        with serve("ci", "--journal", folder) as exchange:
            orders = Control(exchange.addresses["control"]).orders(limit=200)
    assert [order.id for order in orders] == [f"ABCD:T{number}" for number in range(1, sent)]
