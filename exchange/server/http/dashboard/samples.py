"""The dashboard's queries. They are the page's own, and no part of the control API."""

from collections.abc import Callable
from itertools import islice
from secrets import token_hex
from typing import Annotated, Any
from weakref import WeakKeyDictionary

from msgspec import Meta

from ....common.errors import InputError
from ....common.work import Work
from ....engine.prices import parse_price
from ....engine.times import MARKET_OPEN_NS
from ...day import Day
from .. import routes
from ..live_exchange import LiveExchange
from ..route import Query
from ..views import Missing, instrument_of
from . import auction, blotter, prints, why
from .instrument import Json, instruments, summary
from .ladder import ladder
from .notices import InstrumentFeed

MAX_LISTED = 100  # Symbols, and sessions.
_MAX_ACCOUNTS = 1000
_Number = Annotated[int, Meta(ge=0, lt=1 << 53)]
_Sequence = Annotated[int, Meta(ge=1, lt=1 << 53)]
_days: WeakKeyDictionary[Day, str] = WeakKeyDictionary()  # So that the page notices a reset.


class Frame(Query):
    symbol: str = ""
    find: str = ""
    account: str = ""
    hidden: bool = False
    depth: Annotated[int, Meta(ge=1, le=40)] = 10


class Window(Query):
    symbol: str
    first: _Sequence
    last: _Sequence


class Subject(Query):
    id: str = ""
    record: _Number = 0
    symbol: str = ""
    match: _Number = 0
    reference: _Number = 0
    price: str = "0"


def frame(exchange: LiveExchange, query: Frame) -> Work[Json]:
    core, find = exchange.core, query.find.upper()
    events = yield from blotter.recent_events(core, query.account)
    chosen = core.engine.stocks.get(query.symbol) or core.options.series.get(query.symbol)
    chosen = chosen or next(instruments(core), None)
    listed = (one for one in instruments(core) if find in one.listing.symbol)
    live = blotter.live_orders(core, query.account)
    connections = exchange.day.connections.open
    return {
        "day": _days.setdefault(exchange.day, token_hex(4)),
        "clock": routes.clock(exchange),
        "open_ns": MARKET_OPEN_NS,
        "close_ns": core.engine.market.settings.close_ns,
        "messages": chosen and InstrumentFeed(core, chosen).stream.flushed,
        "symbols": [summary(one) for one in islice(listed, MAX_LISTED)],
        "accounts": sorted({holder.account for holder in core.event_log.holders[:_MAX_ACCOUNTS]}),
        "venues": list(core.engine.market.venues),
        "strategies": list(core.engine.market.strategies),
        "chosen": chosen and summary(chosen),
        "book": chosen and ladder(core, chosen, query.depth, query.hidden, query.account, live),
        "auction": chosen and auction.auction(chosen),
        "orders": blotter.orders(core, live, events),
        "routes": blotter.routes(core, events),
        "connections": len(connections),
        "sessions": [
            (one.service, one.user, one.peer, *one.progress())
            for one in islice(connections, MAX_LISTED)
        ],
    }


def window(exchange: LiveExchange, query: Window) -> Work[Json]:
    core = exchange.core
    one = instrument_of(core, query.symbol)
    return (yield from prints.window(core, one, query.first, query.last))


def explanation(exchange: LiveExchange, query: Subject) -> Work[Json]:
    core = exchange.core
    if query.id:
        yield from core.history.catch_up()
        if (entry := core.history.find(query.id)) is None:
            raise Missing(f"there is no order {query.id!r}")
        return (yield from why.of_record(core, entry.event.number))
    if query.record:
        return (yield from why.of_record(core, query.record))
    one = instrument_of(core, query.symbol)
    if query.match:
        return (yield from why.of_trade(core, one, query.match, query.reference))
    if not query.reference:
        raise InputError("name an order by id, record, match or reference")
    try:
        at = parse_price(query.price)
    except ValueError as error:
        raise InputError(str(error)) from None
    return (yield from why.of_reference(core, one, query.reference, at))


SAMPLES: dict[str, tuple[Callable[[LiveExchange, Any], Work[Json]], type[Query]]] = {
    "frame": (frame, Frame),
    "window": (window, Window),
    "why": (explanation, Subject),
}
