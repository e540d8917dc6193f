"""The short way for plain orders must say just what the long way says."""

from dataclasses import replace
from random import Random

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.order import BookEntry, Order
from bellcross.exchange.scenario import statements as say
from bellcross.exchange.scenario.engine_sender import EngineSender
from bellcross.exchange.scenario.player import Player
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.runner import opening
from tests.simulation.days import Day


def described(value):
    if isinstance(value, Order):
        fields = "state open spent reference stamp ranked shown bbo_weight managed wanted basis"
        return [getattr(value, name) for name in fields.split()]
    if isinstance(value, BookEntry):
        return value.reference, value.shares, value.ranked, value.shown, value.stamp
    return value


def recorder(listener, heard):
    def method(name):
        return lambda self, *values: heard.append((name, *map(described, values)))

    names = [name for name in dir(listener) if not name.startswith("_")]
    return type("Recorder", (listener,), {name: method(name) for name in names})()


class LongWay:
    """Attributes that equal `PLAIN`, but are not that object, keep an order off the short way."""

    def __init__(self, engine):
        self._engine = engine

    def __getattr__(self, name):
        return getattr(self._engine, name)

    def enter(self, order):
        order.attributes = replace(order.attributes)
        self._engine.enter(order)


def with_plain_orders(seed):
    """A simulated day in which most orders are plain, at the prices that its other orders use."""
    random, lines = Random(seed), []
    for number, line in enumerate(Day(seed, 120).lines()):
        lines.append(line)
        words = line.split()
        if words[0] == "order" and "@" in words[3]:
            for copy_number in range(2):
                name, side = f"P{number}x{copy_number}", random.choice(["buy", "sell", "short"])
                lifetime = random.choice(["day", "day", "system-day", "ioc"])
                lines.append(f"order {name} {side} {words[3]} tif={lifetime}")
            lines.append(f"cancel P{number}x{random.randrange(2)}" * (random.random() < 0.6))
    return parse("\n".join(lines), f"seed {seed}")


def heard_in(steps, wrap):
    heard = []
    engine = Engine(recorder(Feed, heard), *opening(steps))
    player = Player(engine, EngineSender(wrap(engine), recorder(Reports, heard)), {})
    engine.start()
    for step in steps:
        try:
            if not isinstance(step.statement, say.Set):
                player.play(step)
        except InputError:
            heard.append("refused")
    return heard


@pytest.mark.parametrize("first", range(0, 40, 10))
def test_both_ways_report_and_publish_the_same(first):
    for seed in range(first, first + 10):
        steps = with_plain_orders(seed)
        short, long = heard_in(steps, lambda engine: engine), heard_in(steps, LongWay)
        assert short == long, f"seed {seed}"
        assert any(event[0] == "executed" for event in short)
