"""The facts that `expect` can check: how each is parsed, found and shown."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from ..config import values
from ..config.line import Line
from ..config.port_settings import parse_switch
from ..config.values import NO_LOT, Lot, Reader, member_of, one_of, show_price, spelled, word_among
from ..engine import operator_reasons, reasons
from ..engine.equities.stock import Stock
from ..engine.equities.stock_side import StockSide
from ..engine.events import Direction, ShortSaleTest, TradingState
from ..engine.options import reasons as options_reasons
from ..engine.options.series import Series, SeriesSide
from ..engine.side import BUY, SELL, Side
from ..engine.terms import State
from ..feeds.itch_codes import price_variation
from ..gateway.request_faults import FAULT
from .ledger import ROLES
from .statements import Expect


class About(Enum):
    ORDER = auto()  # Its facts are found in a Status,
    STOCK = auto()  # in the current Stock,
    SERIES = auto()  # in the current Series,
    SYMBOL = auto()  # in either of those,
    INDICATOR = auto()  # or in that symbol's latest Indicator.


@dataclass(frozen=True)
class Fact:
    read: Callable[[Any], Any]  # From its value's text, or with no key from the Line.
    find: Callable[[Any], Any]
    show: Callable[[Any], str] = str


@dataclass(frozen=True)
class Subject:
    about: About
    facts: Mapping[str, Fact]  # By key. A subject without keys has one fact, under "".


class Published(dict[str, Any]):
    """A subject's facts by key, as a feed gave them."""


def _price(field: str) -> Fact:
    return Fact(values.optional_price, attrgetter(field), show_price)


def _show_member(member: Enum) -> str:
    return spelled(member.name)


def _word(what: str, read: Reader) -> Callable[[Line], Any]:
    return lambda line: line.take(what, read)


def _merged(fills: Iterable[Lot]) -> tuple[Lot, ...]:
    alike = groupby(fills, attrgetter("price", "venue"))
    return tuple(Lot(_shares(some), price, venue) for (price, venue), some in alike)


def _shares(fills: Iterable[Lot]) -> int:
    return sum(map(attrgetter("shares"), fills))


def _read_lots(line: Line, what: str, read: Reader) -> tuple[Lot, ...]:
    if line.skip("none"):
        return ()
    lots = [line.take(f"{what}, or none,", read)]
    while line:
        lots.append(line.take(what, read))
    return tuple(lots)


def _read_fills(line: Line) -> tuple[Lot, ...]:
    return _merged(_read_lots(line, "a fill", values.fill))


def _read_routes(line: Line) -> tuple[Lot, ...]:
    return _read_lots(line, "a route", values.attempt)


def _show_routes(routes: tuple[Lot, ...]) -> str:
    return " ".join(f"{route.shares}/{route.venue}" for route in routes) or "none"


def _show_lots(lots: tuple[Lot, ...]) -> str:
    return " ".join(map(str, lots)) or "none"


def _quote(find: Callable[[Any, Any], Lot]) -> Subject:
    def read(line: Line) -> tuple[Lot, Lot]:
        return line.take("the bid", values.quote_side), line.take("the offer", values.quote_side)

    fact = Fact(read, lambda it: (find(it, it.buy), find(it, it.sell)), values.show_quote)
    return Subject(About.SYMBOL, {"": fact})


def _best_shown(symbol: Stock | Series, own: StockSide | SeriesSide) -> Lot:
    level = own.book.best_shown()
    return NO_LOT if level is None else Lot(level.shown, level.price)


def national_best(symbol: Any, own: StockSide | SeriesSide) -> Lot:
    """Returns one side of a stock's or a series' NBBO."""
    if isinstance(own, StockSide):
        return Lot(own.national_shares, own.national)
    away = [quote.side(own.side) for quote in symbol.quotes.values() if quote.venue.protected]
    lots = [_best_shown(symbol, own), *[Lot(side.shares, side.price) for side in away]]
    return Lot(sum(lot.shares for lot in lots if lot.price == own.national), own.national)


def _read_exposure(line: Line) -> tuple[Side, int, int] | tuple[()]:
    if line.skip("none"):
        return ()
    side = line.take("the side, or none,", one_of("side", {"buy": BUY, "sell": SELL}))
    return side, *line.take("the size and price", values.lot)[:2]


def _show_exposure(exposure: tuple[Side, int, int] | tuple[()]) -> str:
    return f"{exposure[0].name} {Lot(*exposure[1:])}" if exposure else "none"


def _read_cross(line: Line) -> tuple[Lot, ...]:
    return () if line.skip("none") else (line.take("the cross, or none,", values.lot),)


def _cross(stock: Stock | Series) -> tuple[Lot, ...]:
    if isinstance(stock, Series):
        return (Lot(*stock.cross),) if stock.cross[0] else ()
    outcome = stock.auction.outcome
    return (Lot(outcome.shares, outcome.price),) if outcome and outcome.shares else ()


