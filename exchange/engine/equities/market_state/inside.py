"""The inside market: Nasdaq's own quote, the away quotes, and the NBBO that they make."""

from mypy_extensions import i64

from ...events import TradingState
from ...side import Side
from ...venue import AwayQuote
from ..matching.followers import AWAY, AWAY_QUOTED
from ..stock import Stock
from ..stock_side import StockSide


def requote(stock: Stock) -> None:
    if stock.bids.touched:
        _requote(stock.buy, stock.listing.round_lot)
    if stock.offers.touched:
        _requote(stock.sell, stock.listing.round_lot)


def _requote(own: StockSide, round_lot: i64) -> None:
    """Rule 4756(c): the quote is the best price at which displayed shares add up to a round lot."""
    levels, quote = own.book.shown.levels, 0
    index: i64 = len(levels)
    shares: i64 = 0
    own.shown = levels[index - 1].price if index else 0
    while index and not quote:
        index -= 1
        level = levels[index]
        shares += level.shown
        if shares >= round_lot:
            quote = level.price
    own.quote = quote
    own.book.watch(quote)
    own.national = national = own.side.best(quote, own.away_price)
    own.national_shares = own.away_shares if national == own.away_price else 0
    if quote and national == quote:
        own.national_shares += shares - shares % round_lot


def away_quote_changed(stock: Stock, quote: AwayQuote) -> None:
    bid, offer, market = quote.bid, quote.offer, stock.market
    market.feed.away_quote(
        market.now_ns,
        stock.listing,
        quote.venue.name,
        bid.price,
        bid.shares,
        offer.price,
        offer.shares,
    )
    stock.away_epoch += 1
    stock.may_route = bool(stock.routing_states)
    stock.unreviewed |= AWAY_QUOTED
    bid_before, offer_before = stock.buy.away_price, stock.sell.away_price
    for own in stock.sides:
        own.away_price = own.away_shares = 0
        own.book.touched = True
    for venue_quote in stock.away_quotes.values():
        _count_away(stock, stock.buy, venue_quote)
        _count_away(stock, stock.sell, venue_quote)
    if stock.buy.away_price != bid_before:
        stock.unreviewed |= stock.buy.change(AWAY)
    if stock.sell.away_price != offer_before:
        stock.unreviewed |= stock.sell.change(AWAY)
    for own in stock.sides:
        price = quote.side(own.contra.side).price
        if own.opened and price and own.side.reaches(own.opened, price):
            open_price(stock, own, 0)  # Rule 4703(j): the price has been quoted afresh.
    _set_away_limits(stock)


def _count_away(stock: Stock, own: StockSide, quote: AwayQuote) -> None:
    venue_side = quote.side(own.side)
    if venue_side.shares < stock.listing.round_lot or not quote.venue.protected:
        return  # Regulation NMS protects round lots only.
    if own.side.best(venue_side.price, own.away_price) != own.away_price:
        own.away_price, own.away_shares = venue_side.price, 0
    if venue_side.price == own.away_price:
        own.away_shares += venue_side.shares - venue_side.shares % stock.listing.round_lot


def open_price(stock: Stock, own: StockSide, price: int) -> None:
    """Rule 4703(j): a displayed ISO opens its price to other orders. Zero closes it again."""
    if price != own.opened:
        own.opened = price
        stock.unreviewed |= own.contra.change(AWAY)
        _set_away_limits(stock)


def protect(stock: Stock) -> None:
    """Decides whether away quotes bind, after a change of the stock's hours or trading state."""
    _set_away_limits(stock)
    stock.review_everything()


def _set_away_limits(stock: Stock) -> None:
    """Rules 610(d) and 611: away quotes bind only while the stock trades in Market Hours."""
    binding = stock.in_market_hours and stock.state is TradingState.TRADING
    for own in stock.sides:
        away_price = own.contra.away_price if binding else 0
        if not away_price or not own.side.reaches(own.opened, away_price):
            own.opened = 0
        own.away_limit = own.opened or away_price
    stock.changes += 1


def midpoint(stock: Stock, side: Side) -> int:
    """The NBBO midpoint, or zero. A fifth decimal is rounded to the passive side."""
    if not stock.buy.national or not stock.sell.national:
        return 0
    return (stock.buy.national + stock.sell.national + (side.sign < 0)) // 2


def publish(stock: Stock) -> None:
    buy, sell = stock.buy, stock.sell
    if (
        buy.national_shares != buy.published_shares
        or sell.national_shares != sell.published_shares
        or buy.national != buy.published
        or sell.national != sell.published
    ):
        buy.published, buy.published_shares = buy.national, buy.national_shares
        sell.published, sell.published_shares = sell.national, sell.national_shares
        stock.market.feed.nbbo(
            stock.market.wheel.now_ns,
            stock.listing,
            buy.national,
            buy.national_shares,
            sell.national,
            sell.national_shares,
        )
