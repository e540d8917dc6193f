"""The Net Order Imbalance Indicator: Rules 4752(a)(2), 4753(a)(3) and 4754(a)(7)."""

from ...events import Indicator, direction_of
from ...order import Role
from ...terms import Cross
from ..stock import Stock
from . import calculation, ladder
from .outcome import Outcome


def current(stock: Stock, cross: Cross) -> Indicator:
    """The indicator now, worked out again only if something that it depends on has changed."""
    auction = stock.auction
    version = stock.changes + stock.bids.changes + stock.offers.changes
    known = auction.indicator
    if known is None or known.cross is not cross or auction.indicator_version != version:
        known = of(stock, calculation.preview(stock, cross))
        auction.indicator, auction.indicator_version = known, version
    return known


def of(stock: Stock, outcome: Outcome) -> Indicator:
    return _scheduled(stock, outcome) if stock.halt is None else _in_halt(outcome)


def early(full: Indicator) -> Indicator:
    """The Early Order Imbalance Indicator, which has no near or far price."""
    if not full.near and not full.far:
        return full
    return Indicator(full.cross, full.paired, full.imbalance, full.direction, full.reference)


def _scheduled(stock: Stock, outcome: Outcome) -> Indicator:
    """The indicator of the open or close. Only its near price takes in the book."""
    buys = [one for one in outcome.buys if one.role is not Role.BOOK]
    sells = [one for one in outcome.sells if one.role is not Role.BOOK]
    if not buys and not sells:
        return Indicator(outcome.cross, near=outcome.price)
    bid, offer = calculation.quote(stock)
    anchor = calculation.middle(bid, offer)
    found = ladder.candidates(buys, sells, [bid, anchor, offer])
    if not found:
        return Indicator(outcome.cross)
    inside = ladder.within(found, bid, offer) if anchor else found
    anchor = anchor or calculation.middle(found[0].price, found[-1].price)
    reference, far = ladder.choose(inside, anchor)[0], ladder.choose(found, anchor)[0]
    far_price = (
        far.price if far.volume and not calculation.market_left(buys, sells, far.volume) else 0
    )
    if not reference.marketable:
        return Indicator(outcome.cross, near=outcome.price, far=far_price)
    paired, left, price = reference.volume, reference.imbalance, reference.price
    return Indicator(
        outcome.cross, paired, abs(left), direction_of(left), price, outcome.price, far_price
    )


def _in_halt(outcome: Outcome) -> Indicator:
    """The indicator of a halt, whose three prices are all the one that it would reopen at."""
    left = outcome.imbalance if outcome.shares else outcome.market_left
    if not outcome.shares and not left:
        return Indicator(outcome.cross)
    price = outcome.price
    return Indicator(
        outcome.cross, outcome.shares, abs(left), direction_of(left), price, price, price
    )
