"""OTTO 2.1.4's requests for simple orders, as calls to the options market."""

from typing import Final, final

from mypy_extensions import i64

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import otto as wire

from ...engine.cause import Reason
from ...engine.options.listing import SeriesListing
from ...engine.order import Order
from ...engine.terms import State
from ..options_ports import KILL_SWITCH
from ..port_setup import PortSetup
from ..refusal import Refusal
from ..request_faults import CANCEL, ORDER, REPLACE
from .reports import FAILED_REPLACE, OttoReports, ticket_of
from .terms import REJECTS, SIDES, OttoTicket, check_text, key_of, refusal_for, require

_REQUESTS: Final = {
    wire.NEW_ORDER_SHORT: ORDER,
    wire.NEW_ORDER_LONG: ORDER,
    wire.CANCEL_ORDER: CANCEL,
    wire.REPLACE_ORDER: REPLACE,
}


@final
class Otto(OttoReports):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup)
        self._name = b""  # Of the request in hand.

    def handle(self, data: bytes, start: i64, length: i64) -> None:
        data, start = data[start : start + length], 0  # A ticket keeps its message, and no more.
        kind = data[start]
        try:
            if kind == wire.NEW_ORDER_SHORT:
                self._enter(wire.NewOrderShort(data, start, length))
            elif kind == wire.CANCEL_ORDER:
                self._cancel(wire.CancelOrder(data, start, length))
            elif kind == wire.REPLACE_ORDER:
                self._replace(wire.ReplaceOrder(data, start, length))
            elif kind == wire.NEW_ORDER_LONG:
                new = wire.NewOrderLong(data, start, length)
                check_text(new.clearing_account + new.customer_account + new.preferred_party)
                letters = [new.flash_instruction, new.display_when, new.display_method]
                letters += [new.stock_leg_short_sale, new.persist_instruction]
                check_text(new.stock_leg_mpid + bytes(letters))
                self._enter(new)
            elif kind == wire.MASS_CANCEL:
                self._mass_cancel(wire.MassCancel(data, start, length))
            elif kind == wire.KILL_SWITCH_REQUEST:
                self._kill(wire.KillSwitchRequest(data, start, length))
            elif kind == wire.SUBSCRIPTION_REQUEST:
                self._subscribe(wire.SubscriptionRequest(data, start, length))
            else:
                raise ProtocolError(f"OTTO's message type {ascii(chr(kind))} is not supported")  # noqa: RUF010
        except Refusal as refusal:
            self.refused(refusal.why)
            self.reject(kind, self._name, refusal.code or REJECTS[refusal.cause])

    def request_of(self, kind: int) -> str | None:
        return _REQUESTS.get(kind)

    def withdraw(self, order: Order, reason: Reason) -> None:
        self.options_ports.market.cancel(order, 0, reason)

    def labelled(self, label: bytes) -> Order | None:
        return self.find(key_of(label))

    def _is_new(self, name: bytes, text: bytes) -> bool:
        """Uses up the request's name. `text` is its other text."""
        check_text(name + text)
        if not self.use_token(key_of(name)):
            return False
        self._name = name
        require(bool(name.strip()), "bad client order ID")
        return True

    def _listing(self, instrument_id: int) -> SeriesListing:
        listings = self.options_ports.market.listings
        require(0 < instrument_id <= len(listings), "bad instrument")
        return listings[instrument_id - 1]

    def _target(self, name: bytes, firm: bytes) -> Order:
        order = self.labelled(name)
        if order is None:
            raise refusal_for("order not found")
        require(self.account.firm(firm).name == order.firm, "bad firm")
        return order

    def _enter(self, new: wire.NewOrderShort | wire.NewOrderLong) -> None:
        if self._is_new(new.cl_ord_id, new.firm):
            firm, listing = self.account.firm(new.firm), self._listing(new.instrument_id)
            ticket = OttoTicket(new.cl_ord_id, new, listing, firm, new)
            side = SIDES.get(new.side)
            self.options_ports.enter(self, ticket, side, ticket.price, ticket.instructions)

    def _cancel(self, request: wire.CancelOrder) -> None:
        check_text(request.firm + request.cl_ord_id)
        self._name = request.cl_ord_id
        try:
            order = self._target(request.cl_ord_id, request.firm)
        except Refusal:
            self.check_room()
            raise
        if self.fault_rejects_cancel(order):
            return
        written = self.stream.written
        self.options_ports.market.cancel(order)
        if self.stream.written == written:
            self.explain_silence(order, "the order is already being cancelled")

    def _replace(self, request: wire.ReplaceOrder) -> None:
        text = request.firm + request.orig_cl_ord_id + request.customer_account
        if not self._is_new(request.cl_ord_id, text):
            return
        previous = self._target(request.orig_cl_ord_id, request.firm)
        old, self.replace_answered = ticket_of(previous), False
        try:
            ticket = OttoTicket(request.cl_ord_id, old.new, old.listing, old.firm, request)
            self.options_ports.replace(self, previous, ticket, ticket.price, ticket.instructions)
        except Refusal as refusal:
            self.refused(f"{refusal.why}, so the order is cancelled")
        if (
            previous.state is State.LIVE
            and ticket_of(previous) is old
            and not self.replace_answered
        ):
            self.options_ports.market.cancel(previous, 0, FAILED_REPLACE)

    def _mass_cancel(self, request: wire.MassCancel) -> None:
        if not self._is_new(request.cl_request_id, request.firm + request.underlying_symbol):
            return
        firm, kind = self.account.firm(request.firm), chr(request.instrument_type)
        require(kind in "AOCS", "bad instrument type")
        underlying, count = self._underlying(request), 0
        if kind in "AO":
            for order in self.options_ports.orders_of(
                self, firm.name, underlying, request.instrument_id
            ):
                if order.state is State.LIVE:
                    self.options_ports.market.cancel(order)
                    count += 1
        out, now_ns = self.stream.begin(wire.MASS_CANCEL_RESPONSE_SIZE), self.engine.now_ns
        wire.write_mass_cancel_response(out, now_ns, firm.field, request.cl_request_id, count, 0)

    def _underlying(self, request: wire.MassCancel) -> str:
        """Returns the product in scope, if any. What the scope does not use must be empty."""
        scope, name = chr(request.scope), request.underlying_symbol.decode().rstrip()
        require(scope in "PIF", "bad scope")
        if scope == "I":
            self._listing(request.instrument_id)
        require(scope == "I" or not request.instrument_id, "bad instrument")
        require((scope == "P") == bool(name or request.product_id), "bad product")
        if scope != "P":
            return ""
        name = name or self.options_ports.underlyings.get(request.product_id, "")
        number = self.options_ports.products.get(name)
        require(number is not None and request.product_id in (0, number), "bad product")
        return name

    def _kill(self, request: wire.KillSwitchRequest) -> None:
        if not self._is_new(request.cl_request_id, request.firm + request.target_firm):
            return
        firm, target = self.account.firm(request.firm), self.account.firm(request.target_firm)
        require(request.kill_action == ord("A"), "bad kill action")
        wire.write_kill_switch_notification(
            self.stream.begin(wire.KILL_SWITCH_NOTIFICATION_SIZE), self.engine.now_ns, firm.field,
            request.cl_request_id, target.field, ord("A"),
        )  # fmt: skip
        self.options_ports.killed.add(target.name)
        self.options_ports.purge(target.name, "", KILL_SWITCH)

    def _subscribe(self, request: wire.SubscriptionRequest) -> None:
        if not self._is_new(request.cl_request_id, request.firm + request.subscription):
            return
        firm = self.account.firm(request.firm)
        require(not request.subscription.strip(b"SsHAT "), "bad format")
        self.notices.subscribed = request.subscription
        out, now_ns = self.stream.begin(wire.SUBSCRIPTION_RESPONSE_SIZE), self.engine.now_ns
        wire.write_subscription_response(out, now_ns, firm.field, request.cl_request_id)
