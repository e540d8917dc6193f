"""The engine's reports, and the market's announcements, as OTTO's messages."""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from typing import Final, final

from bellcross.protocol import otto_codes
from bellcross.protocol.generated import otto as wire

from ...common.stream import Stream
from ...engine.cause import Cause, Reason
from ...engine.options import reasons
from ...engine.options.feed import OptionsEvent, OptionsFeed
from ...engine.options.listing import SeriesListing
from ...engine.order import Order
from ...engine.side import BUY
from ...engine.terms import Liquidity
from ...engine.trade_break import BrokenFill
from ...feeds.itto import EVENTS, MPVS
from ..options_ports import KILL_SWITCH, OptionsPorts
from ..order_index import Traits
from ..port_setup import PortSetup
from ..request_faults import chosen_code
from ..soup_translator import SoupTranslator
from .terms import CANCELS, LIQUIDITY, PRICE6, REJECT_CODES, REJECTS, OttoTicket

FAILED_REPLACE: Final = Reason("bad-replace", Cause.USER, "VI.1(e)", "its replacement was invalid")
CROSS_MATCH_IDS: Final = 1 << 31  # The fills of a cross are numbered from here.

_NO: Final = ord("N")
_OWN_CANCELS: Final = {KILL_SWITCH: ord("K"), FAILED_REPLACE: ord("Z")}


def ticket_of(order: Order) -> OttoTicket:
    ticket: OttoTicket = order.ticket
    return ticket


@final
class Notices(OptionsFeed):
    def __init__(self, stream: Stream, options_ports: OptionsPorts) -> None:
        self.subscribed = b"SHT"
        self._stream = stream
        self._options_ports = options_ports

    def system_event(self, now_ns: int, event: OptionsEvent) -> None:
        wire.write_system_event(self._stream.begin(wire.SYSTEM_EVENT_SIZE), now_ns, EVENTS[event])

    def listed(self, now_ns: int, listing: SeriesListing) -> None:
        if b"S" in self.subscribed:
            root, (year, month, day) = listing.underlying.encode(), listing.expiry
            wire.write_simple_instrument_directory(
                self._stream.begin(wire.SIMPLE_INSTRUMENT_DIRECTORY_SIZE), now_ns,
                self._options_ports.products[listing.underlying], root.ljust(13), listing.option_id,
                year % 100, month, day, listing.strike * PRICE6, ord("C" if listing.call else "P"),
                ord("L" if listing.late_close else "N"), ord("Y"), _NO, 0, MPVS[listing.ticks], 1,
                root.ljust(5),
            )  # fmt: skip

    def trading_action(self, now_ns: int, listing: SeriesListing, halted: bool) -> None:
        if b"H" in self.subscribed:
            wire.write_instrument_trading_action(
                self._stream.begin(wire.INSTRUMENT_TRADING_ACTION_SIZE), now_ns,
                self._options_ports.products[listing.underlying], listing.option_id,
                ord("H" if halted else "T"),
            )  # fmt: skip


