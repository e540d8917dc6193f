"""Growth in the equity market and the gateway: cases that once were quadratic, then the sweep."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

from bellcross.exchange.config.file import parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE, Login, Receive
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import PLAIN, Attributes, OrderType, Peg, TimeInForce
from bellcross.exchange.engine.times import SECOND, parse_time
from bellcross.protocol import otto, ouch50
from bellcross.protocol.layout import Message
from benchmarks import growth_sweep
from benchmarks.growth import Action, Case, Growth, require, sweep
from benchmarks.growth_market import AWAY_BID, MIDDLE, MORNING_NS, StockMarket
from benchmarks.measure import Plan
from benchmarks.served import packets_of

_BID = MIDDLE - 10 * CENT
_TWO_PRODUCTS = """
[any-login]
[symbols.AAPL]
previous-close = "200.00"
[symbols.MSFT]
previous-close = "400.00"
""" + "".join(
    f'[series.{name}C]\nunderlying = "{name}"\nexpiry = 2030-01-18\nstrike = 200\ntype = "call"\n'
    for name in ("AAPL", "MSFT")
)


def run(plan: Plan) -> Iterator[Growth]:
    return sweep(plan, cases(plan.every_kind))


def cases(every_kind: bool = False) -> Iterator[Case]:
    yield from NAMED
    yield from growth_sweep.cases(every_kind)


def _buys(
    market: StockMarket,
    size: int,
    limit: int = _BID,
    type: OrderType = OrderType.PRICE_TO_COMPLY,
    attributes: Attributes = PLAIN,
) -> list[Order]:
    return [market.enter_other(BUY, 100, limit, type, attributes=attributes) for _ in range(size)]


def _filling(orders: list[Order], action: Callable[[], object]) -> Action:
    """The action, and a check that it was what filled the orders."""
    require(all(order.open for order in orders), "its orders rest")

    def act() -> None:
        action()
        require(all(order.spent == 100 for order in orders), "its orders fill")

    return act


def _melos(size: int) -> Action:
    market = StockMarket()
    sides = [BUY] * size + [SELL] * size
    orders = [market.enter_other(side, 100, 0, OrderType.MELO) for side in sides]
    return _filling(orders, partial(market.wait, SECOND))


def _melo_buys(size: int) -> Action:
    market = StockMarket()
    _buys(market, size, 0, OrderType.MELO)
    return partial(market.wait, SECOND)


def _discretion(for_all: bool, size: int) -> Action:
    market = StockMarket()
    orders = _buys(market, size, attributes=Attributes(discretion=MIDDLE))
    filled = orders if for_all else orders[:1]
    return _filling(filled, partial(market.enter_other, SELL, 100 * len(filled), MIDDLE - CENT))


def _stgy(size: int) -> Action:
    market = StockMarket()
    orders = _buys(market, size, attributes=Attributes(route="stgy"))
    return _filling(orders, partial(market.quote, AWAY_BID, _BID))


def _indicator(on_close: bool, prices: int, ticks: int, size: int) -> Action:
    market = StockMarket(parse_time("15:54:59"))
    if on_close:
        market.enter_other(BUY, 100, 0, OrderType.MOC)
    for number, side in enumerate([BUY, SELL] * (size // 2)):
        market.enter_other(side, 100, MIDDLE - side.sign * (1 + number // 2 % prices) * CENT)
    market.wait(SECOND)

    def tick() -> None:
        for _ in range(ticks):
            market.enter_other(BUY, 100, _BID)  # So that the last indicator is out of date.
            market.wait(SECOND)

    return tick


def _one_tick(on_close: bool, size: int) -> Action:
    return _indicator(on_close, 5000, 1, size)


def _many_ticks(on_close: bool, size: int) -> Action:
    """One for each 200 orders, at few prices, so that the cost of one must not grow with N."""
    return _indicator(on_close, 50, size // 200 or 1, size)


def _chase(size: int) -> Action:
    """The chase grows too: each peg follows the other for N cents, until it meets its limit."""
    market = StockMarket()
    market.quote(DOLLAR, 2 * MIDDLE)
    offer = market.enter_other(SELL, 100, MIDDLE)
    last = MIDDLE + size * CENT
    market.enter_other(BUY, 100, last, attributes=Attributes(peg=Peg.MARKET, offset=-2 * CENT))
    sell = market.enter_other(SELL, 100, 0, attributes=Attributes(peg=Peg.MARKET, offset=-3 * CENT))
    _buys(market, size, 0, OrderType.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT))
    require(sell.ranked == MIDDLE + CENT, "the chase has not begun")

    def chase() -> None:
        market.cancel(offer)
        require(sell.ranked == last + 3 * CENT, "the pegs chase each other to the limit")

    return chase


def _ouch50_order(number: int) -> Message:
    return ouch50.EnterOrder(number, "B", 100, "AAPL", _BID, "0", "Y", "A", "N", "N", "")


def _otto_order(number: int) -> Message:
    return otto.NewOrderShort(
        "", 1, str(number), "N", "N", "B", "L", 2_000_000, 10, "D", "C", "N", 0, "N", 1
    )


@contextmanager
def _mass_cancels(
    protocol: str, order: Callable[[int], Message], cancel: Callable[[int], Message], size: int
) -> Iterator[Action]:
    """One for each ten open orders, so that the cost of one must not grow with N."""
    with closing(Core(parse_config(_TWO_PRODUCTS), MORNING_NS)) as core:
        core.step(MORNING_NS, Login(protocol, "bench"))
        account = core.accounts[protocol, "bench"]

        def send(packets: bytes) -> None:
            core.step(MORNING_NS, Receive(account, packets))
            core.flush()
            require(core.open_orders() == size, "all of its orders are open")

        send(packets_of(map(order, range(1, size + 1))))
        yield partial(send, packets_of(cancel(size + 1 + each) for each in range(size // 10 or 1)))


@contextmanager
def _slow_route(size: int) -> Iterator[Action]:
    symbols = "".join(f'[symbols.S{each}]\nprevious-close = "10.00"\n' for each in range(size))
    config = parse_config(f'[any-login]\n[traders]\n[venues.SLOW]\nlatency = "10s"\n{symbols}')
    start_ns = parse_time("09:27:55")
    with closing(Core(config, start_ns)) as core:
        port = Port(PortKind.MANAGED, "BNCH")
        core.engine.open_port(port, Reports())
        core.engine.list_stock(Listing("AWAY", 10 * DOLLAR))
        core.engine.quote("AWAY", "SLOW", 0, 0, 10 * DOLLAR, 100)
        order = Order(port, "AWAY", BUY, 100, 10 * DOLLAR, attributes=Attributes(route="scan"))
        order.time_in_force = TimeInForce.SYSTEM_DAY
        core.engine.enter(order)
        yield _filling([order], partial(core.step, start_ns + 15 * SECOND, ADVANCE))


NAMED = [
    Case("M-ELOs end their holding period together, buys", _melo_buys),
    Case("M-ELOs end their holding period together, both sides", _melos),
    Case("one small sell within the range of N discretionary buys", partial(_discretion, False)),
    Case("one sell for all of N discretionary buys", partial(_discretion, True)),
    Case("one away quote reaches N STGY orders", _stgy),
    Case(
        "mass cancels that match nothing, OUCH 5.0",
        partial(_mass_cancels, "ouch50", _ouch50_order, lambda n: ouch50.MassCancel(n, "", "MSFT")),
        1000,
    ),
    Case(
        "mass cancels that match nothing, OTTO",
        partial(
            _mass_cancels,
            "otto",
            _otto_order,
            lambda n: otto.MassCancel("", str(n), "O", "P", 0, 0, "MSFT"),
        ),
        1000,
    ),
    Case("closing indicator, one tick, no on-close order", partial(_one_tick, False), 2000),
    Case("closing indicator, one tick, an on-close order", partial(_one_tick, True), 2000),
    Case("closing indicator, N/200 ticks, no on-close order", partial(_many_ticks, False), 1000),
    Case("closing indicator, N/200 ticks, an on-close order", partial(_many_ticks, True), 1000),
    Case("two market pegs chase each other past N midpoint pegs", _chase, 50),
    Case("N symbols with traders, and a SCAN order at a slow venue", _slow_route, 50),
]
