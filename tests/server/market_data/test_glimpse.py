import asyncio

import pytest

from bellcross.clients import BookBuilder, Feed
from bellcross.exchange.feeds.itch_snapshot import Snapshot
from bellcross.protocol import itch50, soup
from tests.gateway.flow import random_flow
from tests.gateway.harness import TEN, config, enter42, framed, payloads, replace42
from tests.protocol.real_data import itch_records


def queues(messages):
    books = BookBuilder()
    for message in messages:
        books.apply(message)
    assert books.unknown == 0
    found = {s: book.orders("buy") + book.orders("sell") for s, book in books.books.items()}
    return {symbol: orders for symbol, orders in found.items() if orders}


def published(exchange):
    stream = exchange.core.feeds["itch"]
    return [itch50.decode(data) for data in payloads(stream.read(0, stream.size))]


async def test_what_a_snapshot_holds(serve, sockets):
    exchange = await serve(config("market-maker = true\n[symbols.MSFT]"))
    trader = await sockets.login(exchange)
    await trader.send(
        enter42("a", shares=300, display="A"), enter42("b", shares=200), enter42("c", display="N"),
        replace42("a", "d", 400, display="A"), enter42("e", "S", 50),
    )  # fmt: skip
    await trader.reports(8)
    exchange.core.engine.halt("MSFT")
    exchange.core.flush()
    for _ in range(2):
        link = await sockets.login(exchange, service="glimpse")
        assert link.answer.sequence_number.strip() == "1"
        found = []
        while (data := (await link.packet()).payload)[:1] != b"G":
            found.append(itch50.decode(data))
        assert data == b"G%20d" % (len(published(exchange)) + 1)
        assert "".join(m.TYPE for m in found).replace("Y", "") == "SSSRRRHHHAF"
        assert {m.stock: m.trading_state for m in found if m.TYPE == "H"} == {
            "ZVZZT": "T", "AAPL": "T", "MSFT": "H",
        }  # fmt: skip
        assert [(m.shares, m.price) for m in found[-2:]] == [(150, TEN), (400, TEN)]
        assert found[-1].attribution == "ABCD"
    assert await link.packet(heartbeats=True) == soup.ServerHeartbeat()


@pytest.mark.parametrize(("seed", "multicast"), [(1, False), (2, True)])
async def test_joiners_meet_the_live_feed_with_no_gap_or_repeat(serve, sockets, seed, multicast):
    exchange = await serve()
    at, trader = exchange.addresses, await sockets.login(exchange)

    async def follow():
        if multicast:
            opening = Feed.multicast(at["mold"], at["rerequest"], glimpse=at["glimpse"])
        else:
            opening = Feed.tcp(at["itch"], glimpse=at["glimpse"])
        heard = []
        async with opening as feed:
            async for message in feed:
                heard.append((feed.sequence, message))
                if getattr(message, "side", "") and message.stock == "MSFT":
                    break
        return heard

    joiners, flow = [], random_flow(seed, 2400)
    for start in range(0, len(flow), 20):
        await trader.send(*flow[start : start + 20])
        await asyncio.sleep(0)
        if start % 600 == 300:
            joiners.append(asyncio.create_task(follow()))
    (await sockets.login(exchange, service="glimpse")).socket.close()  # It must harm no other.
    await trader.send(enter42("last", stock="MSFT", price=400 * 10_000))
    results, day = await asyncio.gather(*joiners), published(exchange)
    joined = set()
    for heard in results:
        size = [sequence for sequence, _ in heard].count(0) + 1
        last, messages = heard[size - 1][0], [message for _, message in heard]
        assert queues(messages[:size]) == queues(day[:last])
        assert heard[size:] == list(enumerate(day, 1))[last:]
        assert queues(messages) == queues(day)
        joined.add(last)
    assert len(joined) > 2


def test_a_real_day_leaves_its_215_orders(data):
    day = list(itch_records(data / "itch/aapl-20200130-first10k.itch50"))
    packets, snapshot = framed(*day), Snapshot()
    while snapshot.size < len(packets):
        snapshot.apply(packets[snapshot.size : snapshot.size + 1000])
    left = queues(map(itch50.decode, snapshot.messages()))
    assert (snapshot.count, len(left["AAPL"])) == (10_000, 215)
    assert left == queues(map(itch50.decode, day))
