"""Read-only views of the market as it stands: books, the next cross, routes and positions.

A long answer copies the figures in its first step, and is then put into words in slices.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from enum import Enum
from itertools import groupby
from operator import itemgetter

from bellcross.protocol import control as api

from ...audit.history import SCRIPT
from ...common.work import Work
from ...config.values import spelled, unknown
from ...core.core import Core
from ...engine.depth import DepthLevel, depth_of
from ...engine.equities.crosses import calculation
from ...engine.equities.crosses.depth import exceeds, first_left_out
from ...engine.equities.stock import Stock
from ...engine.events import SystemEvent
from ...engine.listing import Listing
from ...engine.options.admission import SHARES_PER_CONTRACT
from ...engine.options.listing import SeriesListing
from ...engine.options.series import Series
from ...engine.order import Order
from ...engine.prices import MAX_PRICE, format_price
from ...engine.route import Route
from ...engine.side import BUY, SELL
from ...engine.terms import Cross
from ...engine.times import format_time
from ...gateway.terms import Trace
from ...gateway.translator import Translator
from ...scenario.cross_explanation import explain, explain_outline
from ...scenario.expectations import national_best
from ...scenario.ledger import record_in

MAX_QUEUE = 100  # The orders listed at one price, besides the account's own.
MAX_CROSS_BOOK = 4000  # Book entries. The cross of a larger book is only outlined.
OUTLINE_DEPTH = 1000  # The entries of each side that an outline reads at least.


class Missing(Exception):
    """The error for a symbol or an order that does not exist."""


def money(amount: int) -> Decimal:
    return Decimal(format_price(amount))


def price(amount: int) -> Decimal | None:
    return money(amount) if amount else None


def instrument_of(core: Core, name: str) -> Stock | Series:
    found = core.engine.stocks.get(name.upper()) or core.options.series.get(name.upper())
    if found is None:
        raise Missing(unknown("symbol", name, [*core.engine.stocks, *core.options.series]))
    return found


def stock_of(core: Core, name: str) -> Stock:
    found = instrument_of(core, name)
    if isinstance(found, Series):
        raise Missing(f"this is only for a stock, and {found.listing.symbol} is an options series")
    return found


def trace_of(core: Core, order: Order) -> Trace | None:
    """Returns an order's place in the event log, or None if no account or script entered it."""
    if (record := record_in(order.ticket)) and core.script_runner:
        return core.script_runner.sender.recorder.traces.get(record.terms.id)
    return order.ticket if isinstance(order.ticket, Trace) else None


def _id(core: Core, ticket: object) -> str | None:
    """Returns the ID of a ticket's order, or None if no account or script entered it."""
    if record := record_in(ticket):
        return record.terms.id
    return core.history.entry(ticket.first).id if isinstance(ticket, Trace) else None


def _translators(core: Core, account: str) -> list[Translator]:
    return [one for (_, name), one in core.accounts.items() if account.upper() in ("", name)]


def open_orders(core: Core, account: str, most: int) -> dict[Order, Trace] | None:
    """Returns one account's open orders, or everyone's. None if there may be over `most`."""
    owners = _translators(core, account)
    scripted = core.script_runner and (not account or account.startswith(SCRIPT))
    recorder = core.script_runner.sender.recorder if core.script_runner and scripted else None
    if sum(one.open_count for one in owners) + len(recorder.open if recorder else ()) > most:
        return None
    orders = [order for one in owners for order in one.live_orders()]
    if recorder:
        orders += [o for o in recorder.orders() if account in ("", recorder.holder_of(o).account)]
    return {order: trace for order in orders if (trace := trace_of(core, order))}


def symbols(instruments: Iterable[Stock | Series]) -> Iterator[api.Symbol]:
    for listing, state, last, *nbbo in [_top(one) for one in instruments]:
        close = price(listing.previous_close)
        yield api.Symbol(listing.symbol, spelled(state.name), close, price(last), _quote(*nbbo))


def _top(one: Stock | Series) -> tuple[Listing | SeriesListing, Enum, int, int, int, int, int]:
    if isinstance(one, Series):
        bids, offers = national_best(one, one.buy).shares, national_best(one, one.sell).shares
        last = one.last_price
    else:
        bids, offers, last = one.buy.national_shares, one.sell.national_shares, one.last_sale
    return one.listing, one.state, last, one.buy.national, bids, one.sell.national, offers


