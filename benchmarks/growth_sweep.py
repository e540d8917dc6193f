"""Every action on every kind of equity order, in four arrangements of the book."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.side import BUY, SELL, Side
from bellcross.exchange.engine.terms import Attributes, OrderType, State, TimeInForce
from bellcross.exchange.engine.times import MARKET_OPEN_NS, SECOND, parse_time
from benchmarks.growth import Action, Case
from benchmarks.growth_market import AWAY_BID, AWAY_OFFER, MIDDLE, SYMBOL
from benchmarks.order_kinds import MOMENTS, SHARES, Kind, Moment, kinds

_SIZE = 100
_ISO, _SCAN = Attributes(iso=True), Attributes(route="scan")
_LOWEST = DOLLAR  # Below every order of the kind.


class _Book:
    """N orders of one kind, and the actions on them. With one side, they are buys."""

    def __init__(self, kind: Kind, moment: Moment, spread: bool, both: bool, size: int) -> None:
        self._kind, self._halted, self._size = kind, moment.halted, size
        self._step, self._sides = CENT * spread, (BUY, SELL) if both else (BUY,)
        self.market = kind.market(moment)
        self._orders: list[Order] = []

    def enter(self) -> None:
        self._orders = [self.market.enter(self._order(number)) for number in range(self._size)]
        self.market.wait(SECOND)  # Holding periods end.

    def plain_orders(self) -> None:
        for _ in range(self._size):
            self.market.cancel(self.market.enter_other(BUY, 100, _LOWEST))

    def large_taker(self) -> None:
        self._take(SHARES * self._size, _ISO)

    def small_takers(self) -> None:
        for _ in range(self._size):
            self._take(100, _ISO)

    def routed_takers(self) -> None:
        """Each takes a whole order, so that at any N few are spent before the away bid is best."""
        for _ in range(self._size):
            self._take(SHARES, _SCAN)

    def takers_of_the_kind(self) -> None:
        for _ in range(self._size):
            self.market.enter(self._kind.order(self.market, SELL, AWAY_BID))
        self.market.wait(SECOND)

    def quote_moves(self) -> None:
        self.market.quote(MIDDLE - 8 * CENT, MIDDLE + 6 * CENT)

    def quote_reaches(self) -> None:
        offer = max(MIDDLE - 10 * CENT - self._size * self._step, 2 * _LOWEST)
        self.market.quote(offer - 10 * CENT, offer)

    def quote_sizes(self) -> None:
        for number in range(self._size):
            self.market.quote(AWAY_BID, AWAY_OFFER, 100 * (1 + number % 2))

    def replace(self) -> None:
        for number, previous in enumerate(self._orders):
            order = self._order(number)
            order.open += 100  # So that it loses its place.
            self.market.engine.replace(previous, order)
            self.market.wait()

    def cancel(self) -> None:
        for order in self._orders:
            self.market.cancel(order)

    def halt(self) -> None:
        if not self._halted:
            self.market.engine.halt(SYMBOL)
        self.market.enter_other(SELL, 100 * self._size, AWAY_BID)
        self.market.engine.resume(SYMBOL)
        self.market.wait(SECOND)

    def open(self) -> None:
        self._cross(OrderType.MOO, MARKET_OPEN_NS)

    def close(self) -> None:
        self._cross(OrderType.MOC, parse_time("16:00"))

    def _cross(self, type: OrderType, cross_ns: int) -> None:
        self.market.enter_other(SELL, 100 * self._size, 0, type)
        self.market.engine.advance(cross_ns + SECOND)

    def _take(self, shares: int, attributes: Attributes) -> None:
        self.market.enter_other(
            SELL, shares, 2 * _LOWEST, time_in_force=TimeInForce.IOC, attributes=attributes
        )

    def _order(self, number: int) -> Order:
        rank, turn = divmod(number, len(self._sides))
        side = self._sides[turn]
        return self._kind.order(self.market, side, self._limit(side), rank * self._step)

    def _limit(self, side: Side) -> int:
        """Pegged buys have room to move. Sells stay above the midpoint, or the two would trade."""
        room = self._kind.pegged and side is BUY
        return MIDDLE + 5 * CENT if room else MIDDLE - side.sign * 10 * CENT


# Each action, with the moments to try in turn until the kind of order rests at one.
_ACTIONS: dict[str, tuple[Callable[[_Book], None], tuple[Moment, ...]]] = {
    "N plain orders and cancels": (_Book.plain_orders, MOMENTS),
    "one large taker": (_Book.large_taker, MOMENTS[:1]),
    "N small takers": (_Book.small_takers, MOMENTS[:1]),
    "N routed takers": (_Book.routed_takers, MOMENTS[:1]),
    "N takers of the kind": (_Book.takers_of_the_kind, MOMENTS),
    "one quote moves": (_Book.quote_moves, MOMENTS),
    "one quote reaches them": (_Book.quote_reaches, MOMENTS),
    "N quotes change a size": (_Book.quote_sizes, MOMENTS),
    "replace each": (_Book.replace, MOMENTS),
    "cancel each": (_Book.cancel, MOMENTS),
    "halt and resume": (_Book.halt, MOMENTS[::2]),
    "the open": (_Book.open, (Moment(parse_time("09:27:58")),)),
    "the close": (_Book.close, (Moment(parse_time("15:54:58")),)),
}


def cases(every_kind: bool) -> Iterator[Case]:
    """Each is named `kind / arrangement / action`."""
    for kind in kinds(every_kind):
        actions = list(_actions(kind))
        for spread, both in product((False, True), repeat=2):
            book = f"{'N prices' if spread else 'one price'}, {'both sides' if both else 'buys'}"
            for name, action, moment in actions:
                make = partial(_Book, kind, moment, spread, both)
                yield Case(f"{kind} / {book} / {name}", partial(_prepare, make, action), _SIZE)


def _actions(kind: Kind) -> Iterator[tuple[str, Callable[[_Book], None], Moment]]:
    state_at = cache(kind.state_at)
    yield "enter", _Book.enter, next(at for at in MOMENTS if state_at(at) is not State.REJECTED)
    for name, (action, moments) in _ACTIONS.items():
        if moment := next((at for at in moments if state_at(at) is State.LIVE), None):
            yield name, action, moment


def _prepare(make: Callable[[int], _Book], action: Callable[[_Book], None], size: int) -> Action:
    book = make(size)
    if action is not _Book.enter:
        book.enter()

    def act() -> int:
        before = book.market.reprices.count
        action(book)
        return size + book.market.reprices.count - before

    return act
