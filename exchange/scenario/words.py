"""The words of set-up and of orders, each with the reader of its value."""

from dataclasses import fields
from functools import partial

from ..config import options as config_options
from ..config import values
from ..config.port_settings import WORDS, parse_switch
from ..config.toml_values import Rulebook, decode_value
from ..config.values import Reader, between, member_of, spelled, word_among
from ..engine.options.instructions import Capacity, Lifetime
from ..engine.side import BUY, SELL
from ..engine.terms import (
    MAX_SHARES,
    Attributes,
    Cross,
    Marking,
    OrderType,
    Peg,
    SelfMatch,
    SelfMatchScope,
    TimeInForce,
)
from ..engine.times import parse_duration
from ..gateway import registry

MARKETS = ("equities", "options")
PROTOCOLS = {name: registry.PROTOCOLS[name].port_kind for name in registry.SCENARIO_PROTOCOLS}
SIDES = {
    "buy": (BUY, Marking.LONG),
    "sell": (SELL, Marking.LONG),
    "short": (SELL, Marking.SHORT),
    "short-exempt": (SELL, Marking.SHORT_EXEMPT),
}
SIDE_WORDS = {meaning: word for word, meaning in SIDES.items()}
TYPES = {spelled(kind.name): kind for kind in OrderType}
TIMES_IN_FORCE = {spelled(one.name): one for one in TimeInForce if one is not TimeInForce.TIMED}
_LIFETIMES = {spelled(one.name): one for one in Lifetime}
_PEG = member_of("peg", [peg for peg in Peg if peg is not Peg.NONE])


def _time_in_force(text: str) -> tuple[TimeInForce | Lifetime, int]:
    if text[0].isdigit():
        return TimeInForce.TIMED, parse_duration(text)
    choices: dict[str, TimeInForce | Lifetime] = {**TIMES_IN_FORCE, **_LIFETIMES}
    return values.choose("time in force", text, choices), 0


# In these four, a key names its field.
SYMBOL_KEYS: dict[str, Reader] = {
    **config_options.SERIES_KEYS,
    "previous-close": values.price,
    "tier": between(1, 2),
    "round-lot": between(1, MAX_SHARES),
    "etp": parse_switch,
    "nasdaq-listed": parse_switch,
    "short-sale-test": parse_switch,
    "ipo-price": values.price,
}
VENUE_KEYS: dict[str, Reader] = {
    "latency": parse_duration,
    "midpoint": parse_switch,
    "protected": parse_switch,
    "fade-percent": between(0, 100),
    "refuse-percent": between(0, 100),
    "code": values.ticker,
}
STRATEGY_KEYS: dict[str, Reader] = dict.fromkeys(
    ("book-first", "protected-only", "all-at-once", "routes-again", "midpoint"), parse_switch
)
SETTING_KEYS: dict[str, Reader] = {
    "rulebook": partial(decode_value, Rulebook),
    "seed": values.integer,
    "early-close": parse_switch,
    "price-bands": parse_switch,
    "limit-order-protection": parse_switch,
    "sub-dollar-take-fee-ppm": between(0, 1_000_000),
    "sub-dollar-rebate-ppm": between(0, 1_000_000),
    "index-close": values.price,
    **{
        "options-rules" if key == "rules" else key: read
        for key, read in config_options.SETTING_KEYS.items()
    },
}

PORT_KEYS: dict[str, Reader] = {
    "protocol": word_among("protocol", PROTOCOLS),
    "firm": values.firm,
    **dict.fromkeys(WORDS, str),
}

# A key or flag that names a field of Attributes sets it. The reader places the others.
ORDER_FLAGS = ("iso", "attributed", "continuous-book", "all-or-none", "no-reprice")
ORDER_KEYS: dict[str, Reader] = {
    "port": values.name,
    "firm": values.firm,
    "tif": _time_in_force,
    "peg": _PEG,
    "offset": values.signed_price,
    "min": values.whole,
    "min-each": values.whole,
    "display": values.whole,
    "display-range": values.whole,
    "discretion": values.price,
    "discretion-peg": _PEG,
    "discretion-offset": values.signed_price,
    "trade-now": parse_switch,
    "midpoint-trade-now": parse_switch,
    "cross": member_of("cross", [cross for cross in Cross if cross is not Cross.NONE]),
    "self-match": member_of("action", SelfMatch),
    "self-match-scope": member_of("scope", SelfMatchScope),
    "self-match-group": values.name,
    "route": values.route,
    "capacity": member_of("capacity", Capacity),
}
ATTRIBUTE_FIELDS = {spelled(field.name): field.name for field in fields(Attributes)}
