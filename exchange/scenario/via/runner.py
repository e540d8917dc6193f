"""Plays a whole scenario with its orders on sockets. All else is said to the engine directly."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from exchange.control.trade_break import break_trade
from exchange.engine.listeners import Feed
from exchange.engine.terms import State
from exchange.errors import InputError
from exchange.scenario import statements as say
from exchange.scenario.market_story import MarketStory
from exchange.scenario.player import Player
from exchange.scenario.runner import Result, opening, perform
from exchange.scenario.timeline import Timeline
from exchange.scenario.via import market_view
from exchange.scenario.via.loopback import Loopback
from exchange.scenario.via.market_view import MarketView
from exchange.scenario.via.overheard import Overheard
from exchange.scenario.via.tee import tee
from exchange.scenario.via.wire_desk import WireDesk

__all__ = ["run", "staged"]


def run(
    steps: Sequence[say.Step],
    write: Callable[[str], None] = lambda line: None,
    protocol: str = "fix",
) -> Result:
    """As `scenario.runner.run`. What a protocol cannot express is an InputError that says so."""
    timeline = Timeline(write)
    with staged(steps, timeline, protocol) as player:
        return perform(steps, player, timeline, lambda: None)


@contextmanager
def staged(steps: Sequence[say.Step], timeline: Timeline, protocol: str) -> Iterator[Player]:
    """An exchange as the steps begin it, and a player that has yet to play them."""
    orders = Overheard(timeline)
    story = MarketStory(timeline, orders.id_of)
    with Loopback(*opening(steps)) as exchange:
        engine = exchange.core.engine
        story.stocks, story.started = engine.stocks, True
        engine.market.feed = tee(Feed, engine.market.feed, story)

        def on_break(statement: say.Break) -> None:
            orders.break_trade(engine.now_ns, statement.match, statement.reason)
            break_trade(exchange.core, statement.match, statement.reason)

        yield _WirePlayer(exchange, WireDesk(exchange, orders, timeline, protocol), on_break)


class _WirePlayer(Player):
    def __init__(
        self, exchange: Loopback, desk: WireDesk, on_break: Callable[[say.Break], None]
    ) -> None:
        super().__init__(exchange.core.engine, desk, {}, None, on_break)
        self._exchange = exchange
        self._wire = desk
        self._view = MarketView(exchange)

    def play(self, step: say.Step) -> str:
        try:
            failure = super().play(step)
            if not isinstance(step.statement, say.Expect):
                self._exchange.run(self._settle())
        except OSError as error:
            cause = str(error) or "the exchange did not answer"
            raise InputError(f"{step.where}: {cause}") from None
        return failure

    def source_of(self, expect: say.Expect) -> object:
        source = super().source_of(expect)
        if "reason" in expect.wanted and expect.wanted.get("state") is State.REJECTED:
            self._wire.check_reason_known(expect.id)
        if expect.subject in market_view.SUBJECTS:
            return self._view.published(expect.subject, self.symbol)
        return source

    async def _settle(self) -> None:
        await self._exchange.publish()
        await self._wire.read_reports()
