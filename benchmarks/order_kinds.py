"""The kinds of equity order, found by offering the engine all that its own tables name."""

import ast
import builtins
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from bellcross.exchange.engine import terms
from bellcross.exchange.engine.equities.entry.attribute_matrix import MATRIX, Allowed
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import PortKind
from bellcross.exchange.engine.prices import CENT
from bellcross.exchange.engine.rulebook import RULEBOOKS
from bellcross.exchange.engine.side import BUY, Side
from bellcross.exchange.engine.strategy import STRATEGIES
from bellcross.exchange.engine.terms import (
    PLAIN,
    Attributes,
    Marking,
    OrderType,
    Peg,
    State,
    TimeInForce,
)
from bellcross.exchange.engine.times import HOUR
from benchmarks.growth_market import MIDDLE, MORNING_NS, SYMBOL, VENUE, StockMarket

SHARES = 400

Terms = dict[str, Any]  # Fields of `Attributes`, and the order's time in force and marking.

# A number or a text that is not here is tried as 100 (a cent, or a round lot) or as "A".
_VALUES: dict[str, list[Any]] = {
    "lifetime_ns": [HOUR],
    "offset": [-35 * CENT],
    "minimum": [200],
    "display": [200],
    "discretion": [5 * CENT],  # Beyond the limit.
    "discretion_offset": [-25 * CENT],
    "route": [*(strategy.name for strategy in STRATEGIES), VENUE.lower()],
}
# What a term needs beside it, to be accepted or to have any effect.
_NEEDS: dict[str, list[Terms]] = {
    "lifetime_ns": [{"time_in_force": TimeInForce.TIMED}],
    "offset": [{}, {"peg": Peg.PRIMARY}, {"peg": Peg.MARKET}],
    "minimum_each": [{"minimum": 200}],
    "display_range": [{"display": 200}],
    "discretion_offset": [{"discretion_peg": Peg.MARKET}],
    "self_match_scope": [{"self_match": terms.SelfMatch.OLDEST}],
    "self_match_group": [{"self_match": terms.SelfMatch.OLDEST}],
}
# Tried in turn with a term that no order may have alone.
_HELPERS: list[Terms] = [
    {"peg": Peg.MIDPOINT, "time_in_force": TimeInForce.DAY},
    {"time_in_force": TimeInForce.IOC},
]
# One type for each place where an order rests: displayed, hidden, and among the M-ELOs.
_MAIN_TYPES = (OrderType.PRICE_TO_COMPLY, OrderType.NON_DISPLAYED, OrderType.MELO)
_COVERED = (TimeInForce.SYSTEM_DAY, TimeInForce.TIMED)  # The default, and with `lifetime_ns`.
_PORTS = sorted(PortKind, key=lambda kind: kind is not PortKind.MANAGED)


class Moment(NamedTuple):
    now_ns: int
    halted: bool = False


MOMENTS = (Moment(MORNING_NS), Moment(9 * HOUR), Moment(MORNING_NS, halted=True))


@dataclass(frozen=True)
class Kind:
    type: OrderType
    terms: Terms
    port: PortKind
    rulebook: str

    def __str__(self) -> str:
        words = [f"{name}={_word(value)}" for name, value in self.terms.items()]
        return " ".join([_word(self.type), *words, f"port={_word(self.port)}"])

    def market(self, moment: Moment) -> StockMarket:
        market = StockMarket(moment.now_ns, self.port, self.rulebook)
        if moment.halted:
            market.engine.halt(SYMBOL)
        return market

    @property
    def pegged(self) -> bool:
        return "peg" in self.terms or MATRIX[self.type].midpoint is Allowed.ALWAYS

    def order(self, market: StockMarket, side: Side, limit: int, depth: int = 0) -> Order:
        """`depth` sets it further back: by its offset if it has one, or else by its limit."""
        chosen = dict(self.terms)
        time_in_force = chosen.pop("time_in_force", TimeInForce.SYSTEM_DAY)
        marking = chosen.pop("marking", Marking.LONG)
        if "offset" in chosen:
            chosen["offset"] -= depth
        else:
            limit -= side.sign * depth
        if "discretion" in chosen:
            chosen["discretion"] = limit + side.sign * chosen["discretion"]
        return Order(
            market.port,
            SYMBOL,
            side,
            SHARES,
            0 if self.type in (OrderType.MOO, OrderType.MOC) else limit,
            self.type,
            time_in_force,
            Marking.LONG if side is BUY else marking,
            Attributes(**chosen) if chosen else PLAIN,
        )

    def state_at(self, moment: Moment) -> State:
        """What becomes of one such order."""
        market = self.market(moment)
        return market.enter(self.order(market, BUY, MIDDLE - 10 * CENT)).state


def kinds(every: bool) -> Iterator[Kind]:
    """Each type on each kind of port, and each term on the main types, or else on one that may.

    With `every`, each term on every type and kind of port that accepts it.
    """
    for type in OrderType:
        yield from _accepted(type, {})
    for choices in _choices():
        for helper in [{}, *_HELPERS]:
            if found := [kind for each in choices for kind in _with(each | helper, every)]:
                yield from found
                break
        else:
            raise LookupError(
                f"no order is accepted with {choices[0]}: say in _NEEDS what it needs"
            )


def _with(chosen: Terms, every: bool) -> list[Kind]:
    if every:
        return [kind for type in OrderType for kind in _accepted(type, chosen)]
    main = [kind for type in _MAIN_TYPES if (kind := next(_accepted(type, chosen), None))]
    return main or _with(chosen, every=True)[:1]


def _accepted(type: OrderType, chosen: Terms) -> Iterator[Kind]:
    for port in _PORTS:
        for rulebook, moment in product(RULEBOOKS, MOMENTS):
            kind = Kind(type, chosen, port, rulebook)
            if kind.state_at(moment) is not State.REJECTED:
                yield kind
                break


def _choices() -> Iterator[list[Terms]]:
    """For each value of each term, the ways to use it."""
    for name, value in _term_values():
        yield [{name: value} | needs for needs in _NEEDS.get(name, [{}])]


def _term_values() -> Iterator[tuple[str, Any]]:
    yield from (("time_in_force", each) for each in TimeInForce if each not in _COVERED)
    yield from (("marking", each) for each in Marking if each is not Marking.LONG)
    for name, kind in _attribute_types().items():
        if issubclass(kind, Enum):
            values: list[Any] = list(kind)
        else:
            values = _VALUES.get(name) or [{bool: True, int: 100, str: "A"}[kind]]
        yield from ((name, value) for value in values if value != getattr(PLAIN, name))


def _attribute_types() -> dict[str, type]:
    """From the source: a compiled class does not keep all of its annotations."""
    source = Path(terms.__file__).with_name("terms.py").read_text()
    (found,) = (
        node
        for node in ast.parse(source).body
        if isinstance(node, ast.ClassDef) and node.name == Attributes.__name__
    )
    names = vars(builtins) | vars(terms)
    return {
        ast.unparse(line.target): names[ast.unparse(line.annotation).removesuffix(" | None")]
        for line in found.body
        if isinstance(line, ast.AnnAssign)
    }


def _word(value: object) -> str:
    return (value.name if isinstance(value, Enum) else str(value)).lower()
