"""A break's searches are made ahead of its step, and the messages are the same without that."""

from itertools import islice

import pytest

from bellcross.exchange.common.work import finish
from bellcross.exchange.core.lookahead import look_ahead
from bellcross.protocol import itto
from tests.gateway.fix.text import cancel, change, check, order
from tests.gateway.harness import Market, enter42
from tests.gateway.options import harness as options
from tests.server.http.test_queries import play

STEPS = [*range(0, 16, 2), None]  # Of reading ahead, before the market moves on.


@pytest.mark.parametrize("steps", STEPS)
@pytest.mark.parametrize("protocol", ["fix", "flite"])
def test_a_fix_chain_goes_on_while_its_reports_are_read(protocol, steps):
    market = Market()
    trader, other = getattr(market, protocol)(), market.ouch42()
    trader.send(order("a", "38=1000"))
    other.send(enter42("1", "S"), enter42("2", "S"))
    trader.send(change("a", "b", "38=1000|44=10.03"))
    reading = look_ahead(market.core, "break 1\nbreak 2")
    list(islice(reading, steps))
    assert play(market, "break 2") == []
    check(trader.read(), "20=1|11=b|39=1|38=900|14=100|151=800|6=10.00")
    other.send(enter42("3", "S", 200), enter42("4", "S"))
    trader.send(cancel("b", "c"))
    list(reading)
    assert play(market, "break 1", "break 4") == []
    over = "20=1|11=b|39=4|38=900|151=0|6=10.03"
    check(trader.read(), f"{over}|14=300", f"{over}|14=200")


@pytest.mark.parametrize("steps", STEPS)
def test_itto_repeats_the_cross_number_of_an_old_print(steps):
    market = options.Market()
    trader = market.otto()
    trader.send(options.new("a"), options.new("b"), options.new("c", "S", 20))
    trader.send(*(options.new(f"later{n}", cents=100) for n in range(600)))
    prints = [one for one in market.itto.read() if isinstance(one, itto.PRINTS)]
    list(islice(look_ahead(market.core, "break 2\nbreak 1"), steps))
    assert play(market, "break 1", "break 2") == []
    assert market.itto.read() == [
        itto.BrokenTrade(0, market.now, one.cross_number, match)
        for one, match in zip(prints, (1, 2), strict=True)
    ]


def test_the_print_is_found_before_the_step():
    market = options.Market()
    market.otto().send(options.new("a"), options.new("b", "S"))
    finish(look_ahead(market.core, "break 1\nbreak 2"))
    assert market.core.history.cross_numbers == {1: market.itto.read()[-1].cross_number}


@pytest.mark.parametrize("match", [7, 1 << 40, 1 << 70])
def test_an_unknown_match_is_left_for_the_script_to_refuse(match):
    market = Market()
    finish(look_ahead(market.core, f"break {match}"))
    assert play(market, f"break {match}")
