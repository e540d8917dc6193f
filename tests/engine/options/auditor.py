"""Holds the options market to its invariants, from what it reports and publishes."""

from collections import Counter, defaultdict

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.instructions import Lifetime
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.options.working_order import Phase
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import Liquidity, OrderType, State, TimeInForce
from tests.simulation.witness import Witness, check_prices

LIVE, WAITING = State.LIVE, Phase.WAITING


class FeedListener(OptionsFeed):
    """The displayed book, rebuilt from the feed alone."""

    def __init__(self):
        self.books = defaultdict(dict)  # By symbol and reference: (sign, price, contracts).
        self.changed = set()
        self.references = set()
        self.volume = 0
        self.seen = Counter()
        self.on_show = lambda entry: None

    def book(self, listing):
        self.changed.add(listing.symbol)
        return self.books[listing.symbol]

    def added(self, now_ns, listing, entry):
        assert entry.reference not in self.references, "a reference is used twice"
        self.references.add(entry.reference)
        self.book(listing)[entry.reference] = entry.order.side.sign, entry.shown, entry.shares
        self.on_show(entry)

    def replaced(self, now_ns, listing, old_reference, entry):
        assert self.book(listing).pop(old_reference)[0] == entry.order.side.sign
        self.added(now_ns, listing, entry)

    def updated(self, now_ns, listing, entry):
        book = self.book(listing)
        sign, shown, _ = book[entry.reference]
        if shown != entry.shown:
            self.on_show(entry)
        book[entry.reference] = sign, entry.shown, entry.shares

    def reduced(self, now_ns, listing, reference, shares):
        assert self._take(listing, reference, shares) > 0, "a cancel removed a whole order"

    def deleted(self, now_ns, listing, reference):
        del self.book(listing)[reference]

    def executed(self, now_ns, listing, entry, shares, price, cross_number, match):
        self.volume += shares
        self._take(listing, entry.reference, shares)

    def _take(self, listing, reference, shares):
        book = self.book(listing)
        sign, shown, had = book.pop(reference)
        if had != shares:
            book[reference] = sign, shown, had - shares
        return had - shares

    def hidden_trade(self, now_ns, listing, side, shares, price, cross_number, match):
        self.volume += shares

    def crossed(self, now_ns, listing, shares, price, match):
        self.volume += shares

    def imbalance(self, now_ns, listing, auction, indicator):
        check_prices(indicator.reference)

    def exposed(self, now_ns, listing, auction, side, shares, price, capacity):
        check_prices(price)
        self.seen["exposed"] += 1


