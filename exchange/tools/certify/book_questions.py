"""Makes a feed's messages, and asks the handler what they did to its book.

A feed carries nothing back that shows the book, so answers come as lines on a port of their own.
"""

import asyncio
from collections import deque
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from .examiner import Examiner, Failed
from .market import Market
from .tap import listen

_MAX_LINE = 64
_MAX_CONNECTIONS = 32


class Level(NamedTuple):
    """A price level, as the messages from `first` to `last` leave it."""

    price: Decimal
    shares: int
    first: int
    last: int


class BookQuestions:
    def __init__(self, examiner: Examiner, market: Market, feed: str) -> None:
        self.stream = market.exchange.core.feeds[feed]
        self.address = ""
        self._examiner = examiner
        self._market = market
        self._lines: deque[str] = deque()
        self._readers: dict[asyncio.StreamWriter, asyncio.Task[None]] = {}
        self._server: asyncio.Server | None = None
        market.open()

    async def open(self, host: str, port: int) -> None:
        self._server, self.address = await listen(self._accept, host, port)

    async def close(self) -> None:
        if self._server:
            self._server.close()
        for writer in self._readers:
            writer.close()
        await asyncio.gather(*self._readers.values())

    def _accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if len(self._readers) >= _MAX_CONNECTIONS:
            writer.close()
            return
        task = self._readers[writer] = asyncio.create_task(self._read(reader, writer))
        task.add_done_callback(lambda _: self._readers.pop(writer))

    async def _read(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            try:
                while (line := await reader.readline()) and self._examiner.admits_message():
                    if len(line) > _MAX_LINE:
                        raise ValueError
                    if text := line.decode("latin-1").strip():
                        self._examiner.transcript.append(f"answered: {text!a}")
                        self._lines.append(text)
                        self._examiner.wake()
            except ValueError:  # The reader raises it too, at its own limit.
                self._examiner.fail(f"an answer is longer than {_MAX_LINE} bytes")
        writer.close()

    async def answer(self, what: str) -> str:
        await self._examiner.until(lambda: self._lines, f"{what} at {self.address}")
        return self._lines.popleft()

    def build_level(self, orders: int = 4, onto: Level | None = None) -> Level:
        """Adds orders to a level, or to a new one, and cancels part of each in turn.

        So a message that is lost, or a cancel that is repeated or comes early, changes the total.
        """
        market, random = self._market, self._examiner.random
        price, total = (onto.price, onto.shares) if onto else (market.next_price(), 0)
        first = self.stream.count + 1
        for _ in range(orders):
            left = random.randrange(500, 900)
            order = market.order("buy", left + random.randrange(1, 100), price)
            market.play(f"cancel {order} leave={left}")
            total += left
        return Level(price, total, first, self.stream.count)

    async def ask(self, level: Level) -> None:
        market = self._market
        self._lines.clear()
        self._examiner.ask(
            "answer",
            f"Once you have handled message {level.last}, send a line to {self.address} with the"
            f" number of {market.unit} bid for {market.symbol} at {level.price}.",
            address=self.address, sequence=level.last, symbol=market.symbol, price=str(level.price),
        )  # fmt: skip
        if (answer := await self.answer("the answer")) != str(level.shares):
            raise Failed(
                f"{level.shares} {market.unit} are bid at {level.price}, but the answer is"
                f" {answer!a}"
            )
        self._examiner.notes.append(f"the book was right: {level.shares} at {level.price}")
