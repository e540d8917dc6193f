"""A latency histogram with the buckets of HdrHistogram at three significant digits.

That library is not used because it has no wheel for Linux on arm64.
"""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

_BITS = 11  # Kept of each value, so a bucket is at most 1/1,024 of its values wide.
_PERCENTILES = (50, 90, 99, 99.9, 99.99)


class Histogram:
    def __init__(self) -> None:
        self._counts: defaultdict[int, int] = defaultdict(int)  # By each bucket's highest value.
        self._max = 0

    def record(self, value: int, count: int = 1) -> None:
        self._counts[value | ((1 << value.bit_length()) - 1) >> _BITS] += count
        if value > self._max:
            self._max = value

    def percentiles(self) -> dict[str, int]:
        """Returns `p50` to `p99.99`, each rounded up within its bucket, and `max`."""
        if not (values := sorted(self._counts)):
            return {}
        totals = list(accumulate(self._counts[value] for value in values))
        values[-1] = self._max
        return {
            f"p{at}": values[bisect_left(totals, int(at * totals[-1] / 100 + 0.5))]
            for at in _PERCENTILES
        } | {"max": self._max}

    def by_power_of_two(self) -> list[tuple[int, int]]:
        """Counts the values below each power of two, and no less than the one before."""
        counts: defaultdict[int, int] = defaultdict(int)
        for value, count in self._counts.items():
            counts[value.bit_length()] += count
        span = range(min(counts), max(counts) + 1) if counts else ()
        return [(1 << bits, counts[bits]) for bits in span]
