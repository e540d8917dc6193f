"""Plays a whole scenario on a fresh exchange with a virtual clock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from ..common.errors import InputError
from ..common.failure import InternalError, describe
from ..engine.engine import Engine
from ..engine.options.options_market import OptionsMarket
from ..engine.settings import Settings
from ..engine.times import HOUR
from . import statements as say
from .engine_sender import EngineSender
from .market_timeline import MarketTimeline
from .options_timeline import OptionsTimeline
from .order_timeline import OrderTimeline
from .player import Player
from .timeline import Timeline

__all__ = ["Result", "opening", "perform", "run"]

_DEFAULT_START_NS = 10 * HOUR
# What to say when the exchange lets a statement pass without a word.
_NO_EFFECT: dict[type[say.Statement], str] = {
    say.Cancel: "ignored: there is nothing more to cancel",
    say.Replace: "ignored: the order is no longer live",
    say.Modify: "ignored: the order is finished or locked in, or would pass a size limit",
    say.TradeNow: "ignored: nothing that locks the order can trade with it",
    say.Launch: "no launch: the cross is outside the bands, or leaves market orders unfilled",
}


@dataclass
class Result:
    expectations: int = 0
    failures: list[str] = field(default_factory=list)


def opening(steps: Sequence[say.Step]) -> tuple[Settings, int]:
    """Returns the settings and the time with which the scenario's exchange begins."""
    fields: dict[str, object] = {}
    start_ns = _DEFAULT_START_NS
    for step in steps:
        if isinstance(step.statement, say.Set):
            fields |= step.statement.fields
        elif not isinstance(step.statement, say.SetUp | say.Expect):
            start_ns = step.statement.time_ns if isinstance(step.statement, say.At) else start_ns
            break
    return Settings(**fields), start_ns  # type: ignore[arg-type]


def run(
    steps: Sequence[say.Step],
    write: Callable[[str], None] = lambda line: None,
    protocol: str = "fix",
) -> Result:
    """Plays the steps and writes the timeline. Raises InputError at one that cannot be played.

    No message is made: `protocol` only gives the default port its kind.
    """
    timeline = Timeline(write)
    market_timeline = MarketTimeline(timeline)
    engine = Engine(market_timeline, *opening(steps))
    market_timeline.stocks = engine.stocks
    options = OptionsMarket(engine.market, OptionsTimeline(timeline))
    orders = OrderTimeline(timeline)
    orders.series = options.series

    def break_trade(statement: say.Break) -> None:
        orders.break_trade(engine.now_ns, statement.match, statement.reason)

    def start() -> None:
        engine.start()
        options.start()
        market_timeline.started = True

    sender = EngineSender(engine, orders, protocol, options)
    player = Player(engine, sender, market_timeline.indicators, options, break_trade)
    return perform(steps, player, timeline, start)


def perform(
    steps: Sequence[say.Step], player: Player, timeline: Timeline, start: Callable[[], None]
) -> Result:
    """Plays the steps, and calls `start` after the set-up. Raises InputError or InternalError."""
    result = Result()
    set_up = list(takewhile(lambda step: isinstance(step.statement, say.SetUp), steps))
    step = None
    try:
        for step in set_up:
            timeline.statement(player.engine.now_ns, step.text)
            if not isinstance(step.statement, say.Set):  # The engine was made with these.
                player.play(step)
        start()
        for step in steps[len(set_up) :]:
            _play(player, timeline, step, result)
    except (InputError, OSError):  # The second is the timeline's, as when its reader has gone.
        raise
    except Exception as error:
        where = f"{step.where}: {step.text}: " if step else ""
        raise InternalError(where + describe(error)) from error
    return result


def _play(player: Player, timeline: Timeline, step: say.Step, result: Result) -> None:
    engine, statement = player.engine, step.statement
    if isinstance(statement, say.Expect):
        failure = player.play(step)
        result.expectations += 1
        timeline.statement(engine.now_ns, f"{step.text}  ... {'FAILED' if failure else 'ok'}")
        if failure:
            result.failures.append(failure)
            timeline.event(engine.now_ns, failure)
        return
    timeline.statement(engine.now_ns, step.text)
    events = timeline.events
    player.play(step)
    if timeline.events == events and type(statement) in _NO_EFFECT:
        timeline.event(engine.now_ns, _NO_EFFECT[type(statement)])
