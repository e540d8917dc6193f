"""What must hold of every report, and of the whole market after every step."""

from collections import Counter

from exchange.engine.terms import Liquidity, Marking, OrderType, Peg, State
from exchange.scenario.ledger import ROLES, Ledger, record_of

MIDPOINT = (Peg.MIDPOINT, Peg.MANAGED_MIDPOINT)
OFF_BOOK = (Liquidity.MELO, Liquidity.SUPPLEMENTAL)


class Auditor(Ledger):
    def __init__(self, tape):
        self.tape = tape
        tape.on_display = self._check_display
        self.stock = None
        self.open = {}  # By record, from the reports alone.
        self.net = 0  # Bought less sold on this exchange.
        self.maker = None
        self.swept = False  # An ISO has been displayed, and may have opened its price.
        self.seen = Counter()

    def accepted(self, now_ns, order, previous):
        super().accepted(now_ns, order, previous)
        if previous is not None:
            del self.open[record_of(previous)]
        self.open[record_of(order)] = order.open or None  # None is dead on arrival.

    def modified(self, now_ns, order):
        self.open[record_of(order)] = order.open

    def ruled(self, now_ns, order, reason, verb, shares=0):
        super().ruled(now_ns, order, reason, verb, shares)
        self.seen[reason.name] += 1
        if verb == "cancelled":
            self._spend(order, shares)

    def filled(self, now_ns, order, fill, liquidity):
        super().filled(now_ns, order, fill, liquidity)
        self.seen[liquidity.name] += 1
        self._spend(order, fill.shares)
        self._check_limit(order, fill.price)
        if fill.venue:
            return
        self.net += fill.shares * order.side.sign
        if ROLES[liquidity] == "cross":
            self._check_short_sale_in_cross(order, fill.price)
        elif self.maker is None:
            self.maker = order, liquidity
        else:
            (maker, role), self.maker = self.maker, None
            assert not self.tape.halted, "a trade in a halt"
            self._check_trade_through(maker, order, fill.price)
            self._check_short_sale(maker, order, fill.price)
            if role not in OFF_BOOK:
                self._check_priority(maker, order, fill.price)
                least = min(maker.attributes.minimum, maker.open + fill.shares)
                assert fill.shares >= least, "a fill below the resting order's minimum"

    def _spend(self, order, shares):
        record = record_of(order)
        left = 0 if self.open[record] is None else self.open[record] - shares
        assert left == order.open >= order.away >= 0, "shares are not conserved"
        self.open[record] = left
        if not left:
            del self.open[record]

    def _check_limit(self, order, price):
        terms, side = order.attributes, order.side
        limit = order.limit and side.best(order.limit, terms.discretion)
        if limit and terms.discretion_peg is Peg.NONE:
            assert side.reaches(limit, price), "a fill outside the limit"

    def _check_trade_through(self, maker, taker, price):
        tape = self.tape
        if not self.stock.in_market_hours or self.swept or taker.attributes.route == "mopp":
            return
        for order in (maker, taker):
            sign = order.side.sign
            away = tape.protected(-sign)
            # The market is crossed if a bid here or away stands above that offer.
            own = tape.hit.shown if order is maker and tape.hit is not None else 0
            crossed = any(p and (p - away) * sign > 0 for p in (own, tape.national(sign)))
            if away and not crossed and not (maker.attributes.iso or taker.attributes.iso):
                assert (price - away) * sign <= 0, "a trade through an away quote"

    def _check_short_sale(self, maker, taker, price):
        for order in (maker, taker):
            displayed = order is maker and self.tape.hit is not None
            if order.marking is Marking.SHORT and not displayed:
                assert price > self.tape.bid_before_trade, "a short sale at or below the bid"

    def _check_short_sale_in_cross(self, order, price):
        if order.marking is Marking.SHORT and self.tape.short_test and not order.shown:
            bid = self.stock.halt.national_bid if self.stock.halt else self.tape.published[0]
            assert price > bid, "a short sale at or below the bid, in a cross"

    def _check_priority(self, maker, taker, price):
        """A Trade Now or an M-ELO+CB takes one kind of order, and so may pass the others."""
        choosy = record_of(taker).reason and "trade-now" in record_of(taker).reason.name
        if choosy or taker.type is OrderType.MELO:
            return
        side, hit = maker.side, self.tape.hit
        ranked = maker.ranked if hit is None else hit.ranked
        locked = self.stock.side(taker.side).shown
        for piece in self.stock.side(side).book.pieces():
            other, displayed = piece.order, piece.shown == piece.ranked
            if other is maker or (not displayed and (other.attributes.minimum or other.shown)):
                continue
            if not displayed and locked and taker.side.reaches(locked, piece.ranked):
                continue
            if not displayed and other.marking is Marking.SHORT and self.tape.short_test:
                continue
            assert not side.better(piece.ranked, ranked), "a better price was passed over"
            if piece.ranked == ranked == price:
                mine = (hit is None or hit.shown != hit.ranked, hit.stamp if hit else maker.stamp)
                if not (hit is None and maker.attributes.display):
                    assert (not displayed, piece.stamp) > mine, "the queue was jumped"

    def _check_display(self, piece):
        tape, order = self.tape, piece.order
        side = order.side
        if tape.halted:
            return
        contra = tape.best(-side.sign)
        assert not contra or side.better(contra, piece.shown), "the displayed book is locked"
        self.swept |= order.attributes.iso
        away = tape.protected(-side.sign) if self.stock.in_market_hours and not self.swept else 0
        assert not away or side.better(away, piece.shown), "a display locks an away quote"
        if order.marking is Marking.SHORT and tape.short_test:
            assert piece.shown > tape.national(1), "a short sale is shown at or below the bid"

    def check_market(self):
        tape, stock = self.tape, self.stock
        assert not self.net, "shares bought and sold differ"
        live = stock.orders()
        assert {record_of(order): order.open for order in live} == self.open, "an order is lost"
        pieces = stock.bids.pieces() + stock.offers.pieces()
        shown = {p.reference: [p.order.side.sign, p.shown, p.shares] for p in pieces if p.shown}
        assert shown == tape.orders, "the feed does not rebuild the displayed book"
        assert tape.published == (tape.national(1), tape.national(-1)), "the NBBO is wrong"
        resting = Counter()
        for piece in pieces:
            resting[piece.order] += piece.shares
        for order, shares in resting.items():
            assert shares == order.open, "an order's pieces do not add up"
            assert order.state is State.LIVE
        self.swept = bool(stock.buy.opened or stock.sell.opened)
        if not tape.halted:
            bid, offer = tape.best(1), tape.best(-1)
            assert not bid or not offer or bid < offer, "the displayed book is locked"
            for order in resting:
                self._check_resting(order)

    def _check_resting(self, order):
        side, tape, terms = order.side, self.tape, order.attributes
        band = self.stock.side(side).band
        assert not band or side.reaches(band, order.ranked), "an order rests outside the bands"
        if terms.display and order.shown:
            assert order.piece.shown, "a reserve order shows nothing"
        if order.shown or self.swept or terms.iso:
            return
        away = tape.protected(-side.sign) if tape.market_hours else 0
        assert not away or side.reaches(away, order.ranked), "a hidden order crosses an away quote"
        bid, offer = tape.published
        short = order.marking is Marking.SHORT and tape.short_test
        assert not short or order.ranked > bid, "a hidden short sale rests at or below the bid"
        if terms.peg in MIDPOINT and bid <= offer and not (short or band or terms.minimum):
            middle = (bid + offer + (side.sign < 0)) // 2
            assert order.ranked == side.worst(middle, order.limit), "a midpoint order is stale"
