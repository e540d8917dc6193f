"""Each type with each attribute is the same order through a socket as on the engine, or refused."""

from dataclasses import replace

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.listeners import Feed
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.terms import State
from bellcross.exchange.scenario.engine_sender import EngineSender
from bellcross.exchange.scenario.ledger import Ledger
from bellcross.exchange.scenario.player import Player
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.runner import opening
from bellcross.exchange.scenario.timeline import Timeline
from bellcross.exchange.scenario.words import TYPES
from bellcross.exchange.tools.via.runner import open_player
from tests.tools.via.test_via import EQUITIES

ATTRIBUTES = """tif=day, tif=ioc, tif=system-day, tif=5s, peg=primary, peg=market, peg=midpoint,
peg=managed-midpoint, peg=primary offset=-0.01, min=100, display=200 display-range=100,
discretion=10.02, discretion-peg=primary discretion-offset=0.01, iso, attributed, trade-now=on,
midpoint-trade-now=on, self-match=oldest, cross=opening, cross=closing, cross=closing tif=5s,
cross=closing peg=market, cross=halt, continuous-book, route=scan, firm=ABCD"""
ORDERS = [
    f"sell {size} {kind} {attribute.strip()}"
    for kind in TYPES
    for size in ("500@10.03", "500")
    for attribute in ATTRIBUTES.split(",")
]
OPTIONS_ATTRIBUTES = """tif=day, tif=ioc, tif=gtc, tif=opg, tif=wait, tif=5s, min=100, min=500,
min=500 tif=ioc, all-or-none, all-or-none tif=ioc, no-reprice, iso, iso tif=ioc, route=dnr,
route=seek, route=srch tif=gtc, capacity=customer, firm=ABCD, peg=primary"""
OPTIONS_ORDERS = [
    f"sell {size} {kind} {attribute.strip()}"
    for kind in ("", "post-only")
    for size in ("500@10.10", "500@10.00", "500")
    for attribute in OPTIONS_ATTRIBUTES.split(",")
]


def entered(player, number, order):
    script = f"""symbol S{number} previous-close=10.00
        quote ARCA 100@10.00 100@10.20
        order A{number} {order} port=P"""
    for step in parse(script, order):
        player.play(step)
    status = player.sender.status(f"A{number}")
    # Of two faults, a port may notice the other first.
    return replace(status, reason="") if status.state is State.REJECTED else status


@pytest.mark.parametrize(
    ("market", "protocol"),
    [*[("equities", one) for one in EQUITIES], ("options", "fix"), ("options", "otto")],
)
def test_an_order_means_the_same_on_the_wire(market, protocol):
    set_up = parse(f"market {market}\nvenue ARCA\nport P market-maker=yes", "set-up")
    orders = ORDERS if market == "equities" else OPTIONS_ORDERS
    engine = Engine(Feed(), *opening(set_up))
    options = OptionsMarket(engine.market, OptionsFeed())
    engine.start()
    options.start()
    direct = Player(engine, EngineSender(engine, Ledger(), protocol, options), {}, options)
    compared = 0
    with open_player(set_up, Timeline(lambda line: None), protocol) as wired:
        for step in set_up:
            direct.play(step)
            wired.play(step)
        for number, order in enumerate(orders):
            try:
                found = entered(wired, number, order)
            except InputError as error:
                found = str(error)
            if isinstance(found, str):
                assert " cannot express " in found
            else:
                assert found == entered(direct, number, order), order
                compared += 1
    assert compared > len(orders) / 8