def _quote(bid: int, bid_shares: int, offer: int, offer_shares: int) -> api.Quote:
    return api.Quote(price(bid), bid_shares, price(offer), offer_shares)


def book(
    core: Core, stock: Stock | Series, depth: int, account: str, hidden: bool
) -> Work[api.Book]:
    ports = {one.account.port.number for one in _translators(core, account)} if account else set()
    ports |= core.script_runner.sender.ports_of(account) if core.script_runner else set()
    if isinstance(stock, Series):
        sides, quotes = (stock.buy.book, stock.sell.book), stock.quotes
    else:
        sides, quotes = (stock.bids, stock.offers), stock.away_quotes
    buys, sells = (depth_of(side, depth, hidden, ports, MAX_QUEUE) for side in sides)
    away = {}
    for venue, quote in quotes.items():
        bid, offer = quote.side(BUY), quote.side(SELL)
        away[venue] = _quote(bid.price, bid.shares, offer.price, offer.shares)
    (top,) = symbols([stock])
    bids = yield from _levels(core, buys)
    offers = yield from _levels(core, sells)
    return api.Book(
        top.symbol, top.state, top.previous_close, top.last_sale, top.nbbo, bids, offers, away
    )


def _levels(core: Core, copied: list[DepthLevel]) -> Work[list[api.Level]]:
    levels = []
    for one in copied:
        level = api.Level(money(one.price), one.shares, one.hidden_shares, one.own_shares, [])
        places = zip(one.sizes, one.hidden, one.references, one.own, strict=True)
        for shares, hidden, reference, ticket in places:
            level.orders.append(api.Resting(shares, hidden, reference, _id(core, ticket)))
            yield
        levels.append(level)
    return levels


def next_cross(stock: Stock) -> Cross:
    """Returns the Halt Cross in a halt, and otherwise the next of the open and the close."""
    before_open = stock.market.phase < SystemEvent.START_OF_MARKET_HOURS
    return Cross.HALT if stock.halt else Cross.OPENING if before_open else Cross.CLOSING


def cross(stock: Stock) -> Work[api.Cross]:
    """Returns what the next cross would do now."""
    kind = next_cross(stock)
    if exceeds(stock, MAX_CROSS_BOOK):
        outcome = calculation.outline(stock, kind, OUTLINE_DEPTH)
        low = first_left_out(stock.bids, outcome.buys)
        high = first_left_out(stock.offers, outcome.sells)
        rungs = [one for one in outcome.candidates if low < one.price < (high or MAX_PRICE + 1)]
        timeline = explain_outline(outcome, low, high)
    else:
        outcome = calculation.calculate(stock, kind)
        rungs, timeline = outcome.candidates, explain(outcome)
    ladder, lines = [], []
    for one in rungs:
        ladder.append(api.Rung(money(one.price), one.buys, one.sells, one.volume, one.imbalance))
        yield
    for line in timeline:
        lines.append(line)
        yield
    return api.Cross(
        stock.listing.symbol, spelled(kind.name), price(outcome.price), outcome.shares,
        outcome.imbalance, ladder, lines,
    )  # fmt: skip


def routes(core: Core) -> Iterator[api.Route]:
    flying = [
        (route, route.order, route.order.ticket, route.shares)
        for route in core.engine.market.routes
        if isinstance(route, Route)
    ]
    for route, order, ticket, shares in flying:
        id = _id(core, ticket) or f"#{order.reference}"
        venue, due = route.quote.venue.name, format_time(route.due_ns)
        yield api.Route(id, order.symbol, order.side.name, venue, shares, price(route.limit), due)


def positions(core: Core, account: str) -> Iterator[api.Position]:
    """Yields one position for each account and symbol, summed over protocols."""
    copied: dict[str, list[tuple[str, int, int, int, int]]] = defaultdict(list)
    for number in core.history.holders(account):
        holder = core.event_log.holders[number - 1]
        copied[holder.account] += [
            (name, one.bought, one.sold, one.cash, one.fees)
            for name, one in holder.positions.items()
        ]
    for owner in sorted(copied):
        for name, parts in groupby(sorted(copied.pop(owner)), itemgetter(0)):
            bought, sold, cash, fees = map(sum, zip(*(part[1:] for part in parts), strict=True))
            cash *= SHARES_PER_CONTRACT if name in core.options.series else 1
            yield api.Position(owner, name, bought - sold, bought, sold, money(cash), money(fees))
