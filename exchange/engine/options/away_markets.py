"""Sending contracts to the venues at the best away price: Chapter VI, Section 11(a)."""

from functools import partial

from .. import lifecycle
from ..route import Route, send
from .series import Series
from .working import Working


def route(series: Series, working: Working) -> None:
    """In table order, each for the size it shows that no earlier route is on its way to."""
    order, market = working.order, series.market
    contra = series.contra(order.side)
    for venue in market.routing_table(working.routing.name):
        quote = series.quotes.get(venue.name)
        if (
            quote is None
            or not venue.protected
            or quote.side(contra.side).price != contra.away_price
        ):
            continue
        shares = min(working.here, quote.side(contra.side).unclaimed)
        if shares:
            lifecycle.acknowledge(series, order)
            series.publish_pending_delete()
            series.trim(order, working.here - shares)
            attempt = Route(order, quote, shares, contra.away_price)
            send(market, attempt, _unseen, partial(_answered, series, working, attempt))
    if order.routed_shares and order.entry is None:
        order.ranked = 0


def _unseen() -> None:
    """The venue's quote is read with the answer, so the fill is known before the order moves on."""


def _answered(series: Series, working: Working, attempt: Route) -> None:
    order, market = working.order, series.market
    if order.open - order.routed_shares == attempt.shares:
        order.stamp = market.next_serial()  # Section 11(a)(i): no part of it had stayed.
        series.side(order.side).followers.changed(working)
    lifecycle.fill_routed(series, attempt)
    series.read_quotes(attempt.quote)
    series.run_to_completion(series, working)
