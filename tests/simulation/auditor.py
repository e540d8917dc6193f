"""What must hold of every report, and of each stock after every step that concerns it."""

from bellcross.exchange.engine.prices import MAX_PRICE
from bellcross.exchange.engine.terms import Liquidity, Marking, OrderType, Peg, State
from bellcross.exchange.scenario.ledger import ROLES
from tests.simulation.witness import Witness, check_prices

MIDPOINT = (Peg.MIDPOINT, Peg.MANAGED_MIDPOINT)
OFF_BOOK = (Liquidity.MELO, Liquidity.SUPPLEMENTAL)
SHORT, LIVE = Marking.SHORT, State.LIVE


class Auditor(Witness):
    def __init__(self, feed, engine):
        super().__init__()
        self.feed, self.engine, self.stocks = feed, engine, engine.stocks
        feed.on_display, feed.changed = self._check_display, self.changed
        feed.venues = engine.market.venues
        self.net = 0  # Bought less sold on this exchange.
        self.maker = None

    def accepted(self, now_ns, order, previous):
        super().accepted(now_ns, order, previous)
        orders = self.open[order.symbol]
        if previous is not None:  # The two objects may have traded places.
            del orders[previous if previous in orders else order]
        orders[order] = order.open or None  # None is dead on arrival.

    def modified(self, now_ns, order):
        self.heard(now_ns, order)
        self.open[order.symbol][order] = order.open

    def ruled(self, now_ns, order, reason, verb, shares=0):
        super().ruled(now_ns, order, reason, verb, shares)
        if verb == "cancelled":
            self._spend(order, shares)

    def filled(self, now_ns, order, fill, liquidity):
        super().filled(now_ns, order, fill, liquidity)
        self._spend(order, fill.shares)
        self._check_limit(order, fill.price)
        if fill.venue:
            return
        stock, view = self.stocks[order.symbol], self.feed.views[order.symbol]
        self.net += fill.shares * order.side.sign
        if ROLES[liquidity] == "cross":
            self._check_short_sale_in_cross(stock, view, order, fill.price)
        elif self.maker is None:
            self.maker = order, liquidity
        else:
            (maker, role), self.maker = self.maker, None
            assert not view.halted, "a trade in a halt"
            self._check_trade_through(stock, view, maker, order, fill.price)
            self._check_short_sale(view, maker, order, fill.price)
            if role not in OFF_BOOK:
                self._check_priority(stock, view, maker, order, fill.price)
                least = min(maker.attributes.minimum, maker.open + fill.shares)
                assert fill.shares >= least, "a fill below the resting order's minimum"

    def _spend(self, order, shares):
        orders = self.open[order.symbol]
        left = 0 if orders[order] is None else orders[order] - shares
        assert left == order.open >= order.routed_shares >= 0, "shares are not conserved"
        orders[order] = left
        if not left:
            del orders[order]

    def _check_limit(self, order, price):
        terms, side = order.attributes, order.side
        limit = order.limit and side.best(order.limit, terms.discretion)
        if limit and (terms.discretion or terms.discretion_peg is Peg.NONE):
            assert side.reaches(limit, price), "a fill outside the limit"

    def _check_trade_through(self, stock, view, maker, taker, price):
        route = taker.attributes.route
        if not stock.in_market_hours or view.swept:
            return
        if route and stock.market.strategies[route].all_at_once:  # Rule 611(b)(6).
            return
        for order in (maker, taker):
            sign = order.side.sign
            away_price = view.protected[-sign]
            if away_price and (price - away_price) * sign > 0:
                # The market is crossed if a bid here or away stands above that offer.
                own = view.hit.shown if order is maker and view.hit is not None else 0
                crossed = any(p and (p - away_price) * sign > 0 for p in (own, view.national(sign)))
                excused = crossed or maker.attributes.iso or taker.attributes.iso
                assert excused, "a trade through an away quote"

    def _check_short_sale(self, view, maker, taker, price):
        for order in (maker, taker):
            displayed = order is maker and view.hit is not None
            if order.marking is SHORT and not displayed:
                assert price > view.bid_before_trade, "a short sale at or below the bid"

    def _check_short_sale_in_cross(self, stock, view, order, price):
        if order.marking is SHORT and view.short_test and not order.shown:
            bid = stock.halt.national_bid if stock.halt else view.published[0]
            assert price > bid, "a short sale at or below the bid, in a cross"

    def _check_priority(self, stock, view, maker, taker, price):
        """A Trade Now or an M-ELO+CB takes one kind of order, and so may pass the others."""
        reason = self.record_of(taker).reason
        if (reason and "trade-now" in reason.name) or taker.type is OrderType.MELO:
            return
        side, hit = maker.side, view.hit
        ranked = maker.ranked if hit is None else hit.ranked
        locked = stock.side(taker.side).shown
        for entry in stock.side(side).book.entries():
            other, displayed = entry.order, entry.shown == entry.ranked
            if side.better(ranked, entry.ranked):
                continue
            if other is maker or (not displayed and (other.attributes.minimum or other.shown)):
                continue
            if not displayed and locked and taker.side.reaches(locked, entry.ranked):
                continue
            if not displayed and other.marking is SHORT and view.short_test:
                continue
            assert entry.ranked == ranked, "a better price was passed over"
            if ranked == price:
                mine = (hit is None or hit.shown != hit.ranked, hit.stamp if hit else maker.stamp)
                if not (hit is None and maker.attributes.display):
                    assert (not displayed, entry.stamp) > mine, "the queue was jumped"

    def _check_display(self, view, entry):
        order = entry.order
        side = order.side
        if view.halted:
            return
        contra = view.best(-side.sign)
        assert not contra or side.better(contra, entry.shown), "a display locks the book"
        view.swept |= order.attributes.iso
        binding = self.stocks[order.symbol].in_market_hours and not view.swept
        away_price = view.protected[-side.sign] if binding else 0
        assert not away_price or side.better(away_price, entry.shown), (
            "a display locks an away quote"
        )
        if view.short_test and order.marking is SHORT:
            assert entry.shown > view.national(1), "a short sale is shown at or below the bid"

    def check_step(self):
        assert not self.net, "shares bought and sold differ"
        for symbol in sorted(self.changed):
            if symbol in self.stocks:
                self._check_stock(self.stocks[symbol], self.feed.views[symbol], self.open[symbol])

    def check_end(self):
        assert not any(self.open.values()), "an order outlived the day"

    def displayed(self, symbol):
        """The feed's book, which `check_step` has held to the engine's."""
        return self.feed.views[symbol].orders

    def _check_stock(self, stock, view, reported):
        assert {order: order.open for order in stock.orders()} == reported, "an order is lost"
        assert all(order.routed_shares for order in stock.pending), "a change is left pending"
        assert view.published == (view.national(1), view.national(-1)), "the NBBO is wrong"
        view.swept = bool(stock.buy.opened or stock.sell.opened)
        shown, split, trading = {}, {}, not view.halted
        for sign, own in ((1, stock.buy), (-1, stock.sell)):
            entries = own.book.entries()
            if not entries:
                continue
            best, worst, band = entries[0].ranked, entries[-1].ranked, own.band
            assert 0 < best <= MAX_PRICE >= worst > 0, "an order rests outside the valid range"
            if band:
                check_prices(band)
                assert not trading or (band - best) * sign >= 0, "an order rests outside the bands"
            for entry in entries:
                order, shares, price = entry.order, entry.shares, entry.shown
                if shares != reported[order] or order.entry is not entry:
                    split[order] = split.get(order, 0) + shares
                if price:
                    shown[entry.reference] = sign, price, shares
                elif trading:
                    self._check_hidden(view, order, sign, band)
        assert shown == view.orders, "the feed does not rebuild the displayed book"
        for order, shares in split.items():
            assert shares == order.open, "an order's entries do not add up"
        if trading:
            assert not 0 < view.best(-1) <= view.best(1), "the displayed book is locked"

    def _check_hidden(self, view, order, sign, band):
        terms, ranked = order.attributes, order.ranked
        assert order.state is LIVE, "a finished order rests"
        if order.shown:
            assert order.entry.shown, "a reserve order shows nothing"
            return
        if view.swept or terms.iso:
            return
        away_price = view.protected[-sign] if self.feed.market_hours else 0
        assert not away_price or (away_price - ranked) * sign >= 0, (
            "a hidden order crosses an away quote"
        )
        bid, offer = view.published
        short = view.short_test and order.marking is SHORT
        assert not short or ranked > bid, "a hidden short sale rests at or below the bid"
        if terms.peg in MIDPOINT and bid <= offer and not (short or band or terms.minimum):
            middle = (bid + offer + (sign < 0)) // 2
            assert ranked == order.side.worst(middle, order.limit), "a midpoint order is stale"
