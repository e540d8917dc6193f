"""The market as a subscriber sees it, rebuilt from the feed alone."""

from collections import Counter

from exchange.engine.events import ShortSaleTest, SystemEvent, TradingState
from exchange.engine.listeners import Feed

ROUND_LOT = 100


class Tape(Feed):
    def __init__(self):
        self.orders = {}  # Reference: [sign, price, shares].
        self.used = set()
        self.away = {1: {}, -1: {}}  # Protected prices, by sign and venue.
        self.published = (0, 0)
        self.market_hours = self.halted = self.short_test = False
        self.reopening = False  # Until the end of the step in which a halt ended.
        self.bid_before_trade = 0
        self.hit = None  # The piece that the latest trade took, if it was displayed.
        self.on_display = lambda piece: None

    def best(self, sign):
        prices = [price * sign for side, price, _ in self.orders.values() if side == sign]
        return max(prices) * sign if prices else 0

    def protected(self, sign):
        prices = [price * sign for price in self.away[sign].values() if price]
        return max(prices) * sign if prices else 0

    def national(self, sign):
        depth, prices, total = Counter(), [self.protected(sign)], 0
        for side, price, shares in self.orders.values():
            depth[price] += shares * (side == sign)
        for price in sorted(depth, reverse=sign > 0):
            total += depth[price]
            if total >= ROUND_LOT:
                prices.append(price)
                break
        return max((price * sign for price in prices if price), default=0) * sign

    def system_event(self, now_ns, event):
        self.market_hours = event is SystemEvent.START_OF_MARKET_HOURS

    def trading_action(self, now_ns, listing, state, reason):
        self.reopening = self.halted
        self.halted = state is not TradingState.TRADING

    def short_sale_test(self, now_ns, listing, test):
        self.short_test = test is not ShortSaleTest.OFF

    def added(self, now_ns, listing, piece, attribution):
        assert piece.shown, "the feed revealed a hidden order"
        assert piece.reference not in self.used, "a reference number was used twice"
        self.on_display(piece)
        self.used.add(piece.reference)
        self.orders[piece.reference] = [piece.order.side.sign, piece.shown, piece.shares]

    def replaced(self, now_ns, listing, old_reference, piece):
        assert self.orders.pop(old_reference)[0] == piece.order.side.sign
        self.added(now_ns, listing, piece, "")

    def reduced(self, now_ns, listing, reference, shares):
        self.orders[reference][2] -= shares
        assert self.orders[reference][2] > 0, "an Order Cancel removed a whole order"

    def deleted(self, now_ns, listing, reference):
        del self.orders[reference]

    def executed(self, now_ns, listing, piece, shares, price, match, printable):
        self.hidden_trade(now_ns, listing, shares, price, match)
        self.hit = piece
        self.orders[piece.reference][2] -= shares
        if not self.orders[piece.reference][2]:
            del self.orders[piece.reference]

    def hidden_trade(self, now_ns, listing, shares, price, match):
        self.hit = None
        self.bid_before_trade = self.national(1) if self.short_test else 0

    def away_quote(self, now_ns, listing, venue, bid, bid_shares, offer, offer_shares):
        if venue != "DARK":
            self.away[1][venue] = bid * (bid_shares >= ROUND_LOT)
            self.away[-1][venue] = offer * (offer_shares >= ROUND_LOT)

    def nbbo(self, now_ns, listing, bid, bid_shares, offer, offer_shares):
        self.published = (bid, offer)
