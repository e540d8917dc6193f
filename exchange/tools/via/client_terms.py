"""Converts a scenario's order to the terms that the order clients take."""

from dataclasses import fields
from enum import Enum
from typing import Any

from bellcross.clients.dialects.base import Dialect
from bellcross.clients.dialects.otto import Otto
from bellcross.clients.dialects.ouch50 import Ouch50
from bellcross.clients.dialects.rash import Rash
from bellcross.clients.terms import suits

from ...config.values import spelled
from ...engine.equities.crosses.timetable import cross_of
from ...engine.equities.entry.attribute_matrix import MATRIX, Allowed
from ...engine.options.instructions import Capacity
from ...engine.terms import PLAIN, Cross, OrderType, Peg, TimeInForce
from ...engine.times import DAY, SECOND
from ...scenario import statements as say
from ...scenario.words import SIDE_WORDS

_RENAMED = {"minimum": "min", "display_range": "random_display"}
_SENT_AS_OTHER_TERMS = ("lifetime_ns", "minimum_each")
_DISPLAYED = (OrderType.PRICE_TO_COMPLY, OrderType.PRICE_TO_DISPLAY, OrderType.POST_ONLY)


def terms_of(order: say.Enter, dialect: Dialect, in_market_hours: bool) -> dict[str, Any]:
    """Returns the terms of an order for a stock. The dialect refuses any that it cannot send."""
    kind, attributes = spelled(order.type.name), order.attributes
    if word := _changes_the_type(order, dialect):
        dialect.refuse(f"a {kind} order with {word}: its fields would say another type")
    terms = {"type": kind, "tif": _time_in_force(order, dialect, in_market_hours)}
    terms |= _attributes(order)
    if attributes.cross is cross_of(order.type):  # Its type says so already.
        terms.pop("cross", None)
    elif attributes.cross is Cross.HALT and order.limit is None and kind == "price-to-comply":
        terms["type"] = "halt-cross"
        del terms["cross"]
    return terms


def options_terms_of(order: say.Enter, dialect: Dialect, market_maker: bool) -> dict[str, Any]:
    """Returns the terms of an order for an options series."""
    how, lifetime = order.instructions, order.time_in_force or TimeInForce.DAY
    # The wire's own default is a customer, who may go first.
    capacity = how.capacity or (Capacity.MARKET_MAKER if market_maker else Capacity.FIRM)
    side, tif = SIDE_WORDS[order.side, order.marking], spelled((how.lifetime or lifetime).name)
    for name, value in (("side", side), ("tif", tif)):
        if not suits(name, value, options=True):
            dialect.refuse(f"{name}={value}")
    if order.attributes.iso and order.type is OrderType.POST_ONLY and isinstance(dialect, Otto):
        dialect.refuse("a post-only sweep")  # Its specification forbids the pair.
    flags = {"all_or_none": how.all_or_none, "no_reprice": how.cancel_post_only}
    return {
        "type": spelled(order.type.name),
        "tif": tif,
        "capacity": spelled(capacity.name),
        **{word: True for word, given in flags.items() if given},
        **_attributes(order),
    }


def _attributes(order: say.Enter) -> dict[str, Any]:
    attributes = order.attributes
    terms: dict[str, Any] = {"firm": order.firm} if order.firm else {}
    for name in [
        field.name for field in fields(attributes) if field.name not in _SENT_AS_OTHER_TERMS
    ]:
        if (value := getattr(attributes, name)) != getattr(PLAIN, name):
            word = "min_each" if name == "minimum" and attributes.minimum_each else name
            term = spelled(value.name) if isinstance(value, Enum) else value
            terms[_RENAMED.get(word, word)] = term
    return terms


def _changes_the_type(order: say.Enter, dialect: Dialect) -> str:
    """Returns the attribute that would turn the order into another type, or an empty string.

    No protocol has a field for the type, so a contradiction may spell some other, valid order.
    """
    attributes = order.attributes
    if attributes.attributed and MATRIX[order.type].attributed is Allowed.NO:
        return "attribution"
    at_midpoint = attributes.peg in (Peg.MIDPOINT, Peg.MANAGED_MIDPOINT)
    if at_midpoint and order.type in _DISPLAYED and isinstance(dialect, Ouch50 | Rash):
        return "a midpoint peg"
    for_a_cross = cross_of(order.type) is not Cross.NONE or attributes.cross is not Cross.NONE
    if for_a_cross and attributes.peg is Peg.MARKET and isinstance(dialect, Rash):
        return "" if order.limit else "a market peg for a cross"
    return ""


def _time_in_force(order: say.Enter, dialect: Dialect, in_market_hours: bool) -> str | int:
    lifetime = order.time_in_force or TimeInForce.DAY
    if lifetime is TimeInForce.UNTIL_CLOSE:
        dialect.refuse("tif=until-close")
    if lifetime is TimeInForce.MARKET_IOC:
        if not in_market_hours:  # In them it is the same as any IOC.
            dialect.refuse("tif=market-ioc, a market order's default, outside Market Hours")
        return "ioc"
    if lifetime is not TimeInForce.TIMED:
        return spelled(lifetime.name)
    seconds, rest = divmod(order.attributes.lifetime_ns, SECOND)
    if rest or not 0 < seconds < DAY // SECOND:
        dialect.refuse("a time in force that is not from 1 to 86,399 whole seconds")
    return seconds
