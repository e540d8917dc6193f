"""The short sale price test: Rule 4763, and Rule 201 of Regulation SHO."""

from ...events import ShortSaleTest
from ...order import Order
from ...side import SELL
from ...terms import Marking
from ..stock import Stock


def set_test(stock: Stock, test: ShortSaleTest) -> None:
    if test is not stock.short_sale_test:
        stock.short_sale_test = test
        stock.review_everything()
        stock.market.feed.short_sale_test(stock.market.now_ns, stock.listing, test)


def test_trade(stock: Stock, price: int) -> None:
    """Rule 4763(c): a trade in Market Hours 10% or more below the previous close triggers it."""
    if _triggers(stock, price):
        set_test(stock, ShortSaleTest.TRIGGERED)


def _triggers(stock: Stock, price: int) -> bool:
    return price * 10 <= stock.listing.previous_close * 9


def forbids_another(stock: Stock, order: Order, price: int) -> bool:
    """Says whether one trade here would trigger the test, and so bar the order from another."""
    return (
        order.marking is Marking.SHORT and price <= stock.buy.national and _triggers(stock, price)
    )


def is_tested(stock: Stock, order: Order) -> bool:
    return order.marking is Marking.SHORT and stock.short_sale_test is not ShortSaleTest.OFF


def tested_bid(stock: Stock, order: Order) -> int:
    """The national best bid that the order must stay above, or zero if it is free."""
    if not is_tested(stock, order):
        return 0
    return stock.buy.national if stock.halt is None else stock.halt.national_bid


def permitted(stock: Stock, order: Order, price: int) -> int:
    """Rule 4763(e): a short sale at or below the bid goes to the Permitted Price, a tick above."""
    bid = tested_bid(stock, order)
    return SELL.one_tick_worse(bid) if bid and price <= bid else price
