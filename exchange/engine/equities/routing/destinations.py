"""Where a routable order goes next: Rule 4758(a)(1)(A), and SR-NASDAQ-2019-004 for MIDP."""

from functools import partial

from ...order import Order
from ...prices import MAX_PRICE
from ...route import Route
from ...terms import Peg
from ...venue import AwayQuote
from ..entry import pricing
from ..market_state import short_sale
from ..market_state.inside import midpoint
from ..order_types import pegs
from ..stock import Stock
from .routing_state import RoutingState


def limit(stock: Stock, order: Order, discretion: int = 0) -> int:
    """The furthest price that it may be sent away at. Zero if it has nothing to peg to."""
    terms, side = order.attributes, order.side
    price = order.limit
    if terms.peg is Peg.MARKET and terms.offset >= 0:
        price = price or side.unlimited
    elif terms.peg is not Peg.NONE:
        price = pegs.price_of(stock, order, terms.peg, terms.offset, price)
    price = price and side.best(price, discretion or pricing.discretionary_price(stock, order))
    price = price and side.worst(side.worst(price, order.collar), stock.side(side).band)
    price = price and short_sale.permitted(stock, order, price)
    return price if price <= MAX_PRICE else 0


def quotes_within_limit(stock: Stock, order: Order, routing_state: RoutingState) -> list[AwayQuote]:
    """The quotes not yet tried that an order reaches, by price and then in table order."""
    side, strategy = order.side, routing_state.strategy
    furthest = limit(stock, order, routing_state.discretion)
    found = []
    for venue in stock.market.routing_table(strategy.name) if furthest else []:
        quote = stock.away_quotes.get(venue.name)
        if quote is None or (strategy.protected_only and not venue.protected):
            continue
        venue_side = quote.side(side.opposite)
        fresh = routing_state.tried.get(venue.name) != venue_side.serial
        if fresh and venue_side.price and side.reaches(furthest, venue_side.price):
            found.append(quote)
    found.sort(key=lambda quote: quote.side(side.opposite).price * side.sign)
    return found


def best_quotes(stock: Stock, order: Order, routing_state: RoutingState) -> list[AwayQuote]:
    """The quotes at the best price, unless that would trade through a protected quote."""
    found, side = quotes_within_limit(stock, order, routing_state), order.side
    if not found:
        return found
    best = found[0].side(side.opposite).price
    if best != no_trade_through(stock, order, best):
        return []
    return [quote for quote in found if quote.side(side.opposite).price == best]


def wave(stock: Stock, order: Order, routing_state: RoutingState) -> tuple[list[AwayQuote], int]:
    """MOPP's quotes, and how far it may go: up to the best protected quote that it leaves out."""
    found, side = quotes_within_limit(stock, order, routing_state), order.side
    furthest = side.unlimited
    for other in stock.away_quotes.values():
        if other not in found and other.venue.protected and stock.in_market_hours:
            furthest = side.worst(furthest, other.side(side.opposite).price)
    return [one for one in found if side.reaches(furthest, one.side(side.opposite).price)], furthest


def no_trade_through(stock: Stock, order: Order, price: int) -> int:
    national = stock.side(order.side).contra.national if stock.in_market_hours else 0
    return order.side.worst(price, national)


def next_midpoint_route(stock: Stock, order: Order, routing_state: RoutingState) -> Route | None:
    """A route for the whole remainder to the next midpoint venue. Each is tried once."""
    if not midpoint_for(stock, order):
        return None
    for venue in stock.market.routing_table(routing_state.strategy.name):
        if venue.midpoint and venue.name not in routing_state.tried:
            price = no_trade_through(stock, order, order.limit)
            route = Route(order, stock.away_quote(venue.name), order.open, price)
            route.midpoint = partial(midpoint_for, stock, order)
            route.minimum = order.minimum
            return route
    return None


def midpoint_for(stock: Stock, order: Order) -> int:
    """The midpoint, or zero if there is none or the order may not trade there."""
    price = midpoint(stock, order.side)
    usable = price and not stock.crossed and stock.halt is None and stock.in_market_hours
    furthest = order.side.worst(limit(stock, order), order.limit)  # Discretion does not count.
    return price if usable and order.side.reaches(furthest, price) else 0
