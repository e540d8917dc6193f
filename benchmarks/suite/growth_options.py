"""Growth in the options market: cases that need more than one kind of order, then the sweep."""

from collections.abc import Iterator

from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import Attributes, OrderType, State
from bellcross.exchange.engine.times import MARKET_OPEN_NS, MILLISECOND, SECOND
from benchmarks import growth_options_sweep
from benchmarks.growth import Action, Case, Growth, require, sweep
from benchmarks.growth_market import MIDDLE
from benchmarks.growth_options_sweep import ALL_OR_NONE
from benchmarks.growth_series import AWAY_BID, AWAY_OFFER, Kind, SeriesMarket
from benchmarks.measure import Plan

_SRCH = Kind(attributes=Attributes(route="srch"))


def run(plan: Plan) -> Iterator[Growth]:
    return sweep(plan, cases(plan.every_kind))


def cases(every_kind: bool = False) -> Iterator[Case]:
    yield from NAMED
    yield from growth_options_sweep.cases(every_kind)


def _unopened(size: int) -> Action:
    market = SeriesMarket(now_ns=MARKET_OPEN_NS - SECOND)
    market.wait(2 * SECOND)

    def enter() -> None:
        orders = [market.enter(side, 10, MIDDLE) for side in (BUY, SELL) * (size // 2)]
        require(all(order.open == 10 for order in orders), "the series has not opened")

    return enter


def _indicators(size: int) -> Action:
    """One for each 50 orders, at few prices, so that the cost of one must not grow with N."""
    market = SeriesMarket(now_ns=MARKET_OPEN_NS - SECOND)
    market.wait(SECOND)
    for number, side in enumerate((BUY, SELL) * (size // 2)):
        market.enter(side, 10, MIDDLE + number // 2 % 20 * CENT)

    def tick() -> None:
        for _ in range(size // 50 or 1):
            market.enter(BUY, 10, MIDDLE)
            market.wait(5 * SECOND)

    return tick


def _routes(size: int) -> Action:
    market = SeriesMarket()
    orders = [market.enter(BUY, 1, MIDDLE, _SRCH) for _ in range(size)]

    def reach() -> None:
        market.quote(AWAY_BID, MIDDLE)
        market.wait(SECOND)
        require(all(order.spent for order in orders), "its orders fill away")

    return reach


def _separate_timers(size: int) -> Action:
    market = SeriesMarket("bx")
    orders = []
    for _ in range(size):
        orders.append(market.enter(BUY, 1, AWAY_OFFER, _SRCH))
        market.wait(100 * MILLISECOND // size)

    def end() -> None:
        market.wait(SECOND)
        require(all(order.spent for order in orders), "its orders fill away")

    return end


def _pauses(size: int) -> Action:
    """An away offer that the orders then pass draws the range. Being ISOs, they ignore it."""
    market = SeriesMarket(trade_range=5 * CENT)
    market.quote(AWAY_BID, MIDDLE)
    iso = Kind(attributes=Attributes(iso=True))
    orders = [market.enter(BUY, 1, MIDDLE + DOLLAR, iso) for _ in range(size)]
    market.quote(AWAY_BID, AWAY_OFFER)

    def pause() -> None:
        market.wait(3 * SECOND)
        require(orders[-1].state is State.CANCELLED, "the last pause ends in a cancel")

    return pause


def _behind_all_or_none(size: int) -> Action:
    """Each taker asks for the NBBO and the best booked price, and passes them all to trade."""
    market = SeriesMarket("phlx")
    plain = market.enter(BUY, size, MIDDLE)
    for number in range(size):
        market.enter(BUY, size + number + 1, MIDDLE + (number + 1) * CENT, ALL_OR_NONE)

    def take() -> None:
        for _ in range(size):
            market.enter(SELL, 1, 0)
        require(not plain.open, "the order behind them fills")

    return take


def _one_large_share(size: int) -> Action:
    market = SeriesMarket(allocation="pro-rata")
    for _ in range(size):
        market.enter(BUY, 1, MIDDLE)
    large = market.enter(BUY, 900_000, MIDDLE)

    def take() -> None:
        for _ in range(size):
            market.enter(SELL, 20, MIDDLE)
        require(large.spent >= 19 * size, "the large order gets nearly all")

    return take


def _old_timestamps(size: int) -> Action:
    """Price Improving orders give way into a queue of later orders, and come back."""
    market = SeriesMarket()
    limits = [MIDDLE + (1 + number % 9) * CENT for number in range(size)] + [MIDDLE] * size
    first, *_ = [market.enter(BUY, 1, limit) for limit in limits]

    def move() -> None:
        for offer, price in ((MIDDLE, MIDDLE), (AWAY_OFFER, first.limit)):
            market.quote(AWAY_BID, offer)
            require(first.entry and first.entry.ranked == price, "it follows the away offer")

    return move


def _post_only_held_back(size: int) -> Action:
    market = SeriesMarket()
    post_only = Kind(OrderType.POST_ONLY)
    first, *_ = [market.enter(BUY, 1, MIDDLE + 5 * CENT, post_only) for _ in range(size)]
    market.quote(AWAY_BID, MIDDLE)
    market.enter(SELL, 1, MIDDLE + CENT)

    def move() -> None:
        for number in range(size):
            market.quote(AWAY_BID, AWAY_OFFER + number % 2 * CENT)
        require(first.entry and first.entry.ranked == MIDDLE, "the sell holds them back")

    return move


def _unmatched_sizes(size: int) -> Action:
    market = SeriesMarket("phlx")
    for side, odd in ((SELL, 1), (BUY, 0)):  # No buy is a sum of sells, or sell of buys.
        for number in range(size // 4):
            last = market.enter(side, 2 * (size + number) + odd, MIDDLE, ALL_OR_NONE)

    def enter() -> None:
        for number in range(size):
            market.enter(SELL, 1, MIDDLE + DOLLAR)
            market.quote(AWAY_BID, AWAY_OFFER + number % 2 * CENT)
        require(last.state is State.LIVE and not last.spent, "they rest")

    return enter


NAMED = [
    Case("orders for a series still unopened after 09:30", _unopened, 500),
    Case("the opening indicator's ticks", _indicators, 500),
    Case("one away quote fills N SRCH orders", _routes),
    Case("N Route Timers end one by one", _separate_timers),
    Case("N orders pause at the Acceptable Trade Range", _pauses),
    Case("N market orders pass N All-or-None orders", _behind_all_or_none),
    Case("N pro-rata takers, and one large order among N", _one_large_share),
    Case("N Price Improving orders give way to a locking quote", _old_timestamps),
    Case("N quotes, and N Post-Only orders that the book holds back", _post_only_held_back),
    Case("N inputs beside crossed All-or-None orders of many sizes", _unmatched_sizes),
]
