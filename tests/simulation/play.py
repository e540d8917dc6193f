"""Plays one day of either market under its auditor."""

import re
from collections import Counter
from dataclasses import dataclass, field

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.times import MINUTE
from bellcross.exchange.flow.synthetic.profile import TraderProfile
from bellcross.exchange.flow.synthetic.traders import Traders
from bellcross.exchange.scenario import statements as say
from bellcross.exchange.scenario.engine_sender import EngineSender
from bellcross.exchange.scenario.player import Player
from bellcross.exchange.scenario.runner import opening
from bellcross.exchange.tools.via.fan_out import fan_out
from tests.engine.options import auditor as options_audit
from tests.simulation import wire
from tests.simulation.auditor import Auditor
from tests.simulation.days import TRADERS, WIRE
from tests.simulation.feed_listener import FeedListener
from tests.simulation.pairs import features_of
from tests.simulation.reading import steps_of

# What a random day, or one that has been cut down, may ask that the exchange refuses.
_MISTAKES = re.compile(
    "unknown (order|port|venue)|no venue|no symbol|not halted|already|"
    "must stay one|can be paused only|go back|no previous close|Level 3|cannot express|IPO|"
    "index-close|are for options|is for an options series"
)


@dataclass
class Tally:
    """What some days have exercised."""

    steps: int = 0  # Set-up, and statements that were refused, are not counted.
    orders: int = 0
    accepted: int = 0
    seen: Counter = field(default_factory=Counter)  # Reasons, kinds of fill and protocols.
    shapes: set = field(default_factory=set)  # The features of accepted orders.
    lines: set = field(default_factory=set)  # The files and lines reached, if that is measured.

    def add(self, other):
        self.steps += other.steps
        self.orders += other.orders
        self.accepted += other.accepted
        self.seen.update(other.seen)
        self.shapes |= other.shapes
        self.lines |= other.lines


class Run:
    """`make_tape` stands in for the listener to the feed."""

    def __init__(self, lines, make_feed=None):
        self.steps = steps_of(lines)
        self.played = 0
        self._with_traders, self._exchange = TRADERS in lines, None
        for_options = "market options" in lines
        feed = (make_feed or (options_audit.FeedListener if for_options else FeedListener))()
        if WIRE in lines:
            self._exchange = wire.Exchange(*opening(self.steps))
            engine, options = self._exchange.core.engine, self._exchange.core.options
            if for_options:
                options._feed = fan_out(OptionsFeed, options._feed, feed)
            else:
                engine.market.feed = fan_out(Feed, engine.market.feed, feed)
                feed.system_event(engine.now_ns, engine.market.phase)
        else:
            engine = Engine(Feed() if for_options else feed, *opening(self.steps))
            options = OptionsMarket(engine.market, feed) if for_options else None
            engine.start()
            if options:
                options.start()
        self.auditor = (
            options_audit.Auditor(feed, options) if for_options else Auditor(feed, engine)
        )
        if self._exchange:
            self.sender = wire.OrderSender(self._exchange, self.auditor)
        else:
            self.sender = EngineSender(engine, self.auditor, options=options)
        self._player = Player(engine, self.sender, {}, options)

    def play(self, at_end=lambda core: None):
        """`at_end` is given the Core of a day that was played over the wire."""
        try:
            for step in self.steps:
                if not isinstance(step.statement, say.SetUp):
                    self._play(step)
                elif not isinstance(step.statement, say.Set):  # The engine was made with these.
                    self._try(step)
            if self._exchange:
                at_end(self._exchange.core)
        finally:
            if self._exchange:
                self._exchange.core.close()
        market = self._player.engine.market
        if market.now_ns > market.settings.end_ns + 15 * MINUTE:
            self.auditor.check_end()
            assert not market.wheel.pending, "a timer outlived the day"
        return self

    def _play(self, step):
        auditor = self.auditor
        if self._with_traders:
            self._add_traders()
        auditor.bound.begin_step()
        self.played += 1
        if not self._try(step):
            self.played -= 1
        if self._player.symbol:
            auditor.changed.add(self._player.symbol)
        auditor.check_step()
        if self._exchange:
            self.sender.audit()
        auditor.changed.clear()
        auditor.fills.clear()

    def _try(self, step):
        try:
            self._player.play(step)
        except InputError as error:
            if not _MISTAKES.search(str(error)):
                raise
            return False
        return True

    def _add_traders(self):
        engine, self._with_traders = self._player.engine, False
        ports, first = engine.market.ports, len(engine.market.ports)
        profile = TraderProfile(turns_per_minute=60, venues=tuple(engine.market.venues)[:1])
        priced = [name for name, stock in engine.stocks.items() if stock.listing.previous_close]
        Traders(engine, dict.fromkeys(priced, profile))
        ports[first:] = [fan_out(Reports, port, self.auditor) for port in ports[first:]]

    def tally(self):
        orders = [step for step in self.steps if type(step.statement) is say.Enter]
        taken = [step.text for step in orders if step.statement.id in self.auditor.taken]
        seen = self.auditor.seen
        if self._exchange:
            seen.update(self.sender.services())
        shapes = {features_of(words) for words in {"".join(one.split(" ", 4)[4:]) for one in taken}}
        return Tally(self.played, len(orders), len(taken), seen, shapes)
