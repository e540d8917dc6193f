"""A client that builds books from a feed, and the check of them against the exchange's own."""

import asyncio

from bellcross.clients import BookBuilder
from tests.soak.findings import require
from tests.soak.server import PATIENCE_S

_POLL_S = 0.02


class Subscriber:
    def __init__(self, name, channel, feed):
        self.name = name
        self.channel = channel
        self.feed = feed
        self.books = BookBuilder()
        self.volume = 0
        self.task = None

    def read(self):
        self.task = asyncio.create_task(self._read())

    async def _read(self):
        async for message in self.feed:
            if trade := self.books.apply(message):
                self.volume += trade.shares

    async def reach(self, sequence):
        quiet = 0
        while (before := self.feed.sequence) < sequence:
            done, _ = await asyncio.wait([self.task], timeout=_POLL_S)
            require(not done, done and f"{self.name} stopped: {self.task.exception()!r}")
            quiet = quiet + 1 if self.feed.sequence == before else 0
            require(quiet * _POLL_S < PATIENCE_S, f"{self.name} is stuck at {before:,}")

    def compare(self, theirs):
        """Every level, and each queue as far as the API lists it. Gives the orders compared."""
        require(not self.books.unknown, f"{self.name} heard of orders that were never added")
        book, compared = self.books[theirs.symbol], 0
        for side, ours, levels in (
            ("buy", book.bids(), theirs.bids),
            ("sell", book.offers(), theirs.offers),
        ):
            wrong = f"{self.name} differs from the exchange in {theirs.symbol}'s {side}"
            require(ours == [(one.price, one.shares) for one in levels], f"{wrong} levels")
            orders = book.orders(side)
            for level in levels:
                queue = [(one.reference, one.shares) for one in orders if one.price == level.price]
                listed = [(one.reference, one.shares) for one in level.orders]
                require(queue[: len(listed)] == listed, f"{wrong} queue at {level.price}")
                compared += len(listed)
        return compared

    async def close(self):
        if self.task:
            self.task.cancel()
            await asyncio.gather(self.task, return_exceptions=True)
        await self.feed.close()
