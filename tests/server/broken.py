"""The `bellcross` command, but that each scenario player sets a timer that raises in a second."""

from bellcross.exchange.cli import main
from bellcross.exchange.engine.times import SECOND
from bellcross.exchange.scenario.player import Player

make = Player.__init__


def explode():
    raise ValueError("a bad timer")


def make_broken(self, engine, *others, **named):
    make(self, engine, *others, **named)
    engine.market.wheel.set(engine.now_ns + SECOND, explode)


if __name__ == "__main__":
    Player.__init__ = make_broken
    main()
