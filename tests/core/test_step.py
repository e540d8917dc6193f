"""The sequencer's own guarantees, with no server around it."""

import pytest

from bellcross.exchange.common.failure import InternalError
from bellcross.exchange.core.inputs import ADVANCE, Disconnect, Receive, Script
from bellcross.exchange.engine.times import SECOND
from bellcross.protocol import ouch42
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import Market, enter42, framed
from tests.server.test_failure import break_port, raising, set_bad_timer


def assert_failed(market, cause):
    assert cause in market.core.failed
    with pytest.raises(InternalError, match=cause):
        market.core.step(market.now, ADVANCE)
    market.core.flush()
    assert market.itch.read() == []


@pytest.mark.parametrize("error", [KeyError("bug"), ProtocolError("bug")])
@pytest.mark.parametrize("kind", ["receive", "disconnect", "script", "timer"])
def test_a_step_that_raises_fails_the_core_and_nothing_of_its_batch_is_sent(kind, error):
    market = Market("cancel-on-disconnect = true")
    core, account = market.core, market.ouch42().account
    core.step(market.now, Receive(account, framed(enter42("A"))))
    break_port(market, "cancelled", error)
    set_bad_timer(market, SECOND, error)
    steps = {
        "receive": (market.now, Receive(account, framed(ouch42.CancelOrder("A", 0)))),
        "disconnect": (market.now, Disconnect(account)),
        "script": (market.now, Script("cancel ABCD:A")),
        "timer": (market.now + SECOND, ADVANCE),
    }
    with pytest.raises((type(error), InternalError), match="bug"):
        core.step(*steps[kind])
    assert_failed(market, "bug")


def test_a_clients_broken_packet_fails_nothing():
    trader = (market := Market()).ouch42()
    with pytest.raises(ProtocolError):
        trader.send(enter42("A"), b"?", enter42("LOST"))
    assert [one.token for one in trader.send(enter42("B"))] == ["A", "B"]
    assert not market.core.failed


def test_a_step_inside_a_step_is_an_internal_error():
    market = Market()
    core = market.core
    core.engine.market.wheel.set(market.now + 1, lambda: core.step(market.now + 2, ADVANCE))
    with pytest.raises(InternalError):
        core.step(market.now + 1, ADVANCE)
    assert core.engine.now_ns == market.now + 1
    assert_failed(market, "a step began before the last had ended")


def test_a_flush_that_raises_fails_the_core():
    trader = (market := Market()).ouch42()
    trader.account.stream.followers.append(raising(OSError("a bad follower")))
    with pytest.raises(OSError, match="a bad follower"):
        trader.send(enter42("A"))
    assert "a bad follower" in market.core.failed
