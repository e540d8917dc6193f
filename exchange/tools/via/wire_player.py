"""A scenario player that delivers reports after each action, and checks the market by its feeds."""

from typing import cast

from bellcross.clients import ClientError

from ...common.errors import InputError
from ...engine.options.series import Series
from ...engine.terms import State
from ...feeds.itto import contract_of
from ...feeds.options_data import OptionsData
from ...scenario import statements as say
from ...scenario.expectations import SUBJECTS, Published
from ...scenario.options_timeline import OptionsTimeline
from ...scenario.player import Player
from ...scenario.timeline import Timeline
from . import market_view
from .loopback import Loopback
from .market_view import MarketView
from .wire_sender import WireSender
from .wire_timeline import WireTimeline

_FOR_THE_CLIENTS = (
    *(say.OpenPort, say.Enter, say.Cancel, say.Replace, say.Modify, say.TradeNow),
    *(say.Expect, say.Inject, say.Raw, say.ResetSession),
)
_FOR_BOTH = (say.UseMarket, say.UseSymbol, say.Break)


class WirePlayer(Player):
    def __init__(
        self, exchange: Loopback, orders: WireTimeline, timeline: Timeline, protocol: str
    ) -> None:
        self._wire_sender = WireSender(exchange, orders, timeline, protocol)
        super().__init__(
            exchange.core.engine, self._wire_sender, {}, exchange.core.options, self._note_break
        )
        self._exchange = exchange
        self._orders = orders
        self._timeline = timeline
        self._itch = MarketView(exchange, "itch")
        self._itto: MarketView | None = None  # From the first series on.
        self._contracts: dict[str, str] = {}  # Series' names, by OSI symbol.

    def play(self, step: say.Step) -> str:
        try:
            failure = self._play(step)
            if isinstance(step.statement, say.UseSymbol) and (series := self._series(self.symbol)):
                self._subscribe_to(series, step)
            if not isinstance(step.statement, say.Expect):
                self._exchange.run(self._wire_sender.read_reports())
        except (ClientError, TimeoutError) as error:
            cause = str(error) or "the exchange did not answer"
            raise InputError(f"{step.where}: {cause}") from None
        return failure

    def _play(self, step: say.Step) -> str:
        """Orders go over the wire. What else changes the market is a script for the exchange."""
        statement = step.statement
        if isinstance(statement, _FOR_THE_CLIENTS) or self._exchange.core.ended:
            return super().play(step)  # An ended day takes no script, but a scenario may wait on.
        if error := self._exchange.run(self._exchange.play(step.text)):
            raise InputError(f"{step.where}: {error}")
        return super().play(step) if isinstance(statement, _FOR_BOTH) else ""

    def source_of(self, expect: say.Expect) -> object:
        source = super().source_of(expect)
        if "reason" in expect.wanted and expect.wanted.get("state") is State.REJECTED:
            self._wire_sender.check_reason_known(expect.id)
        if expect.subject not in market_view.SUBJECTS:
            return source
        if self._itto and (series := self._series(self.symbol)):
            published = self._itto.facts(expect.subject, contract_of(series.listing).symbol)
        else:
            published = self._itch.facts(expect.subject, self.symbol)
        if published is None:
            return None
        facts = SUBJECTS[expect.subject].facts
        return Published(
            {key: published[key] if key in published else facts[key].find(source) for key in facts}
        )

    def _subscribe_to(self, series: Series, step: say.Step) -> None:
        other = self._contracts.setdefault(contract_of(series.listing).symbol, self.symbol)
        if other != self.symbol:
            raise InputError(
                f"{step.where}: the wire cannot express {self.symbol}, which has the same terms "
                f"as {other}: give it a strike of its own"
            )
        if self._itto is None:
            self._itto = MarketView(self._exchange, "itto")
            cast(OptionsData, series.feed).observers.append(OptionsTimeline(self._timeline))

    def _note_break(self, statement: say.Break) -> None:
        self._orders.break_trade(self.engine.now_ns, statement.match, statement.reason)
