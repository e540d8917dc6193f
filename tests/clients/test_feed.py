import asyncio

import pytest

from bellcross.clients import Disconnected, Feed, GapError
from bellcross.protocol import itch50, quotes
from tests.clients.mocks import MoldServer, SoupServer

MESSAGES = [itch50.OrderDelete(1, 0, number, number) for number in range(1, 501)]


@pytest.fixture
async def group():
    async with MoldServer([itch50.encode(message) for message in MESSAGES]) as server:
        yield server


async def test_late_joiners_get_the_whole_day_despite_loss_and_damage(group):
    async with Feed.multicast(*group.addresses) as one, Feed.multicast(*group.addresses) as two:
        for datagram in group.packet(300, 5), b"junk", group.packet(200, 5), group.packet(200, 9):
            group.publish(datagram)
        group.end()
        for feed in one, two:
            assert [(feed.sequence, m) async for m in feed] == list(enumerate(MESSAGES, 1))


async def test_sequence_zero_is_only_what_is_new_and_a_timeout_loses_nothing(group):
    async with Feed.multicast(*group.addresses, sequence=0) as feed:
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(anext(feed), 0.01)
        group.publish(group.packet(300, 1))
        group.publish(group.packet(1, 1, "NEXT"))
        assert (await anext(feed), feed.sequence) == (MESSAGES[299], 300)
        with pytest.raises(GapError, match="session changed"):
            await anext(feed)


async def test_a_gap_that_cannot_be_mended_is_an_error(group):
    group.mute = True
    async with Feed.multicast(*group.addresses, timeout=0.2) as feed:
        group.publish(group.packet(3, 1))
        with pytest.raises(GapError, match=r"message 1 was lost.*re-request server"):
            await anext(feed)


async def test_silence_says_what_to_check(group):
    async with Feed.multicast(*group.addresses, timeout=0.05) as feed:
        with pytest.raises(Disconnected, match=r"heard nothing.*use the TCP feed"):
            await anext(feed)


async def test_closing_ends_a_waiting_reader(group):
    feed = await Feed.multicast(*group.addresses)
    reader = asyncio.create_task(anext(feed, "ended"))
    await asyncio.sleep(0)
    await feed.close()
    assert await reader == "ended"


async def test_tcp_resumes_with_no_gap_or_repeat_and_skips_unknown_types():
    async with SoupServer() as server, Feed.tcp(server.address) as feed:
        server.say(*MESSAGES[:2], b"?new")
        server.write(b"\0\x14Shalf a packet")
        server.drop()
        server.say(*MESSAGES[2:])
        assert [await anext(feed) for _ in MESSAGES] == MESSAGES
        server.end()
        assert [message async for message in feed] == []
        assert (feed.sequence, feed.skipped, server.logins) == (501, 1, [("", 1), ("DAY", 4)])


async def test_the_quote_channel():
    quote = quotes.AwayQuote(1, 0, 5, "AAPL", "ARCA", 2000000, 100, 0, 0)
    async with SoupServer() as server, Feed.tcp(server.address, channel="quotes") as feed:
        server.say(quote)
        assert await anext(feed) == quote
