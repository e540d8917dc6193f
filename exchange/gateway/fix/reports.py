"""The engine's reports, as Execution Reports and Cancel Rejects."""

from collections.abc import Iterator
from typing import Final

from librt.strings import BytesWriter

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.outbox import opening_of
from bellcross.protocol.fix.values import Stamp, write_decimal, write_number

from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.terms import BboWeight, Liquidity
from ...engine.trade_break import BrokenFill
from .. import codes
from ..port_setup import PortSetup
from ..request_faults import chosen_code
from ..terms import Ticket
from . import chain as status
from .busts import Busts
from .chain import Chain, chain_of, write_average
from .dialect import Dialect
from .port import FixPort
from .venues import OFF_EXCHANGE_MIDPOINT, ROUTED_FLAGS, contra_broker

TO_CANCEL: Final = "1"  # CxlRejResponseTo (434).
TO_REPLACE: Final = "2"
NO_FILL: Final = b"32=0\x0131=0\x01"

_EXECUTION_REPORT: Final = opening_of(tags.EXECUTION_REPORT)
_UNKNOWN: Final = "37=Unknown\x01"
_NOTHING_FILLED: Final = b"\x0114=0\x016=0\x01"
_NUMBERS: Final = (tags.PRICE, tags.PEG_DIFFERENCE, tags.MAX_FLOOR, tags.STRIKE_PRICE)


def replaces(name: bytes) -> bytes:
    """Returns the field that names an earlier ClOrdID."""
    return b"41=%b\x01" % name


