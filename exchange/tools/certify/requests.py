"""Reads a client's request, in any order protocol, into the terms that the checklist compares."""

from decimal import Decimal
from typing import NamedTuple

from bellcross.protocol import otto, ouch42, ouch50, rash
from bellcross.protocol.appendage import Tag
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields
from bellcross.protocol.layout import Message

_SIDES = {"B": "buy", "S": "sell", "1": "buy", "2": "sell"}
_FIX_KINDS = {tags.NEW_ORDER: "enter", tags.REPLACE: "replace", tags.CANCEL: "cancel"}


class Request(NamedTuple):
    kind: str  # "enter", "replace", "cancel", or the name of any other message.
    token: str = ""  # The new one that it uses up, if any.
    target: str = ""  # The token of the order that it changes.
    side: str = ""
    shares: int = 0
    price: Decimal = Decimal(0)

    def __str__(self) -> str:
        if self.kind == "enter":
            return f"an order to {self.side} {self.shares} at {dollars(self.price)}"
        return f"a {self.kind} of {self.target!a}" if self.target else f"a {self.kind}"


def dollars(price: Decimal) -> str:
    return f"{price:.2f}" if price == round(price, 2) else f"{price.normalize():f}"


def read_request(m: Message | Fields) -> Request | None:
    """Returns None for a message that changes no order, and may be sent at any time."""
    match m:
        case Fields():
            return _fix(m)
        case ouch42.EnterOrder() | rash.EnterOrder() | rash.EnterOrderWithCross():
            return _enter(m.token, m.side, m.shares, _price(m.price))
        case ouch50.EnterOrder():
            return _enter(_numbered(m, m.user_ref_num), m.side, m.quantity, _price(m.price))
        case otto.NewOrderShort() | otto.NewOrderLong():
            return _enter(m.cl_ord_id, m.side, m.quantity, _price(m.price, 6))
        case ouch42.ReplaceOrder():
            return _replace(m.replacement_token, m.existing_token, m.shares, _price(m.price))
        case ouch50.ReplaceOrder():
            tokens = _numbered(m, m.user_ref_num), _numbered(m, m.orig_user_ref_num)
            return _replace(*tokens, m.quantity, _price(m.price))
        case otto.ReplaceOrder():
            return _replace(m.cl_ord_id, m.orig_cl_ord_id, m.quantity, _price(m.price, 6))
        case ouch42.CancelOrder() | rash.CancelOrder():
            return Request("cancel", target=m.token, shares=m.shares)
        case ouch50.CancelOrder():
            return Request("cancel", target=_numbered(m, m.user_ref_num), shares=m.quantity)
        case otto.CancelOrder():
            return Request("cancel", target=m.cl_ord_id)
        case ouch50.AccountQuery() | otto.SubscriptionRequest():
            return None
    return Request(type(m).__name__)


def _fix(m: Fields) -> Request:
    kind, token = _FIX_KINDS.get(m.type, f"message of type {m.type!a}"), m.value(tags.CL_ORD_ID)
    if kind not in ("enter", "replace"):
        return Request(kind, token, m.value(tags.ORIG_CL_ORD_ID))
    shares = m.number(tags.ORDER_QTY)
    price = _price(m.price(tags.PRICE) if m.has(tags.PRICE) else 0)
    if kind == "enter":
        return _enter(token, m.value(tags.SIDE), shares, price)
    return _replace(token, m.value(tags.ORIG_CL_ORD_ID), shares, price)


def _numbered(m: ouch50.EnterOrder | ouch50.ReplaceOrder | ouch50.CancelOrder, number: int) -> str:
    """Returns a UserRefNum as a token. Each UserRefIdx has its own series of them."""
    channel = (m.options or {}).get(Tag.USER_REF_IDX)
    return f"{channel!s}.{number}" if channel else str(number)


def _enter(token: str, side: str, shares: int, price: Decimal) -> Request:
    return Request("enter", token, "", _SIDES.get(side, f"side {side!a}"), shares, price)


def _replace(token: str, target: str, shares: int, price: Decimal) -> Request:
    return Request("replace", token, target, "", shares, price)


def _price(wire: int, places: int = 4) -> Decimal:
    return Decimal(wire).scaleb(-places)
