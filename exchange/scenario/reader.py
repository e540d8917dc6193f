"""Turns the text of a scenario into steps, or says which line is at fault and why."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ..common.errors import InputError
from ..config import fault, values
from ..config.line import Line
from ..config.options import field_of
from ..config.port_settings import make_port, parse_switch
from ..config.quoting import without_comment
from ..config.values import Reader, one_of, word_among
from ..engine import operator_reasons, reasons
from ..engine.events import ActionReason
from ..engine.options.instructions import Instructions, Lifetime
from ..engine.port import PortKind
from ..engine.side import BUY, SELL
from ..engine.terms import MAX_SHARES, PLAIN, Attributes, OrderType
from ..engine.times import SECOND, parse_duration, parse_time
from ..engine.trade_break import BreakReason
from ..feeds.itch_codes import HALT_CODES, REASONS_BY_CODE, RESUMPTION_CODES
from . import expectations, feed_statements, latency, words
from . import statements as say

__all__ = ["parse"]

MAX_LINE = 10_000
MAX_WITHIN_S = 600


def parse(text: str, source: str) -> list[say.Step]:
    """Parses a scenario, or raises InputError. Names are looked up when the steps are played."""
    steps = []
    for number, written in enumerate(text.split("\n"), 1):
        code = without_comment(written)
        try:
            if code:
                steps.append(say.Step(source, number, code, _statement(code)))
        except ValueError as error:
            raise InputError(f"{source}:{number}: {error}") from None
    return steps


def _statement(code: str) -> say.Statement:
    if len(code) > MAX_LINE:
        raise ValueError(f"a statement has at most {MAX_LINE:,} characters")
    line = Line(code)
    statement: say.Statement = line.take("a statement", one_of("statement", GRAMMAR))(line)
    line.end()
    return statement


def _fields(line: Line, readers: Mapping[str, Reader]) -> dict[str, Any]:
    return {field_of(key): value for key, value in line.keys(readers).items()}


def _symbol(line: Line) -> say.UseSymbol:
    return say.UseSymbol(line.take("the symbol", values.symbol), _fields(line, words.SYMBOL_KEYS))


def _port(line: Line) -> say.OpenPort:
    name, keys = line.take("the port's name", values.name), line.keys(words.PORT_KEYS)
    protocol, firm = keys.pop("protocol", ""), keys.pop("firm", "")
    make_port(PortKind.MANAGED, firm, keys)  # To find a bad value before anything is played.
    return say.OpenPort(name, protocol, firm, keys)


def _set(line: Line) -> say.Set:
    if not line:
        raise ValueError("NAME=VALUE is missing")
    return say.Set(_fields(line, words.SETTING_KEYS))


def _id(line: Line) -> str:
    name = line.take("the order's ID", values.order_id)
    if name.lower() in expectations.SUBJECTS:
        raise ValueError(f"{name!r} cannot be an order's ID, because `expect {name}` has a meaning")
    return name


def _venue(line: Line) -> str:
    return line.take("the venue", values.ticker)


def _add_venue(line: Line) -> say.AddVenue:
    name, fields = _venue(line), _fields(line, words.VENUE_KEYS)
    if "latency" in fields:
        fields["latency_ns"] = fields.pop("latency")
    return say.AddVenue(name, fields)


def _route(line: Line) -> str:
    return line.take("the strategy", values.route)


def _routing_table(line: Line) -> say.SetRoutingTable:
    strategy, venues = _route(line), []
    while line:
        venues.append(_venue(line))
    return say.SetRoutingTable(strategy, tuple(venues))


def _hidden(line: Line) -> say.Hidden:
    venue, (side, _) = _venue(line), line.take("the side", one_of("side", words.SIDES))
    return say.Hidden(venue, side, line.take("the size", values.whole))


def _order(line: Line) -> say.Enter:
    name = _id(line)
    side, marking = line.take("the side", one_of("side", words.SIDES))
    shares, limit = line.take("the size", values.size_and_limit)
    keys = line.keys(words.ORDER_KEYS, (*words.TYPES, *words.ORDER_FLAGS))
    types = [word for word in keys if word in words.TYPES]
    if len(types) > 1:
        raise ValueError(f"an order has one type, not {' and '.join(types)}")
    kind = words.TYPES[types[0]] if types else OrderType.PRICE_TO_COMPLY
    lifetime, lifetime_ns = keys.get("tif", (None, 0))
    attributes = _attributes(keys, lifetime_ns)
    port, firm = keys.get("port", ""), keys.get("firm", "")
    special = lifetime if isinstance(lifetime, Lifetime) else None
    options = Instructions(
        keys.get("capacity"), special, "all-or-none" in keys, "no-reprice" in keys
    )
    lifetime = None if special else lifetime
    return say.Enter(
        name, side, marking, shares, limit, kind, lifetime, attributes, port, firm, options
    )


def _attributes(keys: Mapping[str, Any], lifetime_ns: int) -> Attributes:
    if "min" in keys and "min-each" in keys:
        raise ValueError("an order has min or min-each, not both")
    attributes = Attributes(
        lifetime_ns=lifetime_ns,
        minimum=keys.get("min", keys.get("min-each", 0)),
        minimum_each="min-each" in keys,
        **{field: keys[key] for key, field in words.ATTRIBUTE_FIELDS.items() if key in keys},
    )
    return PLAIN if attributes == PLAIN else attributes


def _modify(line: Line) -> say.Modify:
    name = _id(line)
    side, marking = line.take("the side", one_of("side", words.SIDES))
    return say.Modify(name, side, marking, line.take("the size", values.between(1, MAX_SHARES)))


def _quote(line: Line) -> say.Quote:
    venue, bid = _venue(line), line.take("the bid", values.quote_side)
    return say.Quote(venue, bid, line.take("the offer", values.quote_side))


def _launch(line: Line) -> say.Launch:
    expected = line.take("the expected price", values.price)
    return say.Launch(expected, **line.keys({"up": values.price, "down": values.price}))


def _expect(line: Line) -> say.Expect:
    within_ns = line.take_key("within", parse_duration) or 0
    if within_ns > MAX_WITHIN_S * SECOND:
        raise ValueError(f"within: an expectation waits for at most {MAX_WITHIN_S // 60}m")
    expect = expectations.read(line)
    return replace(expect, within_ns=within_ns) if within_ns else expect


def _break(line: Line) -> say.Break:
    match = line.take("the match number", values.whole)
    return say.Break(match, line.take("the reason", _WHY) if line else BreakReason.ERRONEOUS)


def _action_reason(codes: tuple[str, ...]) -> Reader:
    def read(text: str) -> ActionReason:
        if text.upper() not in codes:
            raise ValueError(f"{text!r} is not one of the codes {', '.join(codes)}")
        return REASONS_BY_CODE[text.upper()]

    return read


_CANCEL_KEYS = {
    "leave": values.whole,
    "reason": one_of("reason", {"user": reasons.USER, **operator_reasons.BY_NAME}),
}
_WHY = one_of("reason", {reason.name.lower(): reason for reason in BreakReason})
_MARKET = word_among("market", words.MARKETS)
_BAND = one_of("direction", {"up": BUY, "down": SELL})

GRAMMAR: dict[str, Callable[[Line], say.Statement]] = {
    "market": lambda line: say.UseMarket(line.take("the market", _MARKET)),
    "symbol": _symbol,
    "venue": _add_venue,
    "strategy": lambda line: say.AddStrategy(_route(line), _fields(line, words.STRATEGY_KEYS)),
    "routing-table": _routing_table,
    "port": _port,
    "set": _set,
    "latency": latency.read,
    "at": lambda line: say.At(line.take("the time", parse_time)),
    "wait": lambda line: say.Wait(line.take("the duration", parse_duration)),
    "quote": _quote,
    "hidden": _hidden,
    "order": _order,
    "cancel": lambda line: say.Cancel(_id(line), **line.keys(_CANCEL_KEYS)),
    "replace": lambda line: say.Replace(
        _id(line), _id(line), *line.take("the new size", values.size_and_limit)
    ),
    "modify": _modify,
    "trade-now": lambda line: say.TradeNow(_id(line)),
    "break": _break,
    "halt": lambda line: say.Halt(**line.keys({"reason": _action_reason(HALT_CODES)})),
    "release": lambda line: say.Release(**line.keys({"reason": _action_reason(RESUMPTION_CODES)})),
    "resume": lambda line: say.Resume(),
    "launch": _launch,
    "pause": lambda line: say.Pause(line.take("up or down", _BAND)),
    "index": lambda line: say.Index(line.take("the level", values.price)),
    "short-sale-test": lambda line: say.SetShortSaleTest(line.take("on or off", parse_switch)),
    "operational-halt": feed_statements.operational_halt,
    "participant": feed_statements.participant,
    "retail-interest": feed_statements.retail_interest,
    "direct-listing": feed_statements.direct_listing,
    "raw": feed_statements.raw,
    "reset-session": lambda line: say.ResetSession(line.take("the account", values.name).upper()),
    "fault": lambda line: say.Inject(fault.read(line)),
    "expect": _expect,
}
