import time
from datetime import UTC, datetime
from fractions import Fraction

import pytest

from bellcross.exchange.engine.times import DAY, HOUR, SECOND
from bellcross.exchange.server.clock import Clock


@pytest.mark.parametrize(("month", "hour"), [(1, 10), (7, 11)])
def test_the_wall_clock_is_new_yorks(monkeypatch, month, hour):
    epoch_ns = int(datetime(2024, month, 15, 15, tzinfo=UTC).timestamp()) * SECOND + 7
    monkeypatch.setattr(time, "time_ns", lambda: epoch_ns)
    clock = Clock(None, Fraction(1))
    epoch_ns += SECOND
    assert clock.now_ns() == hour * HOUR + SECOND + 7


def test_speed_moving_and_stopping(monkeypatch):
    passed_ns = 0
    monkeypatch.setattr(time, "monotonic_ns", lambda: passed_ns)
    fast, standing = Clock(HOUR, Fraction(5, 2)), Clock(HOUR, Fraction(0))
    passed_ns = 2 * SECOND
    assert (fast.now_ns(), standing.now_ns()) == (HOUR + 5 * SECOND, HOUR)
    assert fast.seconds_until(HOUR + 10 * SECOND) == 2
    assert (standing.seconds_until(HOUR), standing.seconds_until(HOUR + 1)) == (0, None)
    standing.move_to(2 * HOUR)
    passed_ns = DAY
    assert (fast.now_ns(), standing.now_ns()) == (DAY - 1, 2 * HOUR)
    fast.move_to(HOUR)
    fast.stop()
    passed_ns += SECOND
    assert fast.now_ns() == HOUR
