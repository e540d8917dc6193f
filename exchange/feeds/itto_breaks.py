"""ITTO's Broken Trade, made from the stored print of the trade."""

from collections.abc import Iterator

from bellcross.protocol import itto

from ..common.stream import Stream


def find_print(feed: Stream, match: int, cross_numbers: dict[int, int | None]) -> Iterator[None]:
    """Puts the match's cross number in `cross_numbers`, in steps. None if it was not printed."""
    if match in cross_numbers:
        return
    for data in _newest_first(feed, match.to_bytes(4)):
        told = itto.decode(data) if data else None
        if isinstance(told, itto.PRINTS) and told.match_number == match:
            cross_numbers[match] = told.cross_number
            return
        yield None
    cross_numbers[match] = None


def _newest_first(feed: Stream, needle: bytes) -> Iterator[bytes]:
    """Yields messages that may hold `needle`, and all unflushed. An empty one is a pause."""
    flushed = feed.flushed
    for number in range(feed.written, flushed, -1):
        yield b"" if number in feed.raw else feed.message(number)
    for found in feed.scan(needle, 1, flushed):
        yield b"" if found is None else found[1]


def tell_feed(now_ns: int, feed: Stream, match: int, cross_numbers: dict[int, int | None]) -> None:
    for _ in find_print(feed, match, cross_numbers):
        pass
    cross_number = cross_numbers.pop(match)
    if cross_number is not None:
        feed.append(itto.encode(itto.BrokenTrade(0, now_ns, cross_number, match)))
