"""What the tags of an options order say, in the engine's words."""

from dataclasses import replace
from typing import Final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import BAD_FORMAT, OUT_OF_RANGE, FieldError, Fields
from bellcross.protocol.osi import Contract

from ...engine.cause import Cause
from ...engine.options.instructions import Instructions, Lifetime
from ...engine.terms import PLAIN, OrderType, TimeInForce
from ..options_ports import CAPACITIES
from ..refusal import Refusal, invalid
from ..terms import Terms
from .kinds import Meanings

IOC: Final = "3"  # Also what an absent TimeInForce means.

_FILL_OR_KILL: Final = "4"
_LIFETIMES: Final = {"1": Lifetime.GTC, "2": Lifetime.OPG}
_STRATEGIES: Final = ("SEEK", "SRCH", "FIND")  # Any other value takes the default, DNR.


def _contract(message: Fields) -> Contract:
    """Returns the contract that a message names. Raises Refusal if it can name none."""
    if message.has(tags.MATURITY_DATE) or not message.has(tags.MATURITY_MONTH_YEAR):
        date = message.text(tags.MATURITY_DATE)
    else:
        date = message.text(tags.MATURITY_MONTH_YEAR) + message.text(tags.MATURITY_DAY).zfill(2)
    message.require(tags.STRIKE_PRICE)
    if message.decimal(tags.STRIKE_PRICE, 8) is None:
        raise FieldError(tags.STRIKE_PRICE, BAD_FORMAT, "is not a price with at most 8 decimals")
    strike, kind = message.decimal(tags.STRIKE_PRICE, 4), message.text(tags.PUT_OR_CALL)
    if (
        strike is None
        or kind not in ("0", "1")
        or not (len(date) == 8 and date.isdigit() and date.startswith("20"))
        or message.get(tags.MATURITY_MONTH_YEAR, date[:6]) != date[:6]
        or message.get(tags.MATURITY_DAY, date[6:]).zfill(2) != date[6:]
        or message.get(tags.SECURITY_TYPE, "OPT") != "OPT"
    ):
        raise Refusal(Cause.BAD_SYMBOL)
    year, month, day = int(date[2:4]), int(date[4:6]), int(date[6:])
    return Contract(message.text(tags.SYMBOL), year, month, day, kind == "1", strike)


def _translate(order: Fields) -> Terms:
    lifetime, handling = order.letter(tags.TIME_IN_FORCE, IOC), order.get(tags.EXEC_BROKER)
    words = order.get(tags.EXEC_INST).split()
    if lifetime not in "012346" or any(word not in ("f", "G") for word in words):
        raise invalid("bad TimeInForce (59) or ExecInst (18)")
    minimum = order.number(tags.ORDER_QTY if lifetime == _FILL_OR_KILL else tags.MIN_QTY, 0)
    route = handling.lower() if handling in _STRATEGIES else ""
    attributes = PLAIN
    if minimum or route or "f" in words:
        attributes = replace(PLAIN, minimum=minimum, iso="f" in words, route=route)
    return Terms(
        OrderType.POST_ONLY if handling == "POST" else OrderType.PRICE_TO_COMPLY,
        TimeInForce.DAY if lifetime in "012" else TimeInForce.IOC,
        attributes,
    )


_CONTRACTS: Final = Meanings(_contract, [55, 167, 200, 201, 202, 205, 541])
_TERMS: Final = Meanings(_translate, [59, 76, 18, 110])


def contract_in(message: Fields) -> Contract:
    return _CONTRACTS.of(message)


def terms_of(order: Fields) -> Terms:
    _check_clearing(order)
    return _translate(order) if fill_or_kill(order) else _TERMS.of(order)


def fill_or_kill(order: Fields) -> bool:
    return order.value(tags.TIME_IN_FORCE) == _FILL_OR_KILL


def instructions_of(order: Fields) -> Instructions:
    capacity = CAPACITIES.get(order.letter(tags.CAPACITY, "C"))
    lifetime = _LIFETIMES.get(order.letter(tags.TIME_IN_FORCE, IOC))
    waits = order.get(tags.EXEC_BROKER) == "WAIT"
    if capacity is None or (waits and lifetime is not None):
        raise invalid("bad capacity (47), or WAIT with a TimeInForce (59) that forbids it")
    all_or_none = "G" in order.get(tags.EXEC_INST)
    return Instructions(capacity, Lifetime.WAIT if waits else lifetime, all_or_none)


def _check_clearing(order: Fields) -> None:
    if order.letter(tags.OPEN_CLOSE) not in "OC":
        raise FieldError(tags.OPEN_CLOSE, OUT_OF_RANGE, "must be O or C")
    for tag, limit in ((tags.ACCOUNT, 32), (tags.CLEARING_ACCOUNT, 5)):
        if order.has(tag):
            order.require(tag, limit)
    if order.letter(tags.CAPACITY, "C") in "MO" and not order.has(tags.CLEARING_ACCOUNT):
        raise Refusal(Cause.NO_CLEARING_ACCOUNT)
    cmta = order.get(tags.CLEARING_FIRM, "0")
    if len(cmta) > 5 or not cmta.isdigit():
        raise Refusal(Cause.BAD_CMTA)
