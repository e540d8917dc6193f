"""An options market that plays scenario steps, with the listeners of a test's choice."""

from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.scenario.engine_sender import EngineSender
from bellcross.exchange.scenario.player import Player
from bellcross.exchange.scenario.runner import opening


def start(steps, feed, ledger):
    engine = Engine(Feed(), *opening(steps))
    options = OptionsMarket(engine.market, feed)
    engine.start()
    options.start()
    return Player(engine, EngineSender(engine, ledger, options=options), {}, options)
