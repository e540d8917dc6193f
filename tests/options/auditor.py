"""Holds the options market to its invariants, from what it reports and publishes."""

from collections import Counter

from exchange.engine.options.feed import OptionsFeed
from exchange.engine.side import BUY, SELL
from exchange.engine.terms import Liquidity, OrderType, State, TimeInForce
from exchange.scenario.ledger import Ledger, record_of


class Tape(OptionsFeed):
    """The displayed book, rebuilt from the feed alone."""

    def __init__(self):
        self.book = {}
        self.references = set()
        self.volume = 0
        self.exposures = 0
        self.on_show = lambda piece: None

    def added(self, now_ns, listing, piece):
        assert piece.reference not in self.references, "a reference is used twice"
        self.references.add(piece.reference)
        self.book[piece.reference] = [piece.order.side, piece.shown, piece.shares]
        self.on_show(piece)

    def replaced(self, now_ns, listing, old_reference, piece):
        assert self.book.pop(old_reference)[0] is piece.order.side
        self.added(now_ns, listing, piece)

    def updated(self, now_ns, listing, piece):
        if self.book[piece.reference][1] != piece.shown:
            self.on_show(piece)
        self.book[piece.reference][1:] = piece.shown, piece.shares

    def reduced(self, now_ns, listing, reference, shares):
        self.book[reference][2] -= shares
        assert self.book[reference][2] > 0

    def deleted(self, now_ns, listing, reference):
        del self.book[reference]

    def executed(self, now_ns, listing, piece, shares, price, cross_number, match):
        self.volume += shares
        self.book[piece.reference][2] -= shares
        if not self.book[piece.reference][2]:
            del self.book[piece.reference]

    def hidden_trade(self, now_ns, listing, side, shares, price, cross_number, match):
        self.volume += shares

    def crossed(self, now_ns, listing, shares, price, match):
        self.volume += shares

    def exposed(self, *notice):
        self.exposures += 1


class Auditor(Ledger):
    def __init__(self, tape):
        self.tape = tape
        self.series = None
        self.open = {}  # By order: its size, less every fill and cancel reported.
        self.traded = Counter()
        self.seen = Counter()
        self._shown = {}
        self._resting = None
        tape.on_show = self._check_display

    def accepted(self, now_ns, order, previous):
        super().accepted(now_ns, order, previous)
        self.open.pop(previous, None)
        if previous is None:
            self.open[order] = record_of(order).terms.shares
        else:
            assert order.open <= record_of(order).terms.shares, "a replacement grew"
            self.open[order] = order.open or None  # Dead on arrival: its cancel gives the size.

    def routed(self, now_ns, order, shares, limit, venue):
        super().routed(now_ns, order, shares, limit, venue)
        terms = record_of(order).terms
        assert order.attributes.route != "dnr", "a DNR order routed"
        contingent = order.attributes.iso or order.attributes.minimum
        assert not contingent, "a contingent order routed"
        assert not terms.instructions.all_or_none, "an All-or-None order routed"
        assert order.type is not OrderType.POST_ONLY
        assert self.series.is_open
        assert limit == self.series.contra(order.side).away, "a route passed a better quote"
        if order.time_in_force is TimeInForce.IOC:
            assert self.series.market.settings.options_rules == "nom"

    def filled(self, now_ns, order, fill, liquidity):
        super().filled(now_ns, order, fill, liquidity)
        self.seen[liquidity.name] += 1
        self.open[order] -= fill.shares
        assert fill.shares > 0
        assert not order.limit or order.side.reaches(order.limit, fill.price), "past its limit"
        if fill.venue:
            return
        self.traded[order.side] += fill.shares
        if liquidity is Liquidity.REMOVED:
            assert order.type is not OrderType.POST_ONLY
            self._check_trade(order, self._resting, fill.price)
        elif liquidity.name.endswith("CROSS"):
            assert not self._through(order.side, fill.price), "the cross traded through"
        else:
            self._resting = order
            assert not (record_of(order).terms.instructions.all_or_none and order.open)

    def ruled(self, now_ns, order, reason, verb, shares=0):
        super().ruled(now_ns, order, reason, verb, shares)
        self.seen[reason.name] += 1
        if verb == "cancelled":
            self.open[order] = (self.open[order] or shares) - shares

    def _through(self, side, price):
        away = self.series.contra(side).away
        return away and side.better(price, away)

    def _check_trade(self, taker, resting, price):
        assert self.series.is_open
        assert taker.attributes.iso or not self._through(taker.side, price), "a trade-through"
        shown = self._shown.get(resting)
        crossed = shown and self._through(resting.side, shown)
        excused = crossed or resting.attributes.iso
        assert excused or not self._through(resting.side, price), "a resting trade-through"

    def _check_display(self, piece):
        order, series = piece.order, self.series
        self._shown[order] = piece.shown
        assert piece.shown == series.ticks.displayed(order.side, piece.shown), "off its tick"
        away = series.contra(order.side).away
        if away and order.side.reaches(piece.shown, away) and not order.attributes.iso:
            assert piece.shown == series.buy.away == series.sell.away, "it locks an away quote"
            assert order.attributes.route != "dnr"

    def check_market(self, idle_timers):
        """`idle_timers` is how many the market would have with no orders."""
        series, market = self.series, self.series.market
        away = Counter()
        for route in market.routes:
            away[route.order] += route.shares
        for order, left in list(self.open.items()):
            assert left == order.open >= order.away == away[order], "contracts do not add up"
            assert (order.state is State.LIVE) == (left > 0) == (order in series.working)
            if left:
                self._check_order(order, series.working[order])
            else:
                del self.open[order]
        assert len(self.open) == len(series.working)
        timers = sum(one.timer is not None for one in series.working.values())
        assert market.wheel.pending == idle_timers + timers + len(market.routes), "a stray timer"
        assert self.traded[BUY] == self.traded[SELL] == self.tape.volume
        self._check_book()

    def _check_order(self, order, working):
        series, side = self.series, order.side
        booked = order.piece.shares if order.piece else 0
        changing = working.cancel or working.replacement
        held = not series.is_open or working.phase.name == "WAITING"
        if held or working.immediate:
            assert not booked
            assert held or order.away, "an IOC lives on"
        elif changing or (order.away and not order.limit):
            assert booked + order.away <= order.open
        else:
            assert booked + order.away == order.open, "contracts are neither booked nor away"
        away = series.contra(side).away
        if booked and not order.away and away and side.reaches(order.ranked, away):
            assert working.timer or not working.routing.watches, "a locked SRCH has no timer"
        elif booked and not (order.away or working.post_only or working.timer):
            assert order.ranked == working.limit, "it stays slid with nothing to slide from"

    def _check_book(self):
        series = self.series
        pieces = series.buy.book.pieces() + series.sell.book.pieces()
        shown = {p.reference: [p.order.side, p.shown, p.shares] for p in pieces if p.shown}
        assert shown == self.tape.book, "the feed does not rebuild the book"
        bid, offer = series.best_booked(series.buy), series.best_booked(series.sell)
        assert not 0 < offer <= bid, "the book is locked or crossed"
        for own in (series.buy, series.sell):
            prices = [quote.side(own.side).price for quote in series.quotes.values()]
            best = (max if own.side is BUY else min)(filter(None, prices), default=0)
            assert own.away == (own.side.best(best, own.away) if series.market.routes else best)
