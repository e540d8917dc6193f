"""Full INET FIX: pegs, reserve, discretion, routing, and the purge request."""

from typing import Final, final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import OUT_OF_RANGE, FieldError, Fields

from ...common.stream import Stream
from ...engine import reasons
from ...engine.cause import Cause
from ...engine.engine import Engine
from ...engine.order import Order
from ...engine.terms import OrderType, Peg
from .. import codes
from ..account import Account
from ..codes import Refusal, RejectCode, refusal
from ..order_index import Traits
from ..rash.codes import reject_letter
from ..terms import Ticket
from . import inet_terms
from .chain import Chain, chain_of
from .dialect import Dialect
from .requests import FixTranslator

_CANCEL_ORDERS: Final = "1"
_DISABLE: Final = "2"
_ENABLE: Final = "3"
_FILTERS: Final = [tags.SYMBOL, tags.SIDE, tags.GROUP_ID]
_PURGE_ECHO: Final = [tags.ACCOUNT, tags.CL_ORD_ID, tags.CLIENT_ID, tags.PURGE_REQUEST_TYPE]


def _letter(code: RejectCode) -> str:
    """RASH's letters, but that there is no F."""
    if code is inet_terms.NOT_LOCATED or code is inet_terms.BAD_ORDER_TYPE:
        return chr(code.letter)
    return chr(reject_letter(code)).replace("F", "V")


INET: Final = Dialect(
    comp_id="INET",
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
    limit=inet_terms.limit_of,
    reject_text=_letter,
    cancels={**codes.CANCELS, Cause.DISCONNECT: ord("L")},
    liquidity=codes.LIQUIDITY,
)


@final
class Inet(FixTranslator):
    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        super().__init__(engine, account, stream, INET)
        self._disabled: set[str] = set()

    def act(self, name: str, message: Fields) -> None:
        if message.type == tags.PURGE_REQUEST:
            self._purge(message)
        else:
            super().act(name, message)

    def new_order(self, ticket: Ticket, side: int) -> Order:
        if ticket.firm.name in self._disabled:
            raise Refusal(codes.FIRM_NOT_AUTHORIZED)
        return super().new_order(ticket, side)

    def change(self, previous: Order, chain: Chain) -> None:
        if _peg(chain) != _peg(chain_of(previous)):
            raise refusal(Cause.BAD_PEG)
        super().change(previous, chain)

    def _purge(self, request: Fields) -> None:
        kind = request.text(tags.PURGE_REQUEST_TYPE)
        if kind not in (_CANCEL_ORDERS, _DISABLE, _ENABLE):
            raise FieldError(tags.PURGE_REQUEST_TYPE, OUT_OF_RANGE, "must be 1, 2 or 3")
        account = request.text(tags.ACCOUNT, inet_terms.MAX_ACCOUNT)
        filters = [tag for tag in _FILTERS if tag in request.values]
        echo = "".join([f"{tag}={request.text(tag)}\x01" for tag in _PURGE_ECHO + filters])
        try:
            firm = self.firm(request).name
        except Refusal as refused:
            self.send(tags.PURGE_RESPONSE, f"{echo}22203=0\x01532={_letter(refused.code)}\x01")
            return
        self.send(tags.PURGE_RESPONSE, f"{echo}22203={kind}\x01")
        if kind == _DISABLE:
            self._disabled.add(firm)
        elif kind == _ENABLE:
            self._disabled.discard(firm)
        else:
            symbol, side, group = [request.values.get(tag) for tag in _FILTERS]
            # An order that names no account belongs to each.
            wanted: list[Traits] = [(firm, name, symbol, side, group) for name in (account, "")]
            for order in self.matching(*wanted):
                self.engine.cancel(order, 0, reasons.USER)

    def traits(self, order: Order) -> Traits:
        values = chain_of(order).fields.values
        symbol, side, group = [values.get(tag) for tag in _FILTERS]
        return order.firm, values.get(tags.ACCOUNT, ""), symbol, side, group


def _peg(chain: Chain) -> tuple[Peg, bool]:
    return chain.terms.attributes.peg, chain.terms.type is OrderType.MARKET_MAKER_PEG
