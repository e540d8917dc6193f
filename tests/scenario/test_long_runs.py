"""Rules that take more steps than a scenario file should spell out."""

import pytest

from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.scenario.runner import run

QUOTED = "symbol ZVZZT previous-close=10.00\nvenue ARCA\nquote ARCA 100@10.00 100@10.10\n"


def play(text):
    timeline = []
    assert run(parse(text, "test"), timeline.append).failures == []
    return timeline


@pytest.mark.parametrize(
    ("terms", "updates"), [("peg=primary", 1000), ("non-displayed peg=midpoint", 10_000)]
)
def test_a_peg_is_cancelled_after_its_last_update(terms, updates):
    up, down = "quote ARCA 100@10.02 100@10.10\n", "quote ARCA 100@10.00 100@10.10\n"
    play(
        f"{QUOTED}order A buy 100 {terms}\n{(up + down) * (updates // 2)}expect A state=live\n"
        f"{up}expect A state=cancelled reason=too-many-updates"
    )


def pieces(seed):
    sells = "".join(f"order S{number} sell 800@10.05\n" for number in range(60))
    order = "order A buy 99900@10.05 display=500 display-range=200\n"
    timeline = play(f"set seed={seed}\n{QUOTED}{order}{sells}")
    return [int(line.split()[2]) for line in timeline if "from its reserve" in line]


def test_random_reserve_covers_its_range_and_follows_the_seed():
    """Rule 4703(h): from the size less the range, to a round lot short of the size plus it."""
    assert set(pieces(1)) == {300, 400, 500, 600}
    assert pieces(1) == pieces(1) != pieces(2)
