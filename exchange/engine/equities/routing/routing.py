"""Routing, Rule 4758: the book, then away, then the book again, until it posts or is done.

While any shares are away the whole order is off the book, and it posts with a new timestamp.
"""

from functools import partial

from ... import lifecycle, reasons
from ...order import Order
from ...route import Route, send
from ...terms import OrderType, Peg, State
from ...venue import AwayQuote
from ..entry import arrival, pricing, validation
from ..market_state import inside
from ..matching import matching, reach
from ..matching.reach_index import OLD_QUOTES
from ..order_types import supplemental
from ..stock import Stock
from ..stock_side import StockSide
from . import destinations
from .routing_state import RoutingState


def begin(stock: Stock, order: Order, posted: bool = False) -> None:
    routing_state = stock.routing_states[order] = RoutingState(
        stock.market.strategies[order.attributes.route]
    )
    routing_state.posted = posted
    order.tracked = True
    _accept_at(order, order.ranked)
    proceed(stock, order, routing_state)


def proceed(stock: Stock, order: Order, routing_state: RoutingState) -> None:
    strategy, first = routing_state.strategy, not routing_state.begun
    routing_state.begun = True
    if strategy.directed_to:
        _direct(stock, order, routing_state, first)
        return
    if stock.halt is None:
        if strategy.midpoint:
            _seek_midpoint(stock, order, routing_state, first)
        elif strategy.all_at_once:
            if first:
                _sweep_everywhere(stock, order, routing_state)
        else:
            _seek_best_price(stock, order, routing_state, strategy.book_first or not first)
    if order.open and not order.routed_shares:
        _post_remainder(stock, order, routing_state)


def _accept_at(order: Order, price: int) -> None:
    """Prices an order for an acceptance before it posts, lest it pass for a hidden order."""
    if order.state is State.NEW:
        order.ranked = price
        order.shown = 0 if order.type is OrderType.NON_DISPLAYED else price


def _check_book(stock: Stock, order: Order) -> None:
    prices = pricing.work_out(stock, order)
    if order.attributes.peg is not Peg.NONE:
        _accept_at(order, prices.wanted)
    enough = not order.attributes.minimum or matching.tradable(
        stock, order, prices.reach, prices.bid
    )
    if prices.ranked and enough:
        matching.sweep(stock, order, prices.reach, prices.bid)
        inside.requote(stock)


def _seek_best_price(
    stock: Stock, order: Order, routing_state: RoutingState, book_first: bool
) -> None:
    if book_first:
        _check_book(stock, order)
    quotes = destinations.best_quotes(stock, order, routing_state) if order.open else []
    if quotes and not (book_first and supplemental.fill(stock, order)):
        for quote in quotes:
            _send_for_displayed(stock, order, routing_state, quote)


def _sweep_everywhere(stock: Stock, order: Order, routing_state: RoutingState) -> None:
    """MOPP. The book may trade past a quote once a route has gone for all of it: Rule 611(b)(6)."""
    _check_book(stock, order)
    if not order.open or not destinations.quotes_within_limit(stock, order, routing_state):
        return
    if supplemental.fill(stock, order):
        return
    quotes, furthest = destinations.wave(stock, order, routing_state)
    for quote in quotes:
        _take_up_to(stock, order, quote.side(order.side.opposite).price)
        _send_for_displayed(stock, order, routing_state, quote)
    _take_up_to(stock, order, furthest)


def _take_up_to(stock: Stock, order: Order, price: int) -> None:
    furthest = destinations.limit(stock, order)
    matching.sweep(stock, order, order.side.worst(price, furthest), furthest)


def _seek_midpoint(stock: Stock, order: Order, routing_state: RoutingState, first: bool) -> None:
    """SR-NASDAQ-2019-004. Until it posts, a remainder below its minimum is cancelled."""
    if first:
        if not destinations.midpoint_for(stock, order):
            return  # Note 8: a limit short of the midpoint posts, and never routes.
        _check_book(stock, order)
    if 0 < order.open < order.attributes.minimum:
        lifecycle.cancel(stock, order, reasons.BELOW_MINIMUM)
    route = destinations.next_midpoint_route(stock, order, routing_state) if order.open else None
    if route is not None:
        _send(stock, routing_state, route)


