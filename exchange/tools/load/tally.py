"""The counts and latencies of one load, to which all its connections add."""

from dataclasses import dataclass, field

from .histogram import Histogram

_MOST_FAULTS = 10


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
    latency_us: Histogram = field(default_factory=Histogram)

    def waited(self, time_ns: int, count: int = 1) -> None:
        self.latency_us.record(time_ns // 1000, count)

    def fault(self, token: bytes, what: str) -> None:
        if len(self.faults) < _MOST_FAULTS:
            name = token.decode().rstrip() if len(token) > 4 else int.from_bytes(token)
            self.faults.append(f"order {name} {what}")
