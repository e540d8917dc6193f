"""OTTO 2.1.4 for the order client."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar

from bellcross.protocol import otto, otto_codes
from bellcross.protocol.layout import Message
from bellcross.protocol.osi import Contract

from .. import reports
from ..prices import from_wire
from ..terms import TimeInForce
from .base import Dialect, WireTerms, explain
from .options_terms import CAPACITIES, take_post_only

_PRICE6 = 100  # From four decimals to six.
_SIDES = {"buy": "B", "sell": "S"}
_SIDE_WORDS = {letter: word for word, letter in _SIDES.items()}
_EVENTS = {"S": "start-of-day", "E": "end-of-day"}
_CANCEL_REASONS = {
    "U": "requested by the user",
    "I": "immediate or cancel",
    "S": "cancelled by the exchange",
    "D": "regulatory restriction",
    "Q": "self-match prevention",
    "B": "a post-only order would have been repriced",
    "K": "the kill switch",
    "C": "cancel on disconnect",
    "P": "the Acceptable Trade Range",
    "Z": "its replacement was invalid",
}


@dataclass(slots=True)
class _OpenOrder:
    accepted: otto.OrderAcceptedShort | otto.OrderAcceptedLong | otto.OrderReplaced
    contracts: int


class Otto(Dialect):
    name = "OTTO"
    default_address = "127.0.0.1:15007"
    trades_options = True
    times_in_force: ClassVar = {"day": "D", "ioc": "I", "fok": "F", "opg": "I"}

    def __init__(self, account: str = "") -> None:
        super().__init__(account)
        self.instruments: dict[Contract, int] = {}
        self._symbols: dict[int, str] = {}
        self._open: dict[str, _OpenOrder] = {}

    def _instrument(self, symbol: str) -> int:
        """Returns a series' instrument ID, or 0, which the exchange rejects, if it is unlisted."""
        return self.instruments.get(Contract.parse(symbol), 0)

    def enter(
        self, token: str, side: str, symbol: str, shares: int, price: int | None, terms: WireTerms
    ) -> Message:
        tif, posting = terms.pop("tif", "day"), "N"
        if take_post_only(self, terms):
            posting = "C" if terms.pop("no_reprice", False) else "R"
        if terms.get("route", "").lower() in ("", "dnr"):
            terms.pop("route", None)
        if terms.get("min") == shares and tif != "opg":
            tif = terms.pop("min") and "fok"
        fields: dict[str, Any] = {
            "firm": terms.pop("firm", ""),
            "instrument_id": self._instrument(symbol),
            "cl_ord_id": token,
            "alo_instruction": posting,
            "iso": "I" if terms.pop("iso", False) else "N",
            "side": _SIDES[side],
            "order_type": "M" if price is None else "L",
            "price": (price or 0) * _PRICE6,
            "quantity": shares,
            "time_in_force": self.tif_code(tif),
            "capacity": CAPACITIES[terms.pop("capacity", "customer")],
            "auction_type": "O" if tif == "opg" else "N",
            "auction_id": 0,
            "price_protection": "N",
            "position_effect_mask": int(not terms.pop("closing", False)),
        }
        self.refuse_rest(terms)
        if shares <= 0xFFFF:
            return otto.NewOrderShort(**fields)
        return otto.NewOrderLong(
            **fields, cmta=0, clearing_account="", occ_account=0, customer_account="",
            preferred_party="", minimum_quantity=0, flash_instruction=" ", disclosure_mask=0,
            display_quantity=0, display_when="N", display_method="N", display_low_quantity=0,
            display_high_quantity=0, stock_leg_short_sale="N", stock_leg_mpid="",
            persist_instruction="N",
        )  # fmt: skip

    def replace(
        self,
        token: str,
        new_token: str,
        entered: Any,
        shares: int,
        price: int | None,
        tif: TimeInForce | None,
    ) -> Message:
        if tif == "opg":
            self.refuse("a change to tif=opg")
        accepted = self._open[token].accepted
        kind, limit = (
            (accepted.order_type, accepted.price) if price is None else ("L", price * _PRICE6)
        )
        lifetime = self.tif_code(tif) if tif else accepted.time_in_force
        customer = getattr(accepted, "customer_account", "")
        return otto.ReplaceOrder(
            accepted.firm, token, new_token, shares, kind, limit, lifetime, customer, "N"
        )

    def cancel(self, token: str, shares: int) -> Message:
        if shares:
            return self.replace(token, self.new_token(), None, shares, None, None)
        return otto.CancelOrder(self._open[token].accepted.firm, token)

    def mass_cancel(self, token: str, symbol: str, side: str | None, firm: str) -> Message:
        if side:
            self.refuse("a mass cancel of one side")
        if len(symbol) > 6:
            return otto.MassCancel(firm, token, "O", "I", 0, self._instrument(symbol), "")
        return otto.MassCancel(firm, token, "O", "P" if symbol else "F", 0, 0, symbol)

    def set_order_entry(self, token: str, enabled: bool, firm: str) -> Message:
        if enabled:
            self.refuse("turning order entry on again: the kill switch lasts the day")
        return otto.KillSwitchRequest(firm, token, firm, "A")

    def report(self, data: bytes) -> reports.Report:
        m = otto.outbound.decode(data)
        token = getattr(m, "cl_ord_id", getattr(m, "cl_request_id", ""))
        base: dict[str, Any] = {"timestamp": m.timestamp, "token": token, "raw": m}
        match m:
            case otto.OrderAcceptedShort() | otto.OrderAcceptedLong():
                self._open[token] = _OpenOrder(m, m.quantity)
                symbol, side = self._symbols.get(m.instrument_id, ""), _SIDE_WORDS[m.side]
                limit = _limit(m.price)
                return reports.Accepted(symbol, side, m.quantity, limit, m.order_id, True, **base)
            case otto.OrderReplaced():
                self._open.pop(m.orig_cl_ord_id, None)
                self._open[token] = _OpenOrder(m, m.quantity)
                limit, live = _limit(m.price), m.quantity > 0
                return reports.Replaced(
                    m.orig_cl_ord_id, m.quantity, limit, m.order_id, live, **base
                )
            case otto.OrderExecuted():
                self._fill(token, m.quantity)
                paid, flag = from_wire(m.price // _PRICE6), str(m.liquidity_indicator)
                return reports.Executed(m.quantity, paid, flag, _match(m), **base)
            case otto.OrderCanceled():
                gone = self._open.pop(token, None)
                reason = explain(_CANCEL_REASONS, m.cancel_reason)
                return reports.Canceled(
                    gone.contracts if gone else 0, reason, m.cancel_reason, **base
                )
            case otto.Reject():
                reason = explain(otto_codes.REJECT_CODES, m.reject_code)
                if m.reject_msg_type == "C":
                    return reports.CancelRejected(reason, **base)
                return reports.Rejected(reason, m.reject_code, **base)
            case otto.TradeDetails(trans_type="B"):
                return reports.TradeBroken(_match(m), m.event_source, **base)
            case otto.SystemEvent() if m.event_code in _EVENTS:
                return reports.SystemEvent(_EVENTS[m.event_code], **base)
            case otto.SimpleInstrumentDirectory():
                contract = Contract(
                    m.security_symbol, m.expiration_year, m.expiration_month, m.expiration_day,
                    m.option_type == "C", m.strike_price // _PRICE6,
                )  # fmt: skip
                self.instruments.setdefault(contract, m.instrument_id)
                self._symbols[m.instrument_id] = contract.symbol
        return reports.Notice(**base)

    def _fill(self, token: str, contracts: int) -> None:
        if order := self._open.get(token):
            order.contracts -= contracts
            if not order.contracts:
                del self._open[token]


def _limit(price: int) -> Decimal | None:
    return from_wire(price // _PRICE6) if price else None


def _match(fill: otto.OrderExecuted | otto.TradeDetails) -> int:
    """Returns the trade's match number on ITTO."""
    return fill.cross_id if fill.liquidity_indicator == otto_codes.OPENING else fill.match_id // 2
