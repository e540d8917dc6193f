"""A Feed on two lines takes each message from either, and asks only for what both have lost."""

import asyncio
import socket
from contextlib import AsyncExitStack

import pytest

from bellcross.clients import Disconnected, Feed, OuchClient
from bellcross.clients.transport import arbiter
from bellcross.protocol import itch50, mold
from tests.clients.mocks import MoldServer

MESSAGES = [itch50.codec.encode(itch50.OrderDelete(1, 0, 0, n)) for n in range(1, 9)]


class Line(MoldServer):
    def __init__(self):
        super().__init__(MESSAGES)
        self.asked = []

    def send(self, *numbers):
        for number in numbers:
            self.publish(self.packet(number, 1))

    def datagram_received(self, data, address):
        request = mold.upstream.decode(data)
        self.asked.append((request.sequence_number, request.message_count))
        super().datagram_received(data, address)


@pytest.fixture
async def lines():
    async with AsyncExitStack() as stack:
        yield [await stack.enter_async_context(Line()) for _ in "ab"]


async def numbers(feed, count):
    return [MESSAGES.index(itch50.codec.encode(await anext(feed))) + 1 for _ in range(count)]


@pytest.mark.parametrize(
    ("on_a", "on_b", "asked"),
    [
        ([1, 3, 5, 7, 8], [2, 4, 6, 8], set()),
        ([1, 2, 6, 8], [1, 5, 7, 8], {(3, 2)}),
        ([2, 4, 8], [2, 5, 6, 8], {(1, 1), (3, 1), (7, 1)}),
    ],
)
async def test_only_what_both_lost_is_asked_for(lines, monkeypatch, on_a, on_b, asked):
    monkeypatch.setattr(arbiter, "WAIT_S", 1000)
    a, b = lines
    async with Feed.multicast([a.addresses[0], b.addresses[0]], a.addresses[1]) as feed:
        reading = asyncio.create_task(numbers(feed, 8))
        a.send(*on_a)
        for _ in range(50):  # The feed sees all of A's gaps before B says anything.
            await asyncio.sleep(0)
        b.send(*on_b)
        assert await reading == [1, 2, 3, 4, 5, 6, 7, 8]
    assert set(a.asked) == asked


async def test_a_dead_line_and_a_dead_rerequest_server_are_passed_over(lines):
    a, b = lines
    a.mute = True
    async with Feed.multicast(*zip(a.addresses, b.addresses, strict=True)) as feed:
        b.send(1, 4, 8)
        assert await numbers(feed, 8) == [1, 2, 3, 4, 5, 6, 7, 8]
    assert a.asked


def test_the_waits_for_a_dead_line_do_not_add_up():
    judge = arbiter.Arbiter(2)
    seen = [(10, 0.0), (20, 0.05), (20, 0.11), (20, 0.16)]
    assert [judge.lost_before(*each) for each in seen] == [0, 0, 10, 20]


async def test_a_unicast_address_has_one_listener(lines):
    a, _ = lines
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    async with Feed.multicast(f"127.0.0.1:{port}", a.addresses[1]) as feed:
        a.transport.sendto(a.packet(3, 1), ("127.0.0.1", port))
        assert await numbers(feed, 3) == [1, 2, 3]
        with pytest.raises(Disconnected, match="in use"):
            await Feed.multicast(f"127.0.0.1:{port}", a.addresses[1])


@pytest.mark.parametrize("connect", [Feed.multicast, Feed.tcp, OuchClient.connect])
def test_bad_addresses_are_refused_at_once(connect):
    with pytest.raises(ValueError, match="empty"):
        connect([])
    with pytest.raises(ValueError, match="'15100' is not an address"):
        connect("127.0.0.1:15000,15100")
