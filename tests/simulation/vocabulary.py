"""The values that each scenario word may take, found from the product's own tables.

A word gets its values from its reader, so a new word of a known kind is drawn at once.
"""

from dataclasses import fields
from enum import Enum
from inspect import getclosurevars, isfunction

from bellcross.exchange.config import port_settings, values
from bellcross.exchange.config.values import spelled
from bellcross.exchange.engine.options.instructions import Instructions, Lifetime
from bellcross.exchange.engine.options.rules import ROUTINGS
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.rulebook import RULEBOOKS
from bellcross.exchange.engine.strategy import STRATEGIES
from bellcross.exchange.engine.terms import Attributes
from bellcross.exchange.engine.times import parse_duration
from bellcross.exchange.scenario import words
from bellcross.exchange.scenario.reader import parse

VENUES = ("ARCA", "IEX", "DARK")
OWN_STRATEGY = "own"  # Each day draws its flags.
NEAR = "{near}"  # Stands for a price a few ticks beyond the order's limit.

_BY_READER = {
    port_settings.parse_switch: ("on", "off"),
    parse_duration: ("0ms", "1ms", "30ms", "300ms"),
    values.price: (NEAR,),
    values.signed_price: ("0.01", "-0.01", "-0.02", "0.05", "0.0001", "-0.0003", "-15"),
    values.whole: ("100", "100", "200", "300", "150", "5"),
    values.name: ("A", "B"),
    values.firm: ("SELF", "SELF", "ELSE"),
    values.route: (
        *[strategy.name for strategy in STRATEGIES],
        *filter(None, ROUTINGS),
        OWN_STRATEGY,
        *[venue.lower() for venue in VENUES[1:]],
    ),
    str: ("A", "B"),
    words.SETTING_KEYS["route-timer"]: ("20ms", "250ms", "1s"),
    words.SETTING_KEYS["trade-range"]: ("0", "0.10", "0.10", "5.00"),
}
# Where the reader's range says too little.
_BY_WORD = {
    "tif": (*words.TIMES_IN_FORCE, *[spelled(one.name) for one in Lifetime], "2s", "system-day"),
    "rulebook": tuple(RULEBOOKS),
    "round-lot": ("1", "10", "40", "100"),
    "max-shares": ("500", "5000"),
    "max-notional": ("5000", "100000"),
    "index-close": ("3000",),
    "code": ("CODE",),
}


class CannotDrawError(Exception):
    """The product has a word or a field that the simulation would leave out."""


def values_of(word, reader):
    known = _BY_WORD.get(word) or _BY_READER.get(reader)
    if known:
        return known
    held = getclosurevars(reader).nonlocals if isfunction(reader) else {}
    if "choices" in held:
        return tuple(held["choices"])
    if "low" in held:
        low, high = held["low"], held["high"]
        return tuple(str(low + (high - low) * tenths // 10) for tenths in (0, 1, 3, 3, 10))
    raise CannotDrawError(f"no values are known for {word}: add its reader to {__name__}")


def table(readers, but=()):
    """For each word, the ways to write it."""
    return {
        word: tuple(f"{word}={value}" for value in values_of(word, reader))
        for word, reader in readers.items()
        if word not in but
    }


ORDER = table(words.ORDER_KEYS, but=["port"]) | {flag: (flag,) for flag in words.ORDER_FLAGS}
PORT = table({word: reader for word, (reader, _) in port_settings.WORDS.items()})
VENUE = table(words.VENUE_KEYS)
STRATEGY = table(words.STRATEGY_KEYS)
SETTINGS = table(words.SETTING_KEYS, but=["seed"])
# A series' name gives its contract, and a day's prices give the previous close.
SYMBOL = table(words.SYMBOL_KEYS, but=["underlying", "expiry", "strike", "type", "previous-close"])

_GIVEN_OTHERWISE = {"Port.kind", "Port.firm", "Port.number"}


def check_fields(order=ORDER, port=PORT):
    """Raises CannotDrawError unless the words reach each field, and each member of its enum."""
    entered = [
        parse(f"order A buy 1 {way.format(near=1)}", "word")[0].statement
        for ways in order.values()
        for way in ways
    ]
    ports = [
        port_settings.make_port(PortKind.FIXED, "", dict([way.split("=")]))
        for ways in port.values()
        for way in ways
    ]
    missing = [
        *_unreached(Attributes, [one.attributes for one in entered]),
        *_unreached(Instructions, [one.instructions for one in entered]),
        *_unreached(Port, ports),
    ]
    if missing:
        raise CannotDrawError(f"no scenario word draws {', '.join(missing)}")


def _unreached(kind, drawn):
    for field in fields(kind):
        name, seen = f"{kind.__name__}.{field.name}", {getattr(one, field.name) for one in drawn}
        if name in _GIVEN_OTHERWISE:
            continue
        enums = {type(value) for value in seen if isinstance(value, Enum)}
        if len(seen) < 2:
            yield name
        yield from (f"{name}={one.name}" for enum in enums for one in enum if one not in seen)
