"""What a trade does to the stock as a whole."""

from ...terms import Cross
from ..matching.followers import LAST_SALE
from ..stock import Stock
from . import bands, short_sale


def record(stock: Stock, shares: int, price: int) -> None:
    stock.last_sale = price
    stock.changes += 1
    stock.last_sale_ns = stock.market.wheel.now_ns
    if stock.followers.orders and not (stock.buy.national and stock.sell.national):
        stock.unreviewed |= LAST_SALE  # A Market Maker Peg with no quote follows the last sale.
    if not stock.in_market_hours:
        return
    stock.traded_in_market_hours = True
    short_sale.test_trade(stock, price)
    if shares >= stock.listing.round_lot:  # An odd lot sets no official price.
        stock.official_open = stock.official_open or price
        stock.official_close = price
    if stock.market.settings.price_bands:
        bands.count_trade(stock, price)


def record_cross(stock: Stock, cross: Cross, shares: int, price: int) -> None:
    """Records a cross, which sets the official price whatever its size."""
    record(stock, shares, price)
    if stock.in_market_hours:
        stock.official_open = price if cross is Cross.OPENING else stock.official_open or price
        stock.official_close = price
