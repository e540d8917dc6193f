"""At `limits.messages`, a new OUCH 5.0 client can still ask for its next number, and cancel."""

import pytest

from bellcross.exchange.gateway.limits import LOCKOUT_MARGIN
from bellcross.protocol import ouch50
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import Market, enter50, kinds

LIMIT = 5
QUERY = ouch50.AccountQuery()


@pytest.fixture
def trader():
    """Its System Event and four live orders have used up its messages."""
    trader = Market(f"[limits]\nmessages = {LIMIT}\n").ouch50()
    assert kinds(trader.send(*map(enter50, range(1, LIMIT)))) == "AAAA"
    with pytest.raises(ProtocolError, match=f"limit of {LIMIT} messages"):
        trader.send(enter50(LIMIT))
    return trader


def test_the_query_is_answered_and_an_order_can_be_cancelled(trader):
    answer, cancelled = trader.send(QUERY, ouch50.CancelOrder(1, 0))
    assert answer.next_user_ref_num == LIMIT
    assert (cancelled.TYPE, cancelled.user_ref_num) == ("C", 1)


def test_it_is_answered_beyond_the_limit_of_unanswered_input_too(trader):
    with pytest.raises(ProtocolError, match="unanswered"):
        trader.send(*[ouch50.CancelOrder(99, 0)] * LIMIT)
    assert kinds(trader.send(QUERY, ouch50.CancelOrder(1, 0))) == "QC"


def test_queries_end_at_the_lockout(trader):
    with pytest.raises(ProtocolError, match="unanswered"):
        trader.send(*[QUERY] * 2 * LOCKOUT_MARGIN)
    assert len(trader.read()) == LIMIT + LOCKOUT_MARGIN - 1  # The refused order counted once.
    assert trader.account.account.unanswered.locked_out