class OttoReports(SoupTranslator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup)
        self.options_ports = setup.options
        self.notices = Notices(setup.stream, setup.options)
        self.replace_answered = False  # With a fault's Reject, which leaves the order as it is.
        setup.options.add_port(self)
        setup.options.data.observers.append(self.notices)

    def traits(self, order: Order) -> Traits:
        return self.options_ports.traits(self, order)

    def day_started(self, now_ns: int) -> None:
        """Sends what the account would have heard, had it been there all day."""
        market = self.options_ports.market
        self.notices.system_event(now_ns, OptionsEvent.START_OF_MESSAGES)
        for series in market.series.values():
            self.notices.listed(now_ns, series.listing)
            if series.halted:
                self.notices.trading_action(now_ns, series.listing, True)
        for event in OptionsEvent:
            if OptionsEvent.START_OF_MESSAGES < event <= market.phase:
                self.notices.system_event(now_ns, event)

    def reject(self, kind: int, name: bytes, code: int) -> None:
        out = self.stream.begin(wire.REJECT_SIZE)
        wire.write_reject(out, self.engine.now_ns, kind, name, code)

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        ticket, code = ticket_of(order), int(chosen_code(reason) or REJECTS[reason.cause])
        kind = wire.NEW_ORDER_LONG if isinstance(ticket.new, wire.NewOrderLong) else ord("B")
        if reason is reasons.NOT_OPEN:
            code = REJECT_CODES["not in free trading"]
        self.reject(kind, ticket.name, code)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        """Answers only a fault. A rule's answer is the old order's cancel, which comes later."""
        if code := chosen_code(reason):
            self.replace_answered = True
            self.reject(wire.REPLACE_ORDER, ticket_of(order).name, int(code))

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        if code := chosen_code(reason):
            self.reject(wire.CANCEL_ORDER, ticket_of(order).name, int(code))

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        ticket = ticket_of(order)
        ticket.order_id, new, firm = order.reference, ticket.new, ticket.firm.field
        if order.open:
            self.keep(ticket, order)
        if previous is not None:
            old, latest = ticket_of(previous), ticket.latest
            self.forget(old)
            wire.write_order_replaced(
                self.stream.begin(wire.ORDER_REPLACED_SIZE), now_ns, firm, new.instrument_id,
                old.order_id, ticket.order_id, old.name, ticket.name, new.alo_instruction, new.iso,
                new.side, latest.order_type, latest.price, ticket.shares, latest.time_in_force,
                ticket.customer, new.capacity, new.auction_type, 0, new.position_effect_mask,
                latest.price_protection,
            )  # fmt: skip
        elif isinstance(new, wire.NewOrderShort):
            wire.write_order_accepted_short(
                self.stream.begin(wire.ORDER_ACCEPTED_SHORT_SIZE), now_ns, firm, new.instrument_id,
                ticket.order_id, ticket.name, new.alo_instruction, new.iso, new.side,
                new.order_type, new.price, new.quantity, new.time_in_force, new.capacity,
                new.auction_type, 0, new.price_protection, new.position_effect_mask,
            )  # fmt: skip
        else:
            wire.write_order_accepted_long(
                self.stream.begin(wire.ORDER_ACCEPTED_LONG_SIZE), now_ns, firm, new.instrument_id,
                ticket.order_id, ticket.name, new.cmta, new.clearing_account, new.occ_account,
                new.customer_account, new.preferred_party, new.alo_instruction, new.iso, new.side,
                new.order_type, new.price, new.quantity, new.minimum_quantity, new.time_in_force,
                new.capacity, new.auction_type, 0, new.flash_instruction, new.disclosure_mask,
                new.price_protection, 0, new.display_when, new.display_method,
                new.display_low_quantity, new.display_high_quantity, new.position_effect_mask,
                new.stock_leg_short_sale, new.stock_leg_mpid, new.persist_instruction,
            )  # fmt: skip

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        ticket = ticket_of(order)
        self.forget(ticket)
        wire.write_order_canceled(
            self.stream.begin(wire.ORDER_CANCELED_SIZE), now_ns, ticket.firm.field,
            ticket.new.instrument_id, ticket.order_id, ticket.name,
            _OWN_CANCELS.get(reason) or ord(CANCELS[reason.cause]),
        )  # fmt: skip

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        ticket, options_ports, flag = ticket_of(order), self.options_ports, LIQUIDITY[liquidity]
        new, firm = ticket.new, ticket.firm.field
        product = options_ports.products[ticket.listing.underlying]
        if not order.open:
            self.forget(ticket)
        if flag == otto_codes.OPENING:  # All its fills have one match number.
            options_ports.cross_fills += 1
            auction, cross_id = ord("O"), match
            match_id = CROSS_MATCH_IDS + options_ports.cross_fills
        else:
            auction, cross_id = _NO, options_ports.data.level
            match_id = 2 * match + int(order.side is not BUY)
        wire.write_order_executed(
            self.stream.begin(wire.ORDER_EXECUTED_SIZE), now_ns, firm, product, ord("A"),
            new.instrument_id, 0, 0, auction, ticket.order_id, ticket.name, cross_id, match_id,
            new.side, _NO, price * PRICE6, shares, flag,
        )  # fmt: skip
        if b"T" in self.notices.subscribed:
            cmta, clearing, occ = 0, b"    ", 0
            if isinstance(new, wire.NewOrderLong):
                cmta, clearing, occ = new.cmta, new.clearing_account, new.occ_account
            wire.write_trade_details(
                self.stream.begin(wire.TRADE_DETAILS_SIZE), now_ns, firm, product, ord("A"),
                new.instrument_id, 0, 0, ord("A"), ord("A"), auction, ticket.order_id, ticket.name,
                cross_id, match_id, 0, new.side, _NO, price * PRICE6, shares, flag, cmta, clearing,
                occ, ticket.customer, ord("X"), b"    ", new.capacity,
                ord("O" if new.position_effect_mask else "C"),
            )  # fmt: skip

    def read_ahead(self, execution: int) -> Iterator[None]:
        import_module("bellcross.protocol.otto")
        yield None

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        """Repeats the fill's Trade Details as a bust, if it had them."""
        from bellcross.protocol import otto  # Its layouts would slow every start.

        if b"T" in self.notices.subscribed and fill.execution < self.stream.written:
            told = otto.outbound.decode(self.stream.message(fill.execution + 1))
            if isinstance(told, otto.TradeDetails) and told.trans_type == "A":
                bust = replace(told, timestamp=now_ns, trans_type="B", event_source="B")
                self.stream.append(otto.outbound.encode(bust))
