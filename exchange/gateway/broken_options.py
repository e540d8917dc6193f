"""A broken options trade, made from the stored messages that reported it."""

from dataclasses import replace

from exchange.engine.trade_break import BrokenFill
from exchange.gateway.broken_trade import send
from exchange.gateway.otto import Otto
from exchange.gateway.translator import Translator
from exchange.stream import Stream
from protocol import itto, otto


def tell_owner(now_ns: int, owner: Translator, fill: BrokenFill) -> None:
    """OTTO repeats the fill's Trade Details, if it had them. Options FIX has no trade breaks."""
    stream = owner.stream
    wanted = isinstance(owner, Otto) and b"T" in owner.notices.subscribed
    if wanted and fill.execution < stream.written:
        told = otto.outbound.decode(stream.message(fill.execution + 1))
        if isinstance(told, otto.TradeDetails) and told.trans_type == "A":
            bust = replace(told, timestamp=now_ns, trans_type="B", event_source="B")
            send(stream, otto.outbound.encode(bust))


def tell_feed(now_ns: int, feed: Stream, match: int) -> None:
    """The print has the cross number. It may be this script's own, and so not yet flushed."""
    unflushed = (feed.message(number) for number in range(feed.written, feed.count, -1))
    flushed = (data for _, data in feed.search(match.to_bytes(4), 1, feed.count))
    for told in (itto.decode(data) for some in (flushed, unflushed) for data in some):
        if isinstance(told, itto.PRINTS) and told.match_number == match:
            send(feed, itto.encode(itto.BrokenTrade(0, now_ns, told.cross_number, match)))
            return
