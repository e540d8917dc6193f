"""An options market that plays scenario steps, with the listeners of a test's choice."""

from exchange.engine.engine import Engine
from exchange.engine.listeners import Feed
from exchange.engine.options.options_market import OptionsMarket
from exchange.scenario.engine_sender import EngineSender
from exchange.scenario.player import Player
from exchange.scenario.runner import opening


def start(steps, feed, ledger):
    engine = Engine(Feed(), *opening(steps))
    options = OptionsMarket(engine.market, feed)
    engine.start()
    options.start()
    return Player(engine, EngineSender(engine, ledger, options=options), {}, options)
