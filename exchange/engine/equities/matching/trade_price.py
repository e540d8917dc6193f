"""The price at which a resting entry will trade. Nearly always it is the ranked price."""

from ...order import BookEntry, Order
from ..market_state import short_sale
from ..stock import Stock
from ..stock_side import StockSide


def against(stock: Stock, entry: BookEntry, shares: int, bid: int) -> int:
    """An entry's price for a taker with `shares` left, priced at `bid`. Zero is no trade."""
    if entry.shown == entry.ranked:
        return entry.ranked
    resting = entry.order
    price = working_price(stock, resting, entry.ranked)
    takers = stock.side(resting.side).contra
    if resting.attributes.minimum:
        if shares < resting.minimum:
            return 0
        price = _behind_those_it_let_rest(stock, resting, price)
    if takers.shown and takers.side.reaches(takers.shown, price):
        return 0 if is_locked(takers, price, bid) else price
    return price if entry.shown or price > short_sale.tested_bid(stock, resting) else 0


def is_locked(takers: StockSide, hidden_price: int, bid: int) -> bool:
    """Rules 4702(b)(4), (5): only a better bid passes a displayed order that locks it."""
    side, shown = takers.side, takers.shown
    return shown != 0 and side.reaches(shown, hidden_price) and not side.better(bid, shown)


def working_price(stock: Stock, order: Order, ranked: int) -> int:
    """The ranked price, or for a slid order the shown one if the other would break a rule."""
    if not order.shown or order.shown == order.ranked:
        return ranked
    own = stock.side(order.side)
    through = own.away_limit and own.side.better(ranked, own.away_limit)
    if through or ranked <= short_sale.tested_bid(stock, order):
        return own.side.worst(ranked, order.shown)
    return ranked


def _behind_those_it_let_rest(stock: Stock, resting: Order, price: int) -> int:
    """Rule 4703(e): it does not trade ahead of contra orders that were too small for it."""
    side, passed = resting.side, stock.side(resting.side).contra
    if passed.shown and side.reaches(price, passed.shown):
        price = side.one_tick_worse(passed.shown)
    first = passed.book.first()
    return first.ranked if first is not None and side.better(price, first.ranked) else price
