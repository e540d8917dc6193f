"""A broken options trade, made from the stored messages that reported it."""

from collections.abc import Iterator
from dataclasses import replace

from bellcross.protocol import itto, otto

from ..common.stream import Stream
from ..engine.trade_break import BrokenFill
from .broken_trade import send
from .otto.translator import Otto
from .translator import Translator


def tell_owner(now_ns: int, owner: Translator, fill: BrokenFill) -> None:
    """OTTO repeats the fill's Trade Details, if it had them. Options FIX has no trade breaks."""
    stream = owner.stream
    wanted = isinstance(owner, Otto) and b"T" in owner.notices.subscribed
    if wanted and fill.execution < stream.written:
        told = otto.outbound.decode(stream.message(fill.execution + 1))
        if isinstance(told, otto.TradeDetails) and told.trans_type == "A":
            bust = replace(told, timestamp=now_ns, trans_type="B", event_source="B")
            send(stream, otto.outbound.encode(bust))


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
    """Empty where a search may pause. A script's own print is not yet flushed."""
    flushed = feed.count
    for number in range(feed.written, flushed, -1):
        yield feed.message(number)
    for found in feed.scan(needle, 1, flushed):
        yield b"" if found is None else found[1]


def tell_feed(now_ns: int, feed: Stream, match: int, cross_numbers: dict[int, int | None]) -> None:
    for _ in find_print(feed, match, cross_numbers):
        pass
    cross_number = cross_numbers.pop(match)
    if cross_number is not None:
        send(feed, itto.encode(itto.BrokenTrade(0, now_ns, cross_number, match)))
