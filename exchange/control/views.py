"""The market as it stands: books, the would-be cross, routes and positions. Nothing is changed."""

from collections import defaultdict
from decimal import Decimal

from exchange.control.history import SCRIPT
from exchange.core import Core
from exchange.engine.book import BookSide
from exchange.engine.equities.crosses import calculation
from exchange.engine.equities.stock import Stock
from exchange.engine.events import SystemEvent
from exchange.engine.options.admission import SHARES_PER_CONTRACT
from exchange.engine.options.series import Series, SeriesSide
from exchange.engine.order import Order
from exchange.engine.prices import format_price
from exchange.engine.route import Route
from exchange.engine.side import BUY, SELL
from exchange.engine.terms import Cross
from exchange.engine.times import format_time
from exchange.gateway.positions import Position
from exchange.gateway.terms import Trace
from exchange.scenario.cross_story import explain
from exchange.scenario.ledger import Record, id_of
from exchange.scenario.values import spelled, unknown
from protocol import control as api

MAX_QUEUE = 100  # The orders listed at one price, besides the account's own.


class Missing(Exception):
    """There is no such symbol or order."""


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
    """None for an order that neither an account nor a script entered."""
    if isinstance(order.ticket, Record) and core.stage:
        return core.stage.desk.recorder.traces.get(order.ticket.terms.id)
    return order.ticket if isinstance(order.ticket, Trace) else None


def open_orders(core: Core, account: str) -> dict[Order, Trace]:
    """One account's, or with no name everyone's."""
    orders = [
        order
        for (_, name), translator in core.accounts.items()
        if account.upper() in ("", name)
        for order in translator.live.values()
    ]
    if core.stage and (not account or account.startswith(SCRIPT)):
        recorder = core.stage.desk.recorder
        orders += [o for o in recorder.orders() if account in ("", recorder.holder_of(o).account)]
    return {order: trace for order in orders if (trace := trace_of(core, order))}


def symbol(stock: Stock | Series) -> api.Symbol:
    if isinstance(stock, Series):
        bids, offers = _contracts(stock, stock.buy), _contracts(stock, stock.sell)
        last = stock.last_price
    else:
        bids, offers, last = stock.buy.national_shares, stock.sell.national_shares, stock.last_sale
    nbbo = _quote(stock.buy.national, bids, stock.sell.national, offers)
    close = price(stock.listing.previous_close)
    return api.Symbol(stock.listing.symbol, spelled(stock.state.name), close, price(last), nbbo)


def _contracts(series: Series, own: SeriesSide) -> int:
    """At its side of the NBBO."""
    away = [one.side(own.side) for one in series.quotes.values() if one.venue.protected]
    level, best = own.book.best_shown(), own.national
    here = level.shown if level is not None and level.price == best else 0
    return here + sum(one.shares for one in away if one.price == best)


def _quote(bid: int, bid_shares: int, offer: int, offer_shares: int) -> api.Quote:
    return api.Quote(price(bid), bid_shares, price(offer), offer_shares)


def book(core: Core, stock: Stock | Series, depth: int, account: str, hidden: bool) -> api.Book:
    own = open_orders(core, account) if account else {}
    if isinstance(stock, Series):
        sides, quotes = (stock.buy.book, stock.sell.book), stock.quotes
    else:
        sides, quotes = (stock.bids, stock.offers), stock.away
    bids, offers = (_levels(core, side, depth, own, hidden) for side in sides)
    away = {}
    for venue, quote in quotes.items():
        bid, offer = quote.side(BUY), quote.side(SELL)
        away[venue] = _quote(bid.price, bid.shares, offer.price, offer.shares)
    top = symbol(stock)
    return api.Book(
        top.symbol, top.state, top.previous_close, top.last_sale, top.nbbo, bids, offers, away
    )


def _levels(
    core: Core, side: BookSide, depth: int, own: dict[Order, Trace], hidden: bool
) -> list[api.Level]:
    """A displayed piece is listed at its shown price, which may be worse than where it queues."""
    levels: dict[int, api.Level] = {}
    piece, passed, ranked = side.first(), 0, 0
    while piece is not None:
        if piece.ranked != ranked:
            ranked, passed = piece.ranked, passed + (ranked in levels)
            if passed >= depth:
                break
        if piece.shown or hidden:
            at = piece.shown or piece.ranked
            level = levels.get(at) or levels.setdefault(at, api.Level(money(at), 0, 0, 0, []))
            level.shares += piece.shares if piece.shown else 0
            level.hidden_shares += 0 if piece.shown else piece.shares
            trace = own.get(piece.order)
            level.own_shares += piece.shares if trace else 0
            if trace or len(level.orders) < MAX_QUEUE:
                id = core.history.entry(trace.first).id if trace else None
                level.orders.append(api.Resting(piece.shares, not piece.shown, piece.reference, id))
        piece = side.following(piece)
    return [levels[at] for at in sorted(levels, reverse=side.side is BUY)[:depth]]


def cross(stock: Stock) -> api.Cross:
    """The Halt Cross in a halt, and otherwise the next of the open and the close."""
    before_open = stock.market.phase < SystemEvent.START_OF_MARKET_HOURS
    kind = Cross.HALT if stock.halt else Cross.OPENING if before_open else Cross.CLOSING
    outcome = calculation.calculate(stock, kind)
    ladder = [
        api.Rung(money(one.price), one.buys, one.sells, one.volume, one.imbalance)
        for one in outcome.candidates
    ]
    return api.Cross(
        stock.listing.symbol, spelled(kind.name), price(outcome.price), outcome.shares,
        outcome.imbalance, ladder, list(explain(outcome)),
    )  # fmt: skip


def routes(core: Core) -> list[api.Route]:
    found = []
    for route in core.engine.market.routes:
        assert isinstance(route, Route)
        order, trace = route.order, trace_of(core, route.order)
        id = core.history.entry(trace.first).id if trace else id_of(order)
        venue, due = route.quote.venue.name, format_time(route.due_ns)
        limit = price(route.limit)
        found.append(api.Route(id, order.symbol, order.side.name, venue, route.shares, limit, due))
    return found


def positions(core: Core, account: str) -> list[api.Position]:
    """An account has one position in a symbol, whichever protocols it has traded by."""
    parts: dict[tuple[str, str], list[Position]] = defaultdict(list)
    for number in core.history.holders(account):
        holder = core.tape.holders[number - 1]
        for name, position in holder.positions.items():
            parts[holder.account, name].append(position)
    found = []
    for (owner, name), some in sorted(parts.items()):
        bought, sold = sum(one.bought for one in some), sum(one.sold for one in some)
        multiplier = SHARES_PER_CONTRACT if name in core.options.series else 1
        cash = money(multiplier * sum(one.cash for one in some))
        fees = money(sum(one.fees for one in some))
        found.append(api.Position(owner, name, bought - sold, bought, sold, cash, fees))
    return found
