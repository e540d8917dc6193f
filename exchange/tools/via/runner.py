"""Plays a whole scenario with its orders on sockets. All else is said to the engine directly."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from ...common.errors import InputError
from ...engine.listeners import Feed
from ...scenario import statements as say
from ...scenario.market_timeline import MarketTimeline
from ...scenario.player import Player
from ...scenario.runner import Result, opening, perform
from ...scenario.timeline import Timeline
from .loopback import Loopback
from .overheard import Overheard
from .tee import tee
from .wire_player import WirePlayer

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
    market_timeline = MarketTimeline(timeline, orders.id_of)
    try:
        exchange = Loopback(*opening(steps))
    except InputError:
        raise InputError(f"{steps[0].source}: it begins after the sessions have ended") from None
    with exchange:
        engine = exchange.core.engine
        market_timeline.stocks, market_timeline.started = engine.stocks, True
        orders.series = exchange.core.options.series
        engine.market.feed = tee(Feed, engine.market.feed, market_timeline)
        yield WirePlayer(exchange, orders, timeline, protocol)