class FixReports(FixPort):
    def __init__(self, setup: PortSetup, dialect: Dialect) -> None:
        super().__init__(setup, dialect)
        # Each ClOrdID of the day. Once its order is over, it has that order's `past`.
        self.used: dict[bytes, bytes] = {}
        self._reports = 0
        self._stamp = Stamp()
        self._busts = Busts(setup.reports)
        self._partly_filled: dict[bytes, Chain] = {}  # The live chains that a break can name.
        self.always_echoed = f"76={setup.comp_id}\x01".encode()  # Unless the order's own is.

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        chain, more = chain_of(order), NO_FILL
        out = BytesWriter()
        out.write(b"37=")
        write_number(out, order.reference)
        out.append(1)
        chain.order_id = out.getvalue()
        if previous is not None:
            chain.follow(chain_of(previous))
            more += self.supersede(chain_of(previous))
        if order.open:
            self.keep(chain, order)
        if self.dialect.reports_prices and order.bbo_weight is not BboWeight.UNKNOWN:
            more += b"9883=%b\x01" % chr(codes.BBO_WEIGHTS[order.bbo_weight]).encode()
        # One that is dead on arrival is cancelled next.
        leaves = order.open or max(chain.quantity - chain.filled, 0)
        chain.quantity = chain.filled + leaves
        kind = status.NEW if previous is None else status.REPLACED
        state = status.FILLED if not leaves else chain.live_status if chain.filled else kind
        self.report(now_ns, order, kind, state, leaves, chain.name, more)
        if not leaves:
            self._forget(chain, state)

    def keep(self, ticket: Ticket, order: Order) -> None:
        super().keep(ticket, order)
        chain = chain_of(order)
        if chain.filled:
            self._partly_filled[chain.order_id] = chain

    def supersede(self, chain: Chain) -> bytes:
        """Retires a replaced ClOrdID, and returns the field that names it."""
        self._forget(chain, status.REPLACED)
        return replaces(chain.name)

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        chain = chain_of(order)
        self.reject_order(chain.name, parse(chain.sent), reason.cause, chosen_code(reason))

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        name, target = chain_of(order).name, chain_of(previous).name
        self.reject_change(name, target, TO_REPLACE, reason.cause, chosen_code(reason))

    def cancel_rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        if chosen := chosen_code(reason):
            chain = chain_of(order)
            name, chain.cancel_id = chain.cancel_id, b""
            self.reject_change(name, chain.name, TO_CANCEL, None, chosen)

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        self.fill(now_ns, order, shares, price, self.dialect.liquidity[liquidity], match, "")

    def executed_away(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
    ) -> None:
        protected = self.engine.market.venues[venue].protected
        contra = f"382=1\x01375={contra_broker(venue) if protected else 'offX'}\x01"
        flag = self.dialect.liquidity[liquidity]
        if liquidity is Liquidity.ROUTED:
            flag = ROUTED_FLAGS.get(venue, flag)
        elif not protected:
            flag = OFF_EXCHANGE_MIDPOINT
        self.fill(now_ns, order, shares, price, flag, match, contra)

    def fill(
        self, now_ns: int, order: Order, shares: int, price: int, flag: int, match: int, more: str
    ) -> None:
        chain = chain_of(order)
        chain.filled += shares
        chain.cost += shares * price
        kind = status.PARTLY_FILLED if order.open else status.FILLED
        state = chain.live_status if order.open else kind
        out = self._begin_report(now_ns, chain, kind, state, order.open, chain.name, match)
        out.write(b"32=")
        write_number(out, shares)
        out.write(b"\x0131=")
        write_decimal(out, price)
        out.write(b"\x019882=")
        out.append(flag)
        out.append(1)
        if more:
            out.write(more.encode())
        self._end_report(out, order)
        if order.open:
            self._partly_filled[chain.order_id] = chain
        else:
            self._forget(chain, state)
            if chain.cancel_id:
                self.reject_change(chain.cancel_id, chain.name, TO_CANCEL, None)

    def read_ahead(self, execution: int) -> Iterator[None]:
        return self._busts.read_reports(parse(self.reports.message(execution)).text(tags.ORDER_ID))

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        told = parse(self.reports.message(fill.execution))
        order_id = told.copy([tags.ORDER_ID])
        live = self._partly_filled.get(order_id)
        out = self.begin_execution(now_ns, order_id, b"", fill.match, True)
        out.write(live.echo if live else self.echo(told, self.dialect.echoed))
        self._busts.write(out, fill, told, live)
        self.out.end()

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        chain = chain_of(order)
        why = b"%b58=%b\x01" % (NO_FILL, self.why_cancelled(reason).encode())
        if order.open:
            chain.quantity = chain.filled + order.open
            why += b"378=5\x01"
            self.report(now_ns, order, status.RESTATED, status.NEW, order.open, chain.name, why)
        elif chain.quantity > chain.filled:
            self._answer_cancel(now_ns, order, status.CANCELLED, why)
            self._forget(chain, status.CANCELLED)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._answer_cancel(now_ns, order, status.PENDING_CANCEL, NO_FILL)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        if self.dialect.reports_prices:
            chain, more = chain_of(order), NO_FILL + b"378=3\x01"
            state = chain.live_status
            self.report(now_ns, order, status.RESTATED, state, order.open, chain.name, more)

    def _answer_cancel(self, now_ns: int, order: Order, state: str, more: bytes) -> None:
        chain = chain_of(order)
        if chain.cancel_id:
            more += replaces(chain.name)
        self.report(now_ns, order, state, state, order.open, chain.cancel_id or chain.name, more)

    def _forget(self, chain: Chain, state: str) -> None:
        self.forget(chain)
        if self._partly_filled:
            self._partly_filled.pop(chain.order_id, None)
        self.used[chain.name] = chain.past(state)

    def report(
        self,
        now_ns: int,
        order: Order,
        kind: str,
        state: str,
        leaves: int,
        name: bytes,
        more: bytes,
    ) -> None:
        out = self._begin_report(now_ns, chain_of(order), kind, state, leaves, name, 0)
        out.write(more)
        self._end_report(out, order)

    def _begin_report(
        self, now_ns: int, chain: Chain, kind: str, state: str, leaves: int, name: bytes, match: int
    ) -> BytesWriter:
        out = self.begin_execution(now_ns, chain.order_id, name, match, False)
        out.write(b"150=")
        out.append(ord(kind))
        out.write(b"\x0139=")
        out.append(ord(state))
        out.append(1)
        out.write(chain.echo)
        out.write(b"38=")
        write_number(out, chain.quantity)
        out.write(b"\x01151=")
        write_number(out, leaves)
        if chain.filled:
            out.write(b"\x0114=")
            write_number(out, chain.filled)
            out.write(b"\x016=")
            self.write_average(out, chain)
            out.append(1)
        else:
            out.write(_NOTHING_FILLED)
        return out

    def _end_report(self, out: BytesWriter, order: Order) -> None:
        if self.dialect.reports_prices and (order.ranked or order.limit):
            out.write(b"44=")
            write_decimal(out, order.ranked or order.limit)
            out.append(1)
        self.out.end()

    def begin_execution(
        self, now_ns: int, order_id: bytes, name: bytes, match: int, bust: bool
    ) -> BytesWriter:
        """Starts an Execution Report with its IDs and time. The caller ends it at the outbox."""
        self._reports += 1
        out = self.out.begin(_EXECUTION_REPORT, self.wall.now_ns)
        out.write(order_id)
        if name:
            out.write(b"11=")
            out.write(name)
            out.append(1)
        out.write(b"17=")
        write_number(out, self._reports)  # A match number alone would repeat in a self-trade.
        if match:
            out.write(b"-")
            write_number(out, match)
        out.write(b"\x0120=1\x0160=" if bust else b"\x0120=0\x0160=")
        out.write(self._stamp.of(self.wall.midnight_ns + now_ns))
        out.append(1)
        return out

    def echo(self, order: Fields, echoed: list[int]) -> bytes:
        fields = [b"%d=%b\x01" % (tag, order.encoded(tag)) for tag in echoed if order.has(tag)]
        if not order.has(tags.EXEC_BROKER) or tags.EXEC_BROKER not in echoed:
            fields.append(self.always_echoed)
        return b"".join(fields)

    def reject_order(self, name: bytes, order: Fields, cause: Cause, chosen: str = "") -> None:
        """Rejects a new order. It repeats no malformed number, which would spoil the report."""
        echoed = self.dialect.echoed
        sound = [tag for tag in echoed if tag not in _NUMBERS or order.decimal(tag, 40) is not None]
        echo, shares = self.echo(order, sound), order.number(tags.ORDER_QTY)
        self.used[name] = status.REJECTED.encode()
        why = (chosen or self.why_rejected(order, cause)).encode()
        out = self.begin_execution(self.engine.now_ns, b"37=0\x01", name, 0, False)
        out.write(b"150=8\x0139=8\x01%b38=%d\x01151=0" % (echo, shares))
        out.write(_NOTHING_FILLED + NO_FILL + why)
        self.out.end()

    def reject_change(
        self, name: bytes, target: bytes, to: str, cause: Cause | None, chosen: str = ""
    ) -> None:
        """Sends Cancel Reject. With no cause, the order is too far gone, or unknown."""
        order, past = self.live.get(target), self.used.get(target, b"").decode()
        if order is not None:
            past = chain_of(order).past(chain_of(order).live_status).decode()
        why = chosen or self.why_unchanged(past, order is not None, to, cause)
        self.send(
            tags.CANCEL_REJECT,
            f"{past[1:] or _UNKNOWN}11={name.decode()}\x0141={target.decode()}\x01"
            f"39={past[:1] or status.REJECTED}\x01434={to}\x01{why}",
        )

    def write_average(self, out: BytesWriter, chain: Chain) -> None:
        write_average(out, chain.cost, chain.filled)

    def why_cancelled(self, reason: Reason) -> str:
        return self.dialect.cancels[reason.cause] or reason.name.upper().replace("-", " ")

    def why_rejected(self, order: Fields, cause: Cause) -> str:
        number = f"22204={codes.REJECT_NUMBERS[cause]}\x01" if self.dialect.numbers_rejects else ""
        return f"58={self.dialect.rejects[cause]}\x01{number}"

    def why_unchanged(self, past: str, live: bool, to: str, cause: Cause | None) -> str:
        """Returns a Cancel Reject's reason. `past` is the order's status and identity."""
        late = cause is None or cause is Cause.REPLACE_NOT_ALLOWED or not live
        why = f"102={int(not past[1:])}\x01" if late else ""
        return why if cause is None else f"{why}58={self.dialect.rejects[cause]}\x01"
