"""Every step ends, and does no more than the rules ask of it."""

from collections import Counter

import pytest

from bellcross.exchange.engine import reasons
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import Attributes, OrderType, Peg, State
from bellcross.exchange.engine.timer_wheel import TimerWheel
from bellcross.exchange.engine.times import HOUR, SECOND
from bellcross.exchange.engine.venue import Venue
from bellcross.exchange.engine.watchdog import RunawayError, Watchdog

TEN = 10 * DOLLAR


class Owner(Reports):
    def __init__(self):
        self.reprices = Counter()
        self.ended_by = {}

    def repriced(self, now_ns, order, reason):
        self.reprices[order] += 1

    def cancelled(self, now_ns, order, shares, reason):
        self.ended_by[order] = reason


class Market:
    def __init__(self, latency_ns=0, owner=None):
        self.engine = Engine(Feed(), Settings(), 10 * HOUR)
        self.owner, self.port = owner or Owner(), Port(PortKind.MANAGED, "FIRM")
        self.engine.list_stock(Listing("ZVZZT", TEN))
        self.engine.add_venue(Venue("ARCA", latency_ns))
        self.engine.open_port(self.port, self.owner)
        self.engine.start()
        self.quote(TEN - 50 * CENT, TEN + 50 * CENT)

    def quote(self, bid, offer):
        self.engine.quote("ZVZZT", "ARCA", bid, 100, offer, 100)

    def enter(self, side, limit=0, kind=OrderType.PRICE_TO_COMPLY, **terms):
        order = Order(self.port, "ZVZZT", side, 100, limit, kind, attributes=Attributes(**terms))
        self.engine.enter(order)
        return order


def test_timers_that_enter_orders_do_not_nest_while_a_route_is_in_flight():
    market, entered = Market(latency_ns=10 * SECOND), []
    routed = market.enter(BUY, TEN + 50 * CENT, route="scan")
    due_ns = market.engine.now_ns + SECOND
    for _ in range(3000):  # Three times Python's limit on recursion.
        market.engine.market.wheel.set(due_ns, lambda: entered.append(market.enter(BUY, TEN)))
    market.engine.advance(due_ns)
    assert routed.routed_shares == 100
    assert Counter(order.state for order in entered) == {State.LIVE: 3000}


def test_a_timer_may_not_advance_the_clock():
    wheel = TimerWheel(0)
    wheel.set(5, lambda: wheel.advance(5))
    with pytest.raises(RuntimeError, match="inside a timer"):
        wheel.advance(10)


def test_a_timer_that_sets_itself_again_for_the_same_instant_is_a_runaway():
    wheel = TimerWheel(0)

    def again():
        wheel.set(wheel.now_ns, again)

    again()
    with pytest.raises(RunawayError, match="the timer wheel"):
        wheel.advance(0)


def test_a_loop_of_the_rules_that_makes_no_progress_is_a_runaway():
    class Meddler(Owner):
        """It breaks the engine's rule for listeners, and asks for a review at each review."""

        def cancelled(self, now_ns, order, shares, reason):
            stock = market.engine.stocks["ZVZZT"]
            order.open, order.state = 100, State.LIVE
            stock.followers.add(order)
            stock.review_everything()

    market = Market(owner=Meddler())
    market.enter(BUY, kind=OrderType.MIDPOINT_POST_ONLY)
    with pytest.raises(RunawayError, match="the review of resting orders"):
        market.quote(50 * CENT, 60 * CENT)  # Rule 4702(b)(5) cancels it below a dollar.


def test_progress_renews_the_watchdogs_patience():
    watchdog = Watchdog("a loop")
    for progress in range(3):
        for _ in range(1010):
            watchdog.count(progress, 10)
    with pytest.raises(RunawayError, match="a loop made 1,011 passes"):
        watchdog.count(2, 0)


def test_hidden_pegs_move_once_when_two_displayed_pegs_have_stopped_chasing_each_other():
    market = Market()
    bid, offer = 5000 * DOLLAR, 6000 * DOLLAR  # So high that the collar is 25,000 cents away.
    market.quote(bid, offer)
    seller = market.enter(SELL, peg=Peg.MARKET, offset=-10 * CENT)
    hidden = [market.enter(BUY, kind=OrderType.NON_DISPLAYED, peg=Peg.MIDPOINT) for _ in range(30)]
    # It bids 9 cents under the offer, and the seller offers 10 over the bid: a cent a round.
    buyer = market.enter(BUY, peg=Peg.MARKET, offset=-9 * CENT)
    # Rule 4703(d): the seller moved first, so it is the first to have had 10,000 updates.
    assert market.owner.reprices[seller] == 10_000
    assert market.owner.ended_by[seller] is reasons.TOO_MANY_UPDATES
    assert buyer.state is State.CANCELLED
    assert {market.owner.reprices[order] for order in hidden} == {1}
    assert {order.ranked for order in hidden} == {(bid + offer) // 2}
