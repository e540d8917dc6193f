"""Plays a seeded options day under the auditor. A failure comes with the lines that matter."""

import re

from exchange.engine.engine import Engine
from exchange.engine.listeners import Feed
from exchange.engine.options.options_market import OptionsMarket
from exchange.errors import InputError
from exchange.scenario import statements as say
from exchange.scenario.engine_desk import EngineDesk
from exchange.scenario.player import Player
from exchange.scenario.reader import parse
from exchange.scenario.runner import opening
from tests.options.auditor import Auditor, Tape
from tests.options.days import Day

_MISTAKES = "unknown|no venue|no symbol|not halted|already halted|go back"


def start(steps, tape, ledger):
    engine = Engine(Feed(), *opening(steps))
    options = OptionsMarket(engine.market, tape)
    engine.start()
    options.start()
    return Player(engine, EngineDesk(engine, ledger, options=options), {}, options)


def _timers_without_orders(player, idle):
    """Those of a twin that got only the clock. Indicators share one timer, which needs no order."""
    idle.engine.advance(player.engine.now_ns)
    return idle.engine.market.wheel.pending + player.options._day._indicating


def play(steps, make_tape=Tape):
    tape = make_tape()
    auditor = Auditor(tape)
    player, idle = start(steps, tape, auditor), start(steps, Tape(), auditor)
    for step in steps:
        try:
            if not isinstance(step.statement, say.Set):
                player.play(step)
        except InputError as error:
            if not re.search(_MISTAKES, str(error)):
                raise
        auditor.series = player.options.series.get("XYZ-C50")
        if auditor.series is not None:
            auditor.check_market(_timers_without_orders(player, idle))
    if player.engine.now_ns > player.engine.market.settings.end_ns:
        assert not player.engine.market.wheel.pending, "a timer outlived the day"
        assert all(order.ticket.terms.instructions.lifetime.name == "GTC" for order in auditor.open)
    auditor.seen["exposed"] = tape.exposures
    return player, auditor.seen


def _failure(steps, make_tape):
    try:
        play(steps, make_tape)
    except Exception as error:
        return re.sub(r" at 0x\w+|\n.*", "", f"{type(error).__name__}: {error}")
    return ""


def simulate(seed, length, make_tape=Tape):
    """Returns how often each reason and each kind of fill was seen."""
    steps = parse("\n".join(Day(seed, length).lines()), f"seed {seed}")
    try:
        return play(steps, make_tape)[1]
    except Exception as error:
        failure = _failure(steps, make_tape)
        for step in steps[::-1]:
            others = [other for other in steps if other is not step]
            steps = others if _failure(others, make_tape) == failure else steps
        scenario = "\n".join(step.text for step in steps)
        raise AssertionError(f"options seed {seed}: {failure}\n{scenario}") from error
