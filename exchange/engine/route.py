"""One attempt at an away venue. It travels there and back on the timer wheel."""

from collections.abc import Callable
from typing import final

from .market import Market
from .order import Order
from .venue import AwayQuote


@final
class Route:
    """An immediate-or-cancel order for part of `order`, which counts those shares as routed."""

    def __init__(self, order: Order, quote: AwayQuote, shares: int, limit: int) -> None:
        self.order = order
        self.quote = quote
        self.shares = shares
        self.limit = limit
        self.midpoint: Callable[[], int] | None = None  # For a midpoint order: its price now.
        self.minimum = 0
        self.due_ns = 0
        self.filled = 0
        self.price = 0


def send(
    market: Market, route: Route, requoted: Callable[[], None], returned: Callable[[], None]
) -> None:
    """Sends a route. `requoted` runs if the venue's quote changes, and `returned` at the answer."""
    order, venue = route.order, route.quote.venue
    claimed = route.shares if route.midpoint is None else 0
    venue_side = route.quote.side(order.side.opposite)
    venue_side.claimed += claimed
    order.routed_shares += route.shares
    route.due_ns = market.now_ns + venue.latency_ns
    market.routes[route] = None
    market.reports(order).routed(market.now_ns, order, route.shares, route.limit, venue.name)

    def arrive() -> None:
        venue_side.claimed -= claimed
        market.wheel.set(route.due_ns, answer)
        if _trade(market, route):
            requoted()

    def answer() -> None:
        order.routed_shares -= route.shares
        del market.routes[route]
        returned()

    market.wheel.set(market.now_ns + venue.latency_ns // 2, arrive)


def _trade(market: Market, route: Route) -> bool:
    """Says whether the venue's quote changed."""
    side, venue = route.order.side, route.quote.venue
    venue_side = route.quote.side(side.opposite)
    if _happens(market, venue.refuse_percent):
        return False
    fades = _happens(market, venue.fade_percent)
    if route.midpoint is not None:
        price, shares = route.midpoint(), min(route.shares, venue_side.hidden)
        if fades:
            venue_side.hidden = 0
        elif price and side.reaches(route.limit, price) and shares >= route.minimum:
            route.filled, route.price = shares, price
            venue_side.hidden -= shares
        return False
    if not venue_side.price or not side.reaches(route.limit, venue_side.price):
        return False
    if not fades:
        route.filled, route.price = min(route.shares, venue_side.shares), venue_side.price
    venue_side.use(venue_side.shares if fades else route.filled)
    return True


def _happens(market: Market, percent: int) -> bool:
    return percent > 0 and market.random.randrange(100) < percent
