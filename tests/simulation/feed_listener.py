"""The market as a subscriber sees it, rebuilt from the feed alone."""

from bellcross.exchange.engine.events import ShortSaleTest, SystemEvent, TradingState
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.prices import on_tick
from tests.simulation.witness import check_prices


class View:
    """One symbol. A sign is 1 for bids and -1 for offers."""

    def __init__(self, round_lot):
        self.round_lot = round_lot
        self.orders = {}  # Reference: (sign, price, shares).
        self.depth = {1: {}, -1: {}}  # Shares, by sign and price.
        self.away = {1: {}, -1: {}}  # Protected prices, by sign and venue.
        self.protected = {1: 0, -1: 0}
        self.published = (0, 0)
        self.halted = self.short_test = False
        self.bid_before_trade = 0
        self.hit = None  # The piece that the latest trade took, if it was displayed.
        self.swept = False  # An ISO has been displayed, and may have opened its price.

    def best(self, sign):
        depth = self.depth[sign]
        return (max(depth) if sign > 0 else min(depth)) if depth else 0

    def national(self, sign):
        depth, away_price, total = self.depth[sign], self.protected[sign], 0
        for price in sorted(depth, reverse=sign > 0):
            total += depth[price]
            if total >= self.round_lot:
                return price if not away_price or (price - away_price) * sign > 0 else away_price
        return away_price

    def add(self, reference, sign, price, shares):
        self.orders[reference] = sign, price, shares
        self.depth[sign][price] = self.depth[sign].get(price, 0) + shares

    def take(self, reference, shares=None):
        """Returns what is left."""
        sign, price, had = self.orders.pop(reference)
        left = 0 if shares is None else had - shares
        assert left >= 0, "the feed took more shares than an order has"
        if left:
            self.orders[reference] = sign, price, left
        self.depth[sign][price] -= had - left
        if not self.depth[sign][price]:
            del self.depth[sign][price]
        return left


class FeedListener(Feed):
    def __init__(self):
        self.views = {}
        self.used = set()
        self.venues = {}
        self.changed = set()
        self.market_hours = False
        self.on_display = lambda view, piece: None

    def view(self, listing):
        self.changed.add(listing.symbol)
        return self.views[listing.symbol]

    def system_event(self, now_ns, event):
        self.market_hours = event is SystemEvent.START_OF_MARKET_HOURS
        self.changed.update(self.views)

    def listed(self, now_ns, listing):
        self.views[listing.symbol] = View(listing.round_lot)

    def trading_action(self, now_ns, listing, state, reason):
        self.view(listing).halted = state is not TradingState.TRADING

    def short_sale_test(self, now_ns, listing, test):
        self.view(listing).short_test = test is not ShortSaleTest.OFF

    def added(self, now_ns, listing, piece, attribution):
        view, shown = self.view(listing), piece.shown
        assert shown, "the feed revealed a hidden order"
        assert piece.reference not in self.used, "a reference number was used twice"
        assert on_tick(shown), "a displayed price is off its tick"
        check_prices(shown, piece.ranked)
        self.on_display(view, piece)
        self.used.add(piece.reference)
        view.add(piece.reference, piece.order.side.sign, shown, piece.shares)

    def replaced(self, now_ns, listing, old_reference, piece):
        view = self.view(listing)
        assert view.orders[old_reference][0] == piece.order.side.sign, "an order changed sides"
        view.take(old_reference)
        self.added(now_ns, listing, piece, "")

    def reduced(self, now_ns, listing, reference, shares):
        assert self.view(listing).take(reference, shares), "an Order Cancel removed a whole order"

    def deleted(self, now_ns, listing, reference):
        self.view(listing).take(reference)

    def executed(self, now_ns, listing, piece, shares, price, match, printable):
        self.hidden_trade(now_ns, listing, shares, price, match)
        view = self.views[listing.symbol]
        view.hit = piece
        view.take(piece.reference, shares)

    def hidden_trade(self, now_ns, listing, shares, price, match):
        view = self.view(listing)
        view.hit = None
        view.bid_before_trade = view.national(1) if view.short_test else 0

    def away_quote(self, now_ns, listing, venue, bid, bid_shares, offer, offer_shares):
        view = self.view(listing)
        if self.venues[venue].protected:
            for sign, price, shares, best in (
                (1, bid, bid_shares, max),
                (-1, offer, offer_shares, min),
            ):
                view.away[sign][venue] = price * (shares >= view.round_lot)
                view.protected[sign] = best(filter(None, view.away[sign].values()), default=0)

    def nbbo(self, now_ns, listing, bid, bid_shares, offer, offer_shares):
        self.view(listing).published = (bid, offer)

    def imbalance(self, now_ns, listing, indicator):
        check_prices(indicator.reference, indicator.near, indicator.far)

    def crossed(self, now_ns, listing, cross, shares, price, match):
        check_prices(price)

    def auction_collar(self, now_ns, listing, reference, upper, lower, extension):
        check_prices(reference, upper, lower)
