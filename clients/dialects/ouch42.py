"""OUCH 4.2 for the order client."""

import itertools
import secrets
import string
from collections.abc import Iterator
from typing import Any

from bellcross.protocol import ouch42
from bellcross.protocol.layout import Message

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from . import ouch_codes as codes
from .base import Dialect

_TIMES_IN_FORCE: dict[TimeInForce, int] = {
    "ioc": ouch42.IMMEDIATE_OR_CANCEL,
    "day": ouch42.MARKET_HOURS,
    "system-day": ouch42.SYSTEM_HOURS,
    "extended-close": ouch42.EXTENDED_TRADING_CLOSE,
}
# How an attribute changes the Display letter. It has no other field.
_DISPLAYS = {
    ("peg", "midpoint"): {"N": "M", "M": "M", "W": "W"},
    ("attributed", True): {"Y": "A", "A": "A", "P": "L"},
    ("midpoint_trade_now", True): {"N": "n", "M": "m"},
}


def seconds_of(tif: TimeInForce) -> int:
    return tif if isinstance(tif, int) else _TIMES_IN_FORCE[tif]


def display_for(display: str, terms: dict[str, Any]) -> str:
    """Takes out of `terms` the attributes that the letter can say."""
    for (word, value), letters in _DISPLAYS.items():
        if terms.get(word) == value and display in letters:
            display = letters[display]
            del terms[word]
    if not terms.get("attributed"):
        terms.pop("attributed", None)
    return display


def tokens() -> Iterator[str]:
    """Unseeded on purpose: the exchange ignores a token that any earlier run has used."""
    run = "".join(secrets.choice(string.ascii_letters) for _ in range(7))
    return (f"{run}{number:X}" for number in itertools.count(1))


class Ouch42(Dialect):
    name = "OUCH 4.2"

    def __init__(self) -> None:
        self._tokens = tokens()

    def new_token(self) -> str:
        return next(self._tokens)

    def enter(
        self,
        token: str,
        side: str,
        symbol: str,
        shares: int,
        price: int | None,
        terms: dict[str, Any],
    ) -> Message:
        kind = terms.pop("type", codes.default_type(terms.get("peg")))
        if kind == "market-maker-peg":
            self.refuse("a market-maker-peg order")
        if terms.get("cross") == "halt":
            self.refuse("a limit order for the Halt Cross")
        display, cross_type, tif = codes.shape_of(kind, terms)
        price = codes.wire_price(kind, price, "peg" in terms)
        display = display_for(display, terms)
        message = ouch42.EnterOrder(
            token,
            codes.SIDES[side],
            shares,
            symbol,
            price,
            seconds_of(terms.pop("tif", tif)),
            terms.pop("firm", ""),
            display,
            codes.CAPACITIES[terms.pop("capacity", "agency")],
            "Y" if terms.pop("iso", False) else "N",
            terms.pop("min", 0),
            cross_type,
            {None: " ", True: "R", False: "N"}[terms.pop("retail", None)],
        )
        self.refuse_rest(terms)
        return message

    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        return ouch42.ReplaceOrder(
            token,
            new_token,
            shares,
            entered.price if price is None else price,
            entered.time_in_force if tif is None else seconds_of(tif),
            entered.display.replace("Z", "Y"),
            "N",  # The sender vouches for a sweep only at the moment of entry.
            entered.minimum_quantity,
        )

    def cancel(self, token: str, shares: int) -> Message:
        return ouch42.CancelOrder(token, shares)

    def modify(self, token: str, side: str, shares: int, raised: bool) -> Message:
        return ouch42.ModifyOrder(token, codes.SIDES[side], shares)

    def trade_now(self, token: str) -> Message:
        return ouch42.TradeNow(token)

    def report(self, data: bytes) -> reports.Report:
        m = ouch42.outbound.decode(data)
        of: dict[str, Any] = {"timestamp": m.timestamp, "token": getattr(m, "token", ""), "raw": m}
        match m:
            case ouch42.Accepted():
                side, price, live = codes.SIDE_WORDS[m.side], codes.limit(m.price), m.order_state
                return reports.Accepted(
                    m.stock, side, m.shares, price, m.order_reference, live == "L", **of
                )
            case ouch42.Replaced():
                price, live = codes.limit(m.price), m.order_state
                return reports.Replaced(
                    m.previous_token, m.shares, price, m.order_reference, live == "L", **of
                )
            case ouch42.Executed() | ouch42.ExecutedWithReferencePrice():
                paid = from_wire(m.execution_price)
                return reports.Executed(
                    m.executed_shares, paid, m.liquidity_flag, m.match_number, **of
                )
            case ouch42.Canceled() | ouch42.AiqCanceled():
                reason = codes.explain(codes.CANCEL_REASONS, m.reason)
                return reports.Canceled(m.decrement_shares, reason, m.reason, **of)
            case ouch42.Rejected():
                reason = codes.explain(codes.REJECT_REASONS_42, m.reason)
                return reports.Rejected(reason, m.reason, **of)
            case ouch42.Modified():
                return reports.Modified(codes.SIDE_WORDS[m.side], m.shares, **of)
            case ouch42.PriorityUpdate():
                return reports.Restated(codes.limit(m.price), m.order_reference, **of)
            case ouch42.CancelPending():
                return reports.CancelPending(**of)
            case ouch42.CancelReject():
                return reports.CancelRejected(**of)
            case ouch42.BrokenTrade():
                return reports.TradeBroken(m.match_number, m.reason, **of)
            case ouch42.SystemEvent():
                return reports.SystemEvent(codes.EVENTS.get(m.event_code, m.event_code), **of)
        return reports.Notice(**of)
