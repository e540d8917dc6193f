"""How long one direction of one stream takes."""

from hashlib import blake2b
from typing import final

from ...engine.market import Market
from .timings import Timing


@final
class Delay:
    def __init__(self, market: Market, name: str, timing: Timing) -> None:
        """`name` gives the stream its own draws."""
        self._market = market
        self._name = name
        self._timing = timing
        self._latest_ns = 0
        self._drawn_ns = -1
        self._draw = 0

    def arrival_ns(self) -> int:
        """Returns when a message that leaves now arrives. It never overtakes an earlier one."""
        now_ns = self._market.wheel.now_ns
        self._latest_ns = max(self._latest_ns, now_ns + self._takes_ns(now_ns))
        return self._latest_ns

    def _takes_ns(self, now_ns: int) -> int:
        """Jitter is a function of the time, so it cannot depend on batching or earlier traffic."""
        timing = self._timing
        if not timing.jitter_ns:
            return timing.latency_ns
        if now_ns != self._drawn_ns:
            key = f"{self._market.settings.seed}/{self._name}/{now_ns}".encode()
            self._drawn_ns = now_ns
            self._draw = int.from_bytes(blake2b(key, digest_size=7).digest())
        return timing.latency_ns + self._draw % (timing.jitter_ns + 1)