def _read_bands(line: Line) -> tuple[int, int]:
    if line.skip("none"):
        return 0, 0
    return line.take("the lower band", values.price), line.take("the upper band", values.price)


def _show_bands(bands: tuple[int, int]) -> str:
    return " ".join(map(show_price, bands)) if any(bands) else "none"


def _of_stock(fact: Fact) -> Subject:
    return Subject(About.STOCK, {"": fact})


_STATE = member_of("state", [state for state in State if state is not State.NEW])
_ROLE = word_among("role", [*ROLES.values(), "none"])
_REASON = word_among(
    "reason", [*reasons.BY_NAME, *options_reasons.BY_NAME, *operator_reasons.BY_NAME, FAULT, "none"]
)
_VARIATION = one_of("variation", {"none": "none", **{c.lower(): c for c in "L123456789ABC"}})
_TRADING = _word("the state", member_of("state", TradingState))

_ORDER = {
    "state": Fact(_STATE, attrgetter("state"), _show_member),
    "filled": Fact(values.whole, lambda status: _shares(status.fills)),
    "open": Fact(values.whole, attrgetter("open")),
    "ranked": _price("ranked"),
    "shown": _price("shown"),
    "liquidity": Fact(_ROLE, attrgetter("liquidity")),
    "reason": Fact(_REASON, attrgetter("reason")),
}
_INDICATOR = {
    "paired": Fact(values.whole, attrgetter("paired")),
    "imbalance": Fact(values.whole, attrgetter("imbalance")),
    "side": Fact(member_of("side", Direction), attrgetter("direction"), _show_member),
    "reference": _price("reference"),
    "near": _price("near"),
    "far": _price("far"),
    "variation": Fact(_VARIATION, lambda indicator: price_variation(indicator).strip() or "none"),
}
SUBJECTS = {
    "": Subject(About.ORDER, _ORDER),
    "fills": Subject(
        About.ORDER, {"": Fact(_read_fills, lambda status: _merged(status.fills), _show_lots)}
    ),
    "routes": Subject(About.ORDER, {"": Fact(_read_routes, attrgetter("routes"), _show_routes)}),
    "bbo": _quote(_best_shown),
    "nbbo": _quote(national_best),
    "cross": Subject(About.SYMBOL, {"": Fact(_read_cross, _cross, _show_lots)}),
    "exposure": Subject(
        About.SERIES, {"": Fact(_read_exposure, lambda it: it.exposure or (), _show_exposure)}
    ),
    "noii": Subject(About.INDICATOR, _INDICATOR),
    "official": Subject(
        About.STOCK, {"open": _price("official_open"), "close": _price("official_close")}
    ),
    "bands": _of_stock(Fact(_read_bands, attrgetter("sell.band", "buy.band"), _show_bands)),
    "trading": Subject(About.SYMBOL, {"": Fact(_TRADING, attrgetter("state"), _show_member)}),
    "short-sale-test": _of_stock(
        Fact(
            _word("on or off", parse_switch),
            lambda stock: stock.short_sale_test is not ShortSaleTest.OFF,
            lambda on: "on" if on else "off",
        )
    ),
}


def read(line: Line) -> Expect:
    name = line.take("a subject", str).lower() if line.peek() in SUBJECTS else ""
    subject = SUBJECTS[name]
    order = line.take("the order's ID", values.order_id) if subject.about is About.ORDER else ""
    if "" in subject.facts:
        return Expect(name, order, {"": subject.facts[""].read(line)})
    if not name and line and line.peek().partition("=")[0] not in _ORDER:
        _refuse_misspelt_subject(order, line)
    if not line:
        raise ValueError(f"nothing is expected: add any of {'=, '.join(subject.facts)}=")
    return Expect(name, order, line.keys({key: fact.read for key, fact in subject.facts.items()}))


def _refuse_misspelt_subject(word: str, line: Line) -> None:
    """Raises if `word` looks like a misspelt subject: what follows it is no key of an order."""
    key, equals, _ = line.peek().partition("=")
    if not equals or any(key in subject.facts for subject in SUBJECTS.values()):
        raise values.unknown("expectation", word, SUBJECTS)


def mismatch(expect: Expect, source: object) -> str:
    """Returns what was expected and what was found, or an empty string if they agree."""
    wanted, found = [], []
    for key, value in expect.wanted.items():
        fact, label = SUBJECTS[expect.subject].facts[key], key and f"{key}="
        find: Callable[[Any], Any] = itemgetter(key) if isinstance(source, Published) else fact.find
        if source is None or find(source) != value:
            wanted.append(label + fact.show(value))
            found += [] if source is None else [label + fact.show(find(source))]
    if not wanted:
        return ""
    about = " ".join(filter(None, (expect.subject, expect.id)))
    return f"{about}: expected {' '.join(wanted)}, found {' '.join(found) or 'nothing published'}"
