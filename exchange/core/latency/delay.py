"""How long one direction of one stream takes."""

from hashlib import blake2b
from typing import final

from ...engine.market import Market


@final
class Delay:
    def __init__(self, market: Market, name: str, latency_ns: int, jitter_ns: int) -> None:
        """`name` gives the stream its own draws."""
        self._market = market
        self._name = name
        self._latency_ns = latency_ns
        self._jitter_ns = jitter_ns
        self._latest_ns = 0

    def arrival_ns(self) -> int:
        """Returns when a message that leaves now arrives. It never overtakes an earlier one."""
        now_ns = self._market.wheel.now_ns
        self._latest_ns = max(self._latest_ns, now_ns + self._latency_ns + self._draw(now_ns))
        return self._latest_ns

    def _draw(self, now_ns: int) -> int:
        """A function of the time, so that it cannot depend on batching or on earlier traffic."""
        if not self._jitter_ns:
            return 0
        key = f"{self._market.settings.seed}/{self._name}/{now_ns}".encode()
        return int.from_bytes(blake2b(key, digest_size=8).digest()) % (self._jitter_ns + 1)
