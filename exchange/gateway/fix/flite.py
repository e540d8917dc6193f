"""FLITE: OUCH 4.2's orders and letters, in FIX."""

from typing import Final, final

from bellcross.protocol import ouch42
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields

from ...common.stream import Stream
from ...engine.cause import Cause
from ...engine.engine import Engine
from ...engine.order import Order
from .. import codes
from ..account import Account
from ..codes import Refusal, RejectCode, refusal
from ..ouch import ouch42_terms
from ..terms import Terms
from .chain import REPLACED, Chain, chain_of
from .dialect import Dialect
from .prices import MARKET, price_at
from .requests import FixTranslator

_SECONDS: Final[dict[str, int]] = {
    "0": ouch42.MARKET_HOURS,
    "1": ouch42.SYSTEM_HOURS,
    "3": ouch42.IMMEDIATE_OR_CANCEL,
    "4": ouch42.IMMEDIATE_OR_CANCEL,
    "6": ouch42.SYSTEM_HOURS,
    "E": ouch42.EXTENDED_TRADING_CLOSE,
}
_SWEEPS: Final = codes.letters({"": "N", "f": "Y", "y": "y"})
_TRADE_NOW: Final = "B"


def _limit(order: Fields) -> int:
    kind = order.letter(tags.ORD_TYPE)
    if kind != "1" and kind != "2":
        raise Refusal(codes.OTHER)
    return price_at(order, tags.PRICE, kind)


def _terms(order: Fields) -> Terms:
    lifetime, minimum = order.letter(tags.TIME_IN_FORCE, "0"), order.number(tags.MIN_QTY, 0)
    instruction = order.get(tags.EXEC_INST)
    if instruction == _TRADE_NOW and order.type == tags.REPLACE:
        instruction = ""
    if lifetime not in _SECONDS or instruction not in _SWEEPS:
        raise Refusal(codes.OTHER)
    if lifetime == "4" and minimum != order.number(tags.ORDER_QTY):
        raise refusal(Cause.BAD_MINIMUM)
    display, cross = ord(order.letter(tags.DISPLAY)), ord(order.letter(tags.CROSS_TYPE, "N"))
    price = MARKET if order.values[tags.ORD_TYPE] == "1" else 1
    return ouch42_terms.terms_of(
        display, cross, _SWEEPS[instruction], _SECONDS[lifetime], minimum, price
    )


def _letter(code: RejectCode) -> str:
    return chr(code.letter)


FLITE: Final = Dialect(
    comp_id="INET",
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
    limit=_limit,
    reject_text=_letter,
    cancels=codes.CANCELS,
    liquidity=codes.LIQUIDITY,
)


@final
class Flite(FixTranslator):
    def __init__(self, engine: Engine, account: Account, stream: Stream) -> None:
        super().__init__(engine, account, stream, FLITE)

    def change(self, previous: Order, chain: Chain) -> None:
        if chain.fields.get(tags.EXEC_INST) == _TRADE_NOW:
            self._trade_now(previous, chain)
        else:
            super().change(previous, chain)

    def _trade_now(self, order: Order, request: Chain) -> None:
        """The order stays as it is, under the request's ClOrdID."""
        chain = chain_of(order)
        if _essentials(request) != _essentials(chain):
            raise Refusal(codes.OTHER)
        more = f"32=0\x0131=0\x01{self.supersede(chain)}"
        chain.key = chain.name = request.name
        self.keep(chain, order)
        state = chain.live_status if chain.filled else REPLACED
        self.report(self.engine.now_ns, order, REPLACED, state, order.open, chain.name, more)
        self.engine.trade_now(order)


def _essentials(chain: Chain) -> tuple[int, int, str, int]:
    fields = chain.fields
    return chain.quantity, chain.price, fields.get(tags.DISPLAY), fields.number(tags.MIN_QTY, 0)
