"""What a FIX client can make the exchange keep."""

import gc
import tracemalloc

import pytest

from tests.gateway.fix import text
from tests.gateway.fix.side import LOGON, Side
from tests.gateway.harness import FixTrader
from tests.gateway.options import harness as options

UNKNOWN = "|".join(f"{tag}=ab" for tag in range(30_000, 30_800))
COUNT = 20


def kept_by(action):
    """Bytes that are still in use after it."""
    tracemalloc.start()
    try:
        action()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("protocol", ["flite", "fix", "options_fix"])
@pytest.mark.parametrize("more", [UNKNOWN, f"114={'x' * 7000}", f"9396={'x' * 7000}"], ids=len)
def test_an_order_keeps_no_text_that_it_does_not_need(protocol, more):
    def cost(more):
        market = options.Market()
        on_options = protocol == "options_fix"
        trader = market.fix() if on_options else FixTrader(market, protocol, "A")
        order = options.order if on_options else text.order

        def enter():
            trader.send(*[order(n, more and f"{more}{n}") for n in range(COUNT)])
            market.core.message_log.batches.clear()  # Beyond its last chunk, it is on disk.
            market.core.message_log.store.spare.clear()

        kept = kept_by(enter)
        assert len(trader.account.live) == COUNT
        return kept / COUNT

    assert cost(more) < cost("") + 500


def test_messages_beyond_a_gap_are_bounded_in_bytes_and_come_again():
    side = Side()
    side.hear(1, LOGON)
    messages = [text.wire(f"35=D|11={n}|5000={'x' * 8000}", n) for n in range(2, 200)]
    assert kept_by(lambda: [side.feed(bytes(bytearray(one))) for one in messages[1:]]) < 600_000
    side.feed(messages[0])
    held = len(side.delivered) - 1
    assert held == 512 * 1024 // len(messages[50])
    side.feed(*messages[held + 1 :])
    assert side.delivered == [str(n) for n in range(2, 200)]


@pytest.mark.parametrize("skipped_to", [5, 500])
def test_a_sequence_reset_frees_what_it_skips(skipped_to):
    side = Side()
    side.hear(1, LOGON)
    start = 0
    for _ in range(40):  # In all, more than a gap may hold.
        for number in (start + 3, start + 4, start + skipped_to):
            side.hear(number, f"35=D|11={number}|5000={'x' * 8000}")
        side.hear(0, f"35=4|36={start + skipped_to}")
        assert side.delivered.pop() == str(start + skipped_to)
        start += skipped_to - 1
    assert side.delivered == []
