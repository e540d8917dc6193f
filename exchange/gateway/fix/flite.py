"""FLITE (FIX Lite): its order tags in the engine's words, and its Trade Now."""

from dataclasses import replace
from typing import Final, final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields

from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.terms import TimeInForce
from .. import codes
from ..equity_terms import CROSS_TYPES, complete, from_display
from ..port_setup import PortSetup
from ..refusal import Refusal, invalid, pick
from ..terms import Terms
from ..translator import ticket_of
from .chain import REPLACED, Chain, chain_of
from .dialect import Dialect
from .kinds import Meanings
from .prices import market_or_limit
from .reports import NO_FILL
from .requests import FixTranslator

_TIMES_IN_FORCE: Final = {
    "0": TimeInForce.DAY,
    "1": TimeInForce.SYSTEM_DAY,
    "3": TimeInForce.IOC,
    "4": TimeInForce.IOC,
    "6": TimeInForce.SYSTEM_DAY,
    "E": TimeInForce.TIMED,  # Extended Trading Close, which is refused.
}
_SWEEPS: Final = ("", "f", "y")  # No ISO, an ISO, and a Trade-at ISO, which is refused.
_TRADE_NOW: Final = "B"
_FILL_OR_KILL: Final = "4"
_TERM_TAGS: Final = [35, 40, 59, 18, 110, 9140, 9355]


def _translate(order: Fields) -> Terms:
    lifetime, minimum = order.letter(tags.TIME_IN_FORCE, "0"), order.number(tags.MIN_QTY, 0)
    instruction = order.get(tags.EXEC_INST)
    if instruction == _TRADE_NOW and order.type == tags.REPLACE:
        instruction = ""
    if lifetime not in _TIMES_IN_FORCE or instruction not in _SWEEPS:
        raise invalid("bad TimeInForce (59) or ExecInst (18)")
    if lifetime == _FILL_OR_KILL and minimum != order.number(tags.ORDER_QTY):
        raise Refusal(Cause.BAD_MINIMUM)
    display, cross = order.letter(tags.DISPLAY), order.letter(tags.CROSS_TYPE, "N")
    terms = from_display(display, _TIMES_IN_FORCE[lifetime], cross == "E")
    if lifetime == "E" or instruction == "y":
        raise Refusal(Cause.BAD_CROSS_ORDER if lifetime == "E" else Cause.ISO_NOT_ALLOWED)
    terms.attributes = replace(terms.attributes, minimum=minimum)
    cross_type = pick(CROSS_TYPES, ord(cross), Cause.BAD_CROSS_ORDER)
    complete(
        terms, instruction == "f", cross_type, order.value(tags.ORD_TYPE) == "1", display == "I"
    )
    return terms


_TERMS: Final = Meanings(_translate, _TERM_TAGS)
_SIZED_TERMS: Final = Meanings(_translate, [*_TERM_TAGS, tags.ORDER_QTY])


def _fill_or_kill(order: Fields) -> bool:
    return order.value(tags.TIME_IN_FORCE) == _FILL_OR_KILL


def _terms(order: Fields) -> Terms:
    return (_SIZED_TERMS if _fill_or_kill(order) else _TERMS).of(order)


FLITE: Final = Dialect(
    may_reset=True,
    announces_day=True,
    reports_prices=True,
    numbers_rejects=False,
    max_id=64,
    required={
        tags.NEW_ORDER: [11, 21, 55, 54, 38, 40, 9140, 47],
        tags.REPLACE: [41, 11, 54, 55, 38, 40],
        tags.CANCEL: [41, 54, 55],
    },
    echoed=[55, 54, 109, 9140, 59],
    replaced=[38, 40, 44, 18],
    amended=[59, 9140, 110],
    also_read=[9355],
    terms=_terms,
    own_terms=_fill_or_kill,
    limit=market_or_limit,
    rejects=codes.REJECT_LETTERS,
    cancels=codes.CANCEL_LETTERS,
    liquidity=codes.LIQUIDITY,
)


@final
class Flite(FixTranslator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup, FLITE)

    def change(self, previous: Order, chain: Chain) -> None:
        if chain.kind.fields.get(tags.EXEC_INST) == _TRADE_NOW:
            self._trade_now(previous, chain)
        else:
            super().change(previous, chain)

    def live_order(self, label: bytes, first: int) -> Order | None:
        order = super().live_order(label, first)
        if order is None:  # Trade Now renames an order, and leaves no record of that.
            for renamed in reversed(self.live.values()):
                if ticket_of(renamed).first == first:
                    return renamed
        return order

    def _trade_now(self, order: Order, request: Chain) -> None:
        """Asks for Trade Now. The order stays as it is, under the request's ClOrdID."""
        chain = chain_of(order)
        if _essentials(request) != _essentials(chain):
            raise invalid("a Trade Now request must repeat the order's terms")
        more = NO_FILL + self.supersede(chain)
        chain.name = request.name
        self.keep(chain, order)
        state = chain.live_status if chain.filled else REPLACED
        self.report(self.engine.now_ns, order, REPLACED, state, order.open, chain.name, more)
        self.engine.trade_now(order)


def _essentials(chain: Chain) -> tuple[int, int, str, int]:
    fields = chain.kind.fields
    return chain.quantity, chain.price, fields.get(tags.DISPLAY), fields.number(tags.MIN_QTY, 0)
