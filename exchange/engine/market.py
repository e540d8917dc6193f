"""What all stocks share: the clock, the listeners, the settings and the day's counters."""

from random import Random
from typing import Final, final

from .events import SystemEvent
from .listeners import Feed, Reports
from .order import Order
from .rulebook import RULEBOOKS
from .settings import Settings
from .strategy import STRATEGIES
from .timer_wheel import TimerWheel
from .venue import Venue


@final
class Market:
    def __init__(self, feed: Feed, settings: Settings, now_ns: int) -> None:
        self.feed = feed
        self.settings = settings
        self.rulebook = RULEBOOKS[settings.rulebook]
        self.venues: dict[str, Venue] = {}
        self.routes: dict[object, None] = {}  # Each Route that is in flight.
        self.strategies = {strategy.name: strategy for strategy in STRATEGIES}
        self.routing_tables: dict[str, list[str]] = {}  # Venue names, by strategy.
        self.wheel: Final = TimerWheel(now_ns, lambda: self._match)
        self.random = Random(settings.seed)
        self.phase = SystemEvent.START_OF_MESSAGES
        self.halted_until_ns = 0  # By a market-wide circuit breaker.
        self.ports: Final[list[Reports]] = []
        self._serial = 0
        self._match = 0
        self.updates = 0  # Repricings that counted towards their order's limit.

    @property
    def now_ns(self) -> int:
        return self.wheel.now_ns

    @property
    def progress(self) -> int:
        """Rises with each trade and each counted repricing. A step has only so many of either."""
        return self._match + self.updates

    def reports(self, order: Order) -> Reports:
        return self.ports[order.port.number]

    def venue(self, name: str) -> Venue:
        if name not in self.venues:
            raise ValueError(f"there is no venue {name}")
        return self.venues[name]

    def routing_table(self, strategy: str) -> list[Venue]:
        """The strategy's own table, or else every venue in the order declared."""
        return [self.venues[name] for name in self.routing_tables.get(strategy, self.venues)]

    def continue_after(self, serial: int, match: int) -> None:
        """Skips the reference and match numbers that a day has already used."""
        self._serial, self._match = max(self._serial, serial), max(self._match, match)

    def next_serial(self) -> int:
        """The next reference number. It is also time priority, so the feed shows who is first."""
        self._serial += 1
        return self._serial

    def next_match(self) -> int:
        self._match += 1
        return self._match
