"""Sending contracts to the venues at the best away price: Chapter VI, Section 11(a)."""

from functools import partial

from .. import lifecycle
from ..route import Route, send
from .series import Series
from .working_order import WorkingOrder


def route(series: Series, working: WorkingOrder) -> None:
    """Routes to each venue in table order, for the size it shows that no other route claims."""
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
        shares = min(working.tradable, quote.side(contra.side).unclaimed)
        if shares:
            lifecycle.acknowledge(series, order)
            series.publish_pending_delete()
            series.trim(order, working.tradable - shares)
            attempt = Route(order, quote, shares, contra.away_price)
            # The venue's new quote is read with the answer, so that the fill is known first.
            send(market, attempt, lambda: None, partial(_answered, series, working, attempt))
    if order.routed_shares and order.entry is None:
        order.ranked = 0


def _answered(series: Series, working: WorkingOrder, attempt: Route) -> None:
    order, market = working.order, series.market
    if order.open - order.routed_shares == attempt.shares:
        order.stamp = market.next_serial()  # Section 11(a)(i): no part of it had stayed.
        series.side(order.side).followers.changed(working)
    lifecycle.fill_routed(series, attempt)
    series.read_quotes(attempt.quote)
    series.run_to_completion(series, working)
