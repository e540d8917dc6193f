"""An options market that plays scenario steps, with the listeners of a test's choice."""

from exchange.engine.engine import Engine
from exchange.engine.listeners import Feed
from exchange.engine.options.options_market import OptionsMarket
from exchange.scenario.engine_desk import EngineDesk
from exchange.scenario.player import Player
from exchange.scenario.runner import opening


def start(steps, tape, ledger):
    engine = Engine(Feed(), *opening(steps))
    options = OptionsMarket(engine.market, tape)
    engine.start()
    options.start()
    return Player(engine, EngineDesk(engine, ledger, options=options), {}, options)
