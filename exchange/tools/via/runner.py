"""Plays a whole scenario with its orders on sockets. Other statements go in as scripts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from ...common.errors import InputError
from ...engine.listeners import Feed
from ...scenario import statements as say
from ...scenario.market_timeline import MarketTimeline
from ...scenario.player import Player
from ...scenario.runner import Result, opening, perform
from ...scenario.timeline import Timeline
from .fan_out import fan_out
from .loopback import Loopback
from .wire_player import WirePlayer
from .wire_timeline import WireTimeline

__all__ = ["open_player", "run"]


def run(
    steps: Sequence[say.Step],
    write: Callable[[str], None] = lambda line: None,
    protocol: str = "fix",
) -> Result:
    """Plays the steps via `protocol`. Raises InputError for one that it cannot express."""
    timeline = Timeline(write)
    with open_player(steps, timeline, protocol) as player:
        return perform(steps, player, timeline, lambda: None)


@contextmanager
def open_player(steps: Sequence[say.Step], timeline: Timeline, protocol: str) -> Iterator[Player]:
    """Starts an exchange with the steps' settings, and yields a player that has played none."""
    orders = WireTimeline(timeline)
    market_timeline = MarketTimeline(timeline, orders.id_of)
    try:
        exchange = Loopback(*opening(steps))
    except InputError:
        raise InputError(f"{steps[0].source}: it begins after the sessions have ended") from None
    with exchange:
        engine = exchange.core.engine
        market_timeline.stocks, market_timeline.started = engine.stocks, True
        orders.series = exchange.core.options.series
        engine.market.feed = fan_out(Feed, engine.market.feed, market_timeline)
        yield WirePlayer(exchange, orders, timeline, protocol)
