"""Every action on every kind of options order, in four arrangements of the book."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from bellcross.exchange.config.values import spelled
from bellcross.exchange.engine.options.instructions import Capacity, Instructions, Lifetime
from bellcross.exchange.engine.options.listing import ALLOCATIONS
from bellcross.exchange.engine.options.rules import RULES
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import Attributes, OrderType, State, TimeInForce
from bellcross.exchange.engine.times import MARKET_OPEN_NS, SECOND
from benchmarks.growth import Action, Case
from benchmarks.growth_market import MIDDLE, MORNING_NS
from benchmarks.growth_series import AWAY_BID, AWAY_OFFER, LIMIT, SERIES, Kind, SeriesMarket

_SIZE = 200
_CONTRACTS = 10
_CLOSE_NS = Settings().close_ns
_IOC = Kind(time_in_force=TimeInForce.IOC)
ALL_OR_NONE = Kind(instructions=Instructions(all_or_none=True))
_ARRANGEMENTS = ("one price", "N prices", "through the away offer", "unopened")


def kinds(rules: str) -> dict[str, Kind]:
    found = {
        "limit": LIMIT,
        "market": Kind(priced=False),
        "ioc": _IOC,
        "post-only": Kind(OrderType.POST_ONLY),
        "iso": Kind(attributes=Attributes(iso=True)),
        "minimum": Kind(attributes=Attributes(minimum=2)),
        "all-or-none": ALL_OR_NONE,
    }
    for name in RULES[rules].strategies:
        found[name] = Kind(attributes=Attributes(route=name))
    for lifetime in Lifetime:
        found[spelled(lifetime.name)] = Kind(instructions=Instructions(lifetime=lifetime))
    for capacity in Capacity:
        found[spelled(capacity.name)] = Kind(instructions=Instructions(capacity))
    return found


class _Book:
    """N buys of one kind, and the actions on them. The venue refuses routes, so they stay."""

    def __init__(
        self, rules: str, allocation: str, kind: Kind, where: str, size: int, late: bool = False
    ) -> None:
        self._kind, self._size, self._unopened = kind, size, where == "unopened"
        self._step = 0 if where == "one price" else CENT
        self._lowest = AWAY_OFFER + CENT if where == "through the away offer" else MIDDLE
        # The away quote is too wide for the series to open on.
        start_ns = MARKET_OPEN_NS - SECOND if self._unopened else MORNING_NS
        start_ns = _CLOSE_NS - 3 * SECOND if late else start_ns
        self.market = SeriesMarket(rules, allocation, start_ns, refuse_percent=100)
        if late and self._unopened:
            self.market.options.halt(SERIES)
        self.market.wait(SECOND)
        self.orders: list[Order] = []

    def enter(self) -> None:
        for number in range(self._size):
            self.orders.append(self.market.enter(BUY, _CONTRACTS, self._limit(number), self._kind))
        self.market.wait(SECOND)  # WAIT orders arrive.

    def plain_orders(self) -> None:
        for _ in range(self._size):
            self.market.cancel(self.market.enter(SELL, 1, AWAY_OFFER + DOLLAR))

    def large_taker(self) -> None:
        self.market.enter(SELL, _CONTRACTS * self._size, MIDDLE, _IOC)

    def small_takers(self) -> None:
        for _ in range(self._size):
            self.market.enter(SELL, 3, MIDDLE, _IOC)

    def unfillable_takers(self) -> None:
        kind = replace(self._kind, attributes=Attributes(minimum=_CONTRACTS * self._size + 1))
        for _ in range(self._size):
            self.market.enter(SELL, kind.attributes.minimum, MIDDLE, kind)

    def takers_of_the_kind(self) -> None:
        for _ in range(self._size):
            self.market.enter(SELL, 7, MIDDLE, self._kind)
        self.market.wait(SECOND)

    def quote_moves(self) -> None:
        self.market.quote(AWAY_BID, AWAY_OFFER + DOLLAR)

    def quote_reaches(self) -> None:
        self.market.quote(AWAY_BID, MIDDLE)
        self.market.wait(SECOND)
        self.market.quote(AWAY_BID, AWAY_OFFER)

    def bid_moves(self) -> None:
        for number in range(self._size):
            self.market.quote(AWAY_BID + number % 2 * DOLLAR, AWAY_OFFER)

    def crossing_offer_moves(self) -> None:
        for number in range(self._size):
            self.market.quote(AWAY_BID, MIDDLE - 2 * DOLLAR + number % 2 * CENT, 1)

    def timers_end(self) -> None:
        self.market.wait(5 * SECOND)

    def replace(self) -> None:
        for number, previous in enumerate(self.orders):
            order = self.market.order(BUY, _CONTRACTS + 1, self._limit(number), self._kind)
            self.market.options.replace(previous, order)
            self.market.wait()

    def cancel(self) -> None:
        for order in self.orders:
            self.market.cancel(order)

    def reopen(self) -> None:
        if not self._unopened:
            self.market.options.halt(SERIES)
        self.market.enter(SELL, 3 * self._size, MIDDLE)
        self.market.options.resume(SERIES)
        self.market.wait()

    def close(self) -> None:
        self.market.engine.advance(_CLOSE_NS)

    def _limit(self, number: int) -> int:
        """Neither the best nor the worst comes first."""
        return self._lowest + number * 7919 % self._size * self._step


_ACTIONS: dict[str, Callable[[_Book], None]] = {
    "N plain orders and cancels": _Book.plain_orders,
    "one large taker": _Book.large_taker,
    "N small takers": _Book.small_takers,
    "N takers that want too much": _Book.unfillable_takers,
    "N takers of the kind": _Book.takers_of_the_kind,
    "one quote moves": _Book.quote_moves,
    "one quote reaches them": _Book.quote_reaches,
    "N moves of the away bid": _Book.bid_moves,
    "N moves of an offer that crosses them": _Book.crossing_offer_moves,
    "five seconds pass": _Book.timers_end,
    "replace each": _Book.replace,
    "cancel each": _Book.cancel,
    "halt and reopen": _Book.reopen,
    "the close": _Book.close,
}


def cases(every_kind: bool) -> Iterator[Case]:
    """Each is named `rules allocation kind / arrangement / action`."""
    for rules, allocation in product(RULES, ALLOCATIONS):
        for (name, kind), where in product(kinds(rules).items(), _ARRANGEMENTS):
            if not (every_kind or _differs(rules, allocation, kind)):
                continue
            make = partial(_Book, rules, allocation, kind, where)
            sample = make(1)
            sample.enter()
            for verb, action in _actions(sample.orders[0]).items():
                title = f"{rules} {allocation} {name} / {where} / {verb}"
                yield Case(title, partial(_prepare, make, action), _SIZE)


def _actions(sample: Order) -> dict[str, Callable[[_Book], None]]:
    if sample.state is State.REJECTED:
        return {}
    actions = {"enter": _Book.enter} | (_ACTIONS if sample.state is State.LIVE else {})
    if sample.entry is not None and not sample.shown:
        # No shown price is crossed, so by the rules each order follows each move, unreported.
        del actions["N moves of an offer that crosses them"]
    return actions


def _differs(rules: str, allocation: str, kind: Kind) -> bool:
    """Whether the rules and the allocation treat this kind otherwise than the defaults do."""
    rests_whole = kind.instructions.all_or_none and RULES[rules].all_or_none_rests
    by_rules = rules == "nom" or bool(kind.attributes.route)
    by_allocation = allocation == "price-time" or kind.instructions.capacity is not None
    return rests_whole or (by_rules and by_allocation)


def _prepare(
    make: Callable[[int, bool], _Book], action: Callable[[_Book], None], size: int
) -> Action:
    book = make(size, action is _Book.close)
    if action is not _Book.enter:
        book.enter()

    def act() -> int:
        before = book.market.reprices.count
        action(book)
        return size + book.market.reprices.count - before

    return act
