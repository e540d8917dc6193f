"""The counts and latencies of one load, to which all its connections add."""

from dataclasses import dataclass, field
from typing import Any

from hdrh.histogram import HdrHistogram

_LONGEST_US = 86_400_000_000
_DIGITS = 3
_MOST_FAULTS = 10
_PERCENTILES = (50, 90, 99, 99.9, 99.99)


@dataclass(slots=True)
class Tally:
    # Operations.
    sent: int = 0
    answered: int = 0
    overtaken: int = 0  # Cancels and replaces of an order that filled first.
    unsent: int = 0
    late: int = 0  # Sent late, by the generator's own fault.
    held: int = 0  # Sent late, because too many were unanswered.
    # Orders.
    entered: int = 0
    filled: int = 0
    cancelled: int = 0
    rejected: int = 0
    replaced: int = 0
    shares_executed: int = 0
    faults: list[str] = field(default_factory=list)  # The first reports that do not add up.
    latency: Any = field(default_factory=lambda: HdrHistogram(1, _LONGEST_US, _DIGITS))

    def waited(self, time_ns: int, count: int = 1) -> None:
        self.latency.record_value(min(time_ns // 1000, _LONGEST_US), count)

    def fault(self, token: bytes, what: str) -> None:
        if len(self.faults) < _MOST_FAULTS:
            name = token.decode().rstrip() if len(token) > 4 else int.from_bytes(token)
            self.faults.append(f"order {name} {what}")

    def percentiles_us(self) -> dict[str, int]:
        if not self.latency.get_total_count():
            return {}
        found = self.latency.get_percentile_to_value_dict(_PERCENTILES)
        most = self.latency.max_value  # A percentile is the top of its bucket, which may be more.
        return {f"p{at}": min(found[at], most) for at in _PERCENTILES} | {"max": most}

    def histogram_us(self) -> list[tuple[int, int]]:
        """How many took less than each power of two, and no less than the one before."""
        counts: dict[int, int] = {}
        for step in self.latency.get_recorded_iterator():
            bits = step.value_iterated_to.bit_length()
            counts[bits] = counts.get(bits, 0) + step.count_at_value_iterated_to
        span = range(min(counts), max(counts) + 1) if counts else ()
        return [(1 << bits, counts.get(bits, 0)) for bits in span]
