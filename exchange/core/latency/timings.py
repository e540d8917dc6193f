"""The latencies in force: the config's, as scripts have changed them."""

from typing import Final, final

from ...config.model import Config
from ...scenario.statements import SetLatency

MAX_CHANGED_ACCOUNTS: Final = 10_000


@final
class Timing:
    """One direction of one account on all its protocols, or of all the feeds."""

    def __init__(self, latency_ns: int, jitter_ns: int) -> None:
        self.latency_ns = latency_ns
        self.jitter_ns = jitter_ns


@final
class Timings:
    def __init__(self, config: Config) -> None:
        self.feeds = Timing(config.feed_latency_ns, config.feed_jitter_ns)
        self._config = config
        self._accounts: dict[str, dict[str, Timing]] = {}
        self._changed: set[str] = set()

    def of_account(self, name: str) -> dict[str, Timing]:
        """Returns them by direction. One that has no latency is left out."""
        if name not in self._accounts:
            self._accounts[name] = self._configured(name)
        return self._accounts[name]

    def _configured(self, name: str) -> dict[str, Timing]:
        terms = self._config.accounts.get(name) or self._config.any_login
        if terms is None:
            raise ValueError(f"there is no account {name}")
        given = {"order": terms.order_latency_ns, "report": terms.report_latency_ns}
        return {way: Timing(ns, terms.jitter_ns) for way, ns in given.items() if ns}

    def change(self, statement: SetLatency) -> None:
        """Raises ValueError, and then changes nothing."""
        name = statement.account
        feeds = {"feed": self.feeds} if self.feeds.latency_ns else {}
        timings = self._configured(name) if name else feeds
        for way in list(statement.latencies_ns) or ([] if timings else ["order or report"]):
            if way not in timings:
                raise unconfigured(f"{way} latency for {name}" if name else "feed latency")
        if name:
            if name not in self._changed and len(self._changed) >= MAX_CHANGED_ACCOUNTS:
                raise ValueError(f"the latency of {MAX_CHANGED_ACCOUNTS:,} accounts can be changed")
            self._changed.add(name)
            timings = self.of_account(name)
        for way, timing in timings.items():
            timing.latency_ns = statement.latencies_ns.get(way, timing.latency_ns)
            if statement.jitter_ns is not None:
                timing.jitter_ns = statement.jitter_ns


def unconfigured(what: str) -> ValueError:
    return ValueError(f"the day began with no {what}: set one in the config, even of 1ns")
