"""Full INET FIX: pegs, reserve, discretion, routing, and the purge request."""

from typing import Final, final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import OUT_OF_RANGE, FieldError, Fields

from ...engine import reasons
from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.terms import OrderType, Peg
from .. import codes
from ..order_index import Traits
from ..port_setup import PortSetup
from ..refusal import Refusal
from . import inet_terms
from .chain import Chain, chain_of
from .dialect import Dialect
from .requests import FixTranslator

_CANCEL_ORDERS: Final = "1"
_DISABLE: Final = "2"
_ENABLE: Final = "3"
_FILTERS: Final = [tags.SYMBOL, tags.SIDE, tags.GROUP_ID]
_PURGE_ECHO: Final = [tags.ACCOUNT, tags.CL_ORD_ID, tags.CLIENT_ID, tags.PURGE_REQUEST_TYPE]

_REJECTS: Final = {
    **codes.ROUTING_REJECT_LETTERS,
    Cause.BAD_ORDER_TYPE: "V",
    Cause.BAD_CROSS_ORDER: "V",
    Cause.ISO_NOT_ALLOWED: "V",
    Cause.NO_REFERENCE_PRICE: "V",
    Cause.NOT_LOCATED: "Y",
}

INET: Final = Dialect(
    may_reset=False,
    announces_day=False,
    reports_prices=False,
    numbers_rejects=True,
    max_id=64,
    required={
        tags.NEW_ORDER: [11, 21, 55, 54, 38, 40],
        tags.REPLACE: [41, 11, 21, 55, 54, 38, 40],
        tags.CANCEL: [41, 11, 55, 54, 38],
        tags.PURGE_REQUEST: _PURGE_ECHO,
    },
    echoed=[55, 54, 76, 1, 44, 211, 109, 18, 9140, 59, 40, 47, 111, 20107],
    replaced=[38, 40, 44, 18, 111],
    amended=[9391, 9392],
    also_read=[50, 110, 114, 8020, 9355, 9396],
    terms=inet_terms.terms_of,
    own_terms=inet_terms.has_discretion,
    limit=inet_terms.limit_of,
    rejects=_REJECTS,
    cancels={**codes.CANCEL_LETTERS, Cause.DISCONNECT: "L"},
    liquidity=codes.LIQUIDITY,
)


@final
class Inet(FixTranslator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup, INET)

    def act(self, name: bytes, message: Fields) -> None:
        if message.type == tags.PURGE_REQUEST:
            self._purge(message)
        else:
            super().act(name, message)

    def change(self, previous: Order, chain: Chain) -> None:
        if _peg(chain) != _peg(chain_of(previous)):
            raise Refusal(Cause.BAD_PEG)
        super().change(previous, chain)

    def _purge(self, request: Fields) -> None:
        kind = request.text(tags.PURGE_REQUEST_TYPE)
        if kind not in (_CANCEL_ORDERS, _DISABLE, _ENABLE):
            raise FieldError(tags.PURGE_REQUEST_TYPE, OUT_OF_RANGE, "must be 1, 2 or 3")
        account = request.text(tags.ACCOUNT, inet_terms.MAX_ACCOUNT)
        filters = [tag for tag in _FILTERS if request.has(tag)]
        echo = "".join([f"{tag}={request.text(tag)}\x01" for tag in _PURGE_ECHO + filters])
        try:
            firm = self.firm(request)
        except Refusal as refused:
            self.refused(refused.why)
            self.send(tags.PURGE_RESPONSE, f"{echo}22203=0\x01532={_REJECTS[refused.cause]}\x01")
            return
        self.send(tags.PURGE_RESPONSE, f"{echo}22203={kind}\x01")
        if kind != _CANCEL_ORDERS:
            self.allow_entry(firm, kind == _ENABLE)
        else:
            symbol, side, group = _filters(request)
            # An order that names no account belongs to each.
            wanted: list[Traits] = [
                (firm.name, name, symbol, side, group) for name in (account, "")
            ]
            for order in self.matching(*wanted):
                self.engine.cancel(order, 0, reasons.USER)

    def traits(self, order: Order) -> Traits:
        fields = chain_of(order).kind.fields
        symbol, side, group = _filters(fields)
        return order.firm, fields.value(tags.ACCOUNT), symbol, side, group


def _filters(message: Fields) -> list[str | None]:
    return [message.value(tag) or None for tag in _FILTERS]


def _peg(chain: Chain) -> tuple[Peg, bool]:
    return chain.terms.attributes.peg, chain.terms.type is OrderType.MARKET_MAKER_PEG