def _direct(stock: Stock, order: Order, routing_state: RoutingState, first: bool) -> None:
    price = destinations.limit(stock, order) if first and stock.halt is None else 0
    if not price:
        lifecycle.cancel(stock, order, reasons.IOC)
        return
    if not order.attributes.iso:
        price = destinations.no_trade_through(stock, order, price)
    quote = stock.away_quote(routing_state.strategy.directed_to)
    _send(stock, routing_state, Route(order, quote, order.open, price))


def _send_for_displayed(
    stock: Stock, order: Order, routing_state: RoutingState, quote: AwayQuote
) -> None:
    venue_side = quote.side(order.side.opposite)
    shares = min(order.open - order.routed_shares, venue_side.shares)
    if shares:
        _send(stock, routing_state, Route(order, quote, shares, venue_side.price))


def _send(stock: Stock, routing_state: RoutingState, route: Route) -> None:
    order, quote = route.order, route.quote
    lifecycle.acknowledge(stock, order)
    order.ranked = order.shown = 0
    routing_state.tried[quote.venue.name] = quote.side(order.side.opposite).serial
    requoted = stock.to_completion(partial(inside.away_quote_changed, stock, quote))
    returned = stock.to_completion(partial(_returned, stock, routing_state, route))
    send(stock.market, route, requoted, returned)


def _returned(stock: Stock, routing_state: RoutingState, route: Route) -> None:
    lifecycle.fill_routed(stock, route)
    if not route.order.routed_shares:
        stock.returned.append((route.order, routing_state))


def _post_remainder(stock: Stock, order: Order, routing_state: RoutingState) -> None:
    strategy = routing_state.strategy
    again = strategy.routes_again or (validation.has_discretion(order) and not strategy.midpoint)
    if not again:
        del stock.routing_states[order]
    inside.requote(stock)
    if routing_state.posted:
        arrival.move(stock, order)
        return
    routing_state.posted = True
    if routing_state.tried:
        order.stamp = stock.market.next_serial()
    arrival.arrive(stock, order, released=order.state is not State.NEW)


def route_again(stock: Stock) -> bool:
    """Sends off the first resting order that an away quote has come within reach of, if any."""
    for own in (stock.buy, stock.sell):
        index = own.routable
        price = _best_away_price(stock, own) if index.orders else 0
        if not price:
            continue
        while (order := reach.next_candidate(stock, own, index, price)) is not None:
            if _leave_book(stock, order, stock.routing_states[order]):
                return True
            index.file(order, OLD_QUOTES, stock.away_epoch)
    stock.may_route = False
    return False


def _best_away_price(stock: Stock, own: StockSide) -> int:
    best = 0
    for quote in stock.away_quotes.values():
        best = own.side.worst(best, quote.side(own.contra.side).price)
    return best


def _leave_book(stock: Stock, order: Order, routing_state: RoutingState) -> bool:
    """Routes a resting order, using up the quotes it left for. With none, it keeps its place."""
    all_at_once = routing_state.strategy.all_at_once
    quotes = destinations.best_quotes(stock, order, routing_state)
    if all_at_once and quotes:
        quotes = destinations.wave(stock, order, routing_state)[0]
    if not quotes:
        return False
    # Rule 4703(g): the range is as it stood. A pegged one may move when the order leaves.
    routing_state.discretion = pricing.discretionary_price(stock, order)
    stock.take_off(order, order.open)
    stock.followers.discard(order)
    inside.requote(stock)
    lifecycle.note(stock, order, reasons.ROUTES_AGAIN)
    if all_at_once:
        _sweep_everywhere(stock, order, routing_state)
    else:
        _seek_best_price(stock, order, routing_state, True)
    routing_state.discretion = 0
    if order.open and not order.routed_shares:
        for quote in quotes:
            routing_state.tried[quote.venue.name] = quote.side(order.side.opposite).serial
        _post_remainder(stock, order, routing_state)
    return True