class Auditor(Witness):
    def __init__(self, feed, options):
        super().__init__()
        self.feed, self.series, self.market = feed, options.series, options.market
        self.traded = Counter()
        self._shown = {}
        self._resting = None
        self._day = options._day
        self._idle = Engine(Feed(), self.market.settings, self.market.now_ns)  # It gets no orders.
        self._idle.start()
        OptionsMarket(self._idle.market, OptionsFeed()).start()
        feed.on_show, feed.changed, feed.seen = self._check_display, self.changed, self.seen

    def accepted(self, now_ns, order, previous):
        super().accepted(now_ns, order, previous)
        orders, size = self.open[order.symbol], self.record_of(order).terms.shares
        orders.pop(previous, None)
        if previous is None:
            orders[order] = size
        else:
            assert order.open <= size, "a replacement grew"
            orders[order] = order.open or None  # Dead on arrival: its cancel gives the size.

    def routed(self, now_ns, order, shares, limit, venue):
        super().routed(now_ns, order, shares, limit, venue)
        series = self.series[order.symbol]
        assert order.attributes.route != "dnr", "a DNR order routed"
        contingent = order.attributes.iso or order.attributes.minimum
        assert not contingent, "a contingent order routed"
        assert not self._instructions(order).all_or_none, "an All-or-None order routed"
        assert order.type is not OrderType.POST_ONLY
        assert series.is_open
        assert limit == series.contra(order.side).away_price, "a route passed a better quote"
        if order.time_in_force is TimeInForce.IOC:
            assert self.market.settings.options_rules == "nom"

    def filled(self, now_ns, order, fill, liquidity):
        super().filled(now_ns, order, fill, liquidity)
        self.open[order.symbol][order] -= fill.shares
        assert not order.limit or order.side.reaches(order.limit, fill.price), "past its limit"
        if fill.venue:
            return
        self.traded[order.side] += fill.shares
        if liquidity is Liquidity.REMOVED:
            assert order.type is not OrderType.POST_ONLY
            self._check_trade(order, self._resting, fill.price)
        elif liquidity.name.endswith("CROSS"):
            assert not self._through(order, fill.price), "the cross traded through"
        else:
            self._resting = order
            assert not (self._instructions(order).all_or_none and order.open)

    def ruled(self, now_ns, order, reason, verb, shares=0):
        super().ruled(now_ns, order, reason, verb, shares)
        if verb == "cancelled":
            orders = self.open[order.symbol]
            orders[order] = (orders[order] or shares) - shares

    def _instructions(self, order):
        return self.record_of(order).terms.instructions

    def _through(self, order, price):
        away_price = self.series[order.symbol].contra(order.side).away_price
        return away_price and order.side.better(price, away_price)

    def _check_trade(self, taker, resting, price):
        assert self.series[taker.symbol].is_open
        assert taker.attributes.iso or not self._through(taker, price), "a trade-through"
        shown = self._shown.get(resting)
        excused = (shown and self._through(resting, shown)) or resting.attributes.iso
        assert excused or not self._through(resting, price), "a resting trade-through"

    def _check_display(self, entry):
        order = entry.order
        series = self.series[order.symbol]
        self._shown[order] = entry.shown
        check_prices(entry.shown, entry.ranked)
        assert entry.shown == series.ticks.displayed(order.side, entry.shown), "off its tick"
        away_price = series.contra(order.side).away_price
        if away_price and order.side.reaches(entry.shown, away_price) and not order.attributes.iso:
            assert entry.shown == series.buy.away_price == series.sell.away_price, (
                "it locks an away quote"
            )
            assert order.attributes.route != "dnr"

    def check_step(self):
        assert self.traded[BUY] == self.traded[SELL] == self.feed.volume, "the volumes differ"
        routed = {}
        for route in self.market.routes:
            routed[route.order] = routed.get(route.order, 0) + route.shares
        for symbol in sorted(self.changed):
            if symbol in self.series:
                self._check_series(self.series[symbol], self.open[symbol], routed)
        self._check_timers()

    def _check_timers(self):
        """Indicators share one timer, which needs no order."""
        self._idle.advance(self.market.now_ns)
        idle = self._idle.market.wheel.pending + self._day._indicating
        held = [one.timer for series in self.series.values() for one in series.working.values()]
        timers = len(held) - held.count(None) + len(self.market.routes)
        assert self.market.wheel.pending == idle + timers, "a stray timer"

    def check_end(self):
        for orders in self.open.values():
            for order in orders:
                assert self._instructions(order).lifetime is Lifetime.GTC, (
                    "an order outlived the day"
                )

    def displayed(self, symbol):
        return self.feed.books[symbol]

    def _check_series(self, series, orders, routed):
        working = series.working
        for order, left in list(orders.items()):
            assert left == order.open >= order.routed_shares == routed.get(order, 0), (
                "contracts do not add up"
            )
            assert (order.state is LIVE) == (left > 0) == (order in working), "an order is lost"
            if left:
                self._check_order(series, order, working[order])
            else:
                del orders[order]
        assert len(orders) == len(working), "an order was never reported"
        assert all(order.routed_shares for order in series.pending), "a change is left pending"
        self._check_book(series)

    def _check_order(self, series, order, working):
        side = order.side
        booked = order.entry.shares if order.entry else 0
        changing = order in series.pending
        held = not series.is_open or working.phase is WAITING
        if held or working.immediate:
            assert not booked
            assert held or order.routed_shares, "an IOC lives on"
        elif changing or (order.routed_shares and not order.limit):
            assert booked + order.routed_shares <= order.open
        else:
            assert booked + order.routed_shares == order.open, (
                "contracts are neither booked nor away"
            )
        away_price = series.contra(side).away_price
        if (
            booked
            and not order.routed_shares
            and away_price
            and side.reaches(order.ranked, away_price)
        ):
            assert working.timer or not working.routing.watches, "a locked SRCH has no timer"
        elif booked and not (order.routed_shares or working.post_only or working.timer):
            assert order.ranked == working.limit, "it stays slid with nothing to slide from"

    def _check_book(self, series):
        entries = series.buy.book.entries() + series.sell.book.entries()
        shown = {p.reference: (p.order.side.sign, p.shown, p.shares) for p in entries if p.shown}
        assert shown == self.displayed(series.listing.symbol), "the feed does not rebuild the book"
        bid, offer = series.best_booked(series.buy), series.best_booked(series.sell)
        assert not 0 < offer <= bid, "the book is locked or crossed"
        for own in (series.buy, series.sell):
            prices = [q.side(own.side).price for q in series.quotes.values() if q.venue.protected]
            best = (max if own.side is BUY else min)(filter(None, prices), default=0)
            best = own.side.best(best, own.away_price) if series.market.routes else best
            assert own.away_price == best, "the best away price is wrong"
