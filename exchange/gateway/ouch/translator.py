"""The OUCH server rules that 4.2 and 5.0 share. A subclass reads and writes the messages."""

from typing import Final

from bellcross.protocol.words import Token

from ...engine import reasons
from ...engine.cause import Reason
from ...engine.order import Order
from ...engine.terms import MAX_SHARES
from .. import codes
from ..refusal import Refusal
from ..request_faults import CANCEL, ORDER, REPLACE
from ..soup_translator import SoupTranslator, soup_ticket
from ..terms import BAD_LIMIT, SoupTicket, Ticket

_MARKET_PRICES: Final = (
    0x7FFFFFFF, 2_000_000_000, 0xFFFFFFFF, 0x7FFFFFFFFFFFFFFF, 0xFFFFFFFFFFFFFFFF,
)  # fmt: skip
_REQUESTS: Final = {ord("O"): ORDER, ord("X"): CANCEL, ord("U"): REPLACE, ord("M"): REPLACE}


def is_market(price: int) -> bool:
    return price >= 2_000_000_000 and price in _MARKET_PRICES


def limit_of(price: int) -> int:
    """Returns the engine's limit for a Price field. There, zero means none."""
    return 0 if is_market(price) else price or BAD_LIMIT


def order_state(order: Order) -> int:
    return ord("L") if order.open else ord("D")


def iso_flag(ticket: Ticket) -> int:
    return ord("Y") if ticket.terms.attributes.iso else ord("N")


def visibility(order: Order) -> int:
    return ord("Y") if order.shown else ord("N")


class OuchTranslator(SoupTranslator):
    def request_of(self, kind: int) -> str | None:
        return _REQUESTS.get(kind)

    def modify(self, order: Order, letter: int, size: int) -> None:
        """Changes an order's marking or size. No reply is defined for an illegal side or size."""
        side = codes.marked_side(letter)
        if side is None or side.side is not order.side or size > MAX_SHARES:
            too_large = size > MAX_SHARES
            self.ignored("bad quantity" if too_large else "bad side: it may only re-mark a sale")
            return
        written = self.stream.written
        if size <= order.spent:
            self.engine.cancel(order, 0, reasons.USER)
        else:
            self.engine.modify(order, side.marking, size - order.spent)
        if self.stream.written == written:
            self.explain_silence(order, "the new size is over a limit on shares or value")

    def refuse_replacement(self, key: Token, refusal: Refusal) -> None:
        """Cancels the order, which is how OUCH answers a replacement that is not valid."""
        self.refused(f"{refusal.why}, so the order is cancelled")
        self.cancel(key, 0)

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        ticket = soup_ticket(order)
        if order.open:
            self.keep(ticket, order)
            ticket.shares = order.open
        else:
            ticket.dead_on_arrival = True
        if previous is None:
            self.write_accepted(now_ns, order)
        else:
            self.forget(soup_ticket(previous))
            self.use_up(ticket)
            self.write_replaced(now_ns, order, previous)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        if not cancels:
            self.use_up(soup_ticket(order))
            self.rejected(now_ns, order, reason)

    def shrunk(self, order: Order) -> bool:
        """Forgets a finished order, and says whether to report: nothing follows Order State D."""
        ticket = soup_ticket(order)
        if not order.open:
            self.forget(ticket)
        return not ticket.dead_on_arrival

    def day_started(self, now_ns: int) -> None:
        self.write_system_event(now_ns, ord("S"))

    def day_ended(self, now_ns: int) -> None:
        self.write_system_event(now_ns, ord("E"))

    # What each version supplies.

    def use_up(self, ticket: SoupTicket) -> None:
        raise NotImplementedError

    def write_system_event(self, now_ns: int, code: int) -> None:
        raise NotImplementedError

    def write_accepted(self, now_ns: int, order: Order) -> None:
        raise NotImplementedError

    def write_replaced(self, now_ns: int, order: Order, previous: Order) -> None:
        raise NotImplementedError
