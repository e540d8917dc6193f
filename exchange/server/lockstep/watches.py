"""The events at which a step can stop. Each counts when it is sent, so after any latency."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from typing import Protocol

from bellcross.protocol.fix.fields import parse

from ...audit import event_log
from ...audit.history import event_of, execution
from ...common.stream import BLOCK_MESSAGES, Stream
from ...core.core import Core
from ...engine.equities.stock import Stock
from ...engine.options.series import Series
from ...feeds.itch_codes import is_trade
from ...gateway.fix.port import SESSION_TYPES, FixPort
from ...gateway.translator import Translator

BOOK_TYPES = b"AFECXDU"
_MARKET_WIDE = bytes(2)  # As a stock locate.


class Watch(Protocol):
    def happened(self) -> bool:
        """Whether the event was sent since the last call. The core must have been flushed."""


class _NewMessages:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._seen = stream.count

    def read(self) -> Iterator[bytes]:
        first, last = self._seen + 1, self._stream.count
        self._seen = last
        for start in range(first, last + 1, BLOCK_MESSAGES):
            yield from self._stream.messages(start, min(start + BLOCK_MESSAGES - 1, last))


class FeedWatch:
    """Messages of some types on a feed with ITCH's header, about one stock or any."""

    def __init__(self, feed: Stream, types: bytes, stock: Stock | None) -> None:
        self._new = _NewMessages(feed)
        self._types = types
        self._locates = (stock.listing.locate.to_bytes(2), _MARKET_WIDE) if stock else (b"",)

    def happened(self) -> bool:
        return any(
            one[0] in self._types and one.startswith(self._locates, 1) and self._counts(one)
            for one in self._new.read()
        )

    def _counts(self, message: bytes) -> bool:
        return True


class TradeWatch(FeedWatch):
    def _counts(self, message: bytes) -> bool:
        return is_trade(message)


class BboWatch:
    """Nasdaq's best displayed prices and their sizes.

    The book is ahead of a delayed feed, so each change waits for its place in the feed. What
    came before the watch is unknown, and counts as one change if it touched the book.
    """

    def __init__(self, symbol: Stock | Series, feed: Stream) -> None:
        self._books = symbol.buy.book, symbol.sell.book
        self._feed = feed
        self._bbo = self._read()
        self._unsent: deque[int] = deque()
        locate = symbol.listing.locate.to_bytes(2) if isinstance(symbol, Stock) else b""
        for number, message in feed.search(locate, feed.count + 1, feed.flushed):
            if not locate or (message[0] in BOOK_TYPES and message.startswith(locate, 1)):
                self._unsent.append(number)
                break

    def happened(self) -> bool:
        if (bbo := self._read()) != self._bbo:
            self._bbo = bbo
            self._unsent.append(self._feed.written)
        return _take_sent(self._unsent, self._feed.count)

    def _read(self) -> list[tuple[int, int] | None]:
        levels = [book.best_shown() for book in self._books]
        return [None if level is None else (level.price, level.shown) for level in levels]


class ReportWatch:
    """Any message to an account, but those that only keep a FIX session going."""

    def __init__(self, ports: list[Translator]) -> None:
        self._new = [(_NewMessages(port.stream), isinstance(port, FixPort)) for port in ports]

    def happened(self) -> bool:
        return any(
            not is_fix or (message and parse(message).type not in SESSION_TYPES)
            for new, is_fix in self._new
            for message in new.read()
        )


class FillWatch:
    """An account's executions. The event log numbers each one's report, whatever the protocol."""

    def __init__(self, core: Core, name: str) -> None:
        self._log = log = core.event_log
        self._ports = {
            int(one.number): (core.accounts[one.protocol, name], deque[int]())
            for one in log.holders
            if one.account == name and (one.protocol, name) in core.accounts
        }
        self._seen = log.stream.written
        for port, _ in self._ports.values():
            if core.latencies and (left_ns := core.latencies.in_flight_since(port.reports)):
                numbers = range(1, self._seen + 1)  # An earlier fill may be on its way.
                self._seen = bisect_left(numbers, left_ns, key=lambda n: core.history.at(n).time_ns)

    def happened(self) -> bool:
        stream = self._log.stream
        if self._seen < stream.written:
            self._log.store.flush()
            first, self._seen = self._seen + 1, stream.count
            for holder, (_, unsent) in self._ports.items():
                needle = bytes([event_log.EXECUTED]) + holder.to_bytes(4)
                for found in reversed(list(stream.search(needle, first, stream.count))):
                    event = event_of(*found)
                    if (event.kind, event.holder) == (event_log.EXECUTED, holder):
                        unsent.append(execution(event).receipt)
        return sum(_take_sent(unsent, _sent(port)) for port, unsent in self._ports.values()) > 0


def _sent(port: Translator) -> int:
    """How many of `port.reports` have been sent."""
    return port.reports.written - len(port.held) if isinstance(port, FixPort) else port.stream.count


def _take_sent(unsent: deque[int], sent: int) -> bool:
    """Takes out the numbers up to `sent`, and says whether there was one."""
    before = len(unsent)
    while unsent and unsent[0] <= sent:
        unsent.popleft()
    return len(unsent) < before
