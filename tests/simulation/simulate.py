"""Plays a seeded day under the auditor, and cuts a failing one down to a short scenario."""

import re
import traceback

from exchange.engine.engine import Engine
from exchange.errors import InputError
from exchange.scenario import statements as say
from exchange.scenario.engine_desk import EngineDesk
from exchange.scenario.player import Player
from exchange.scenario.reader import parse
from exchange.scenario.runner import opening
from tests.simulation.auditor import Auditor
from tests.simulation.days import Day
from tests.simulation.tape import Tape

# What a random day, or one that has been cut down, may ask that the exchange refuses.
_MISTAKES = "unknown|no venue|no symbol|not halted|already|must stay one|can be paused only|go back"


def play(steps, make_tape):
    """Returns how often each reason and each kind of fill was seen."""
    tape = make_tape()
    auditor = Auditor(tape)
    engine = Engine(tape, *opening(steps))
    player = Player(engine, EngineDesk(engine, auditor), {})
    engine.start()
    for step in steps:
        try:
            if not isinstance(step.statement, say.Set):
                player.play(step)
        except InputError as error:
            if not re.search(_MISTAKES, str(error)):
                raise
        auditor.stock = engine.stocks.get("ZVZZT")
        if auditor.stock is not None:
            auditor.check_market()
    if engine.now_ns > engine.market.settings.end_ns:
        assert not auditor.open, "an order outlived the day"
        assert not engine.market.wheel.pending, "a timer outlived the day"
    return auditor.seen


def failure_of(steps, make_tape):
    try:
        play(steps, make_tape)
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        said = str(error).partition("\n")[0] if isinstance(error, AssertionError) else ""
        return f"{type(error).__name__} in {where.name}, line {where.lineno}: {said}"
    return ""


def shrink(steps, failure, make_tape):
    size = len(steps) // 2
    while size:
        start = 0
        while start < len(steps):
            fewer = steps[:start] + steps[start + size :]
            if failure_of(fewer, make_tape) == failure:
                steps = fewer
            else:
                start += size
        size //= 2
    return steps


def simulate(seed, length, make_tape=Tape):
    steps = parse("\n".join(Day(seed, length).lines()), f"seed {seed}")
    try:
        return play(steps, make_tape)
    except Exception as error:
        failure = failure_of(steps, make_tape)
        for _ in range(2):
            steps = shrink(steps, failure, make_tape)
        scenario = "\n".join(step.text for step in steps)
        raise AssertionError(f"seed {seed}: {failure}\n{scenario}") from error
