"""The engine's reports, as Execution Reports and Cancel Rejects."""

from collections.abc import Iterator
from typing import Final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.outbox import Stamp
from bellcross.protocol.fix.values import format_decimal, parse_decimal

from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.terms import BboWeight, Liquidity
from ...engine.trade_break import BrokenFill
from .. import codes
from ..port_setup import PortSetup
from ..terms import Ticket
from . import chain as status
from .busts import Busts
from .chain import Chain, average_price, chain_of
from .dialect import Dialect
from .port import FixPort
from .venues import OFF_EXCHANGE_MIDPOINT, ROUTED_FLAGS, contra_broker

TO_CANCEL: Final = "1"  # CxlRejResponseTo (434).
TO_REPLACE: Final = "2"
NO_FILL: Final = "32=0\x0131=0\x01"

_UNKNOWN: Final = "37=Unknown\x01"
_NUMBERS: Final = (tags.PRICE, tags.PEG_DIFFERENCE, tags.MAX_FLOOR, tags.STRIKE_PRICE)


class FixReports(FixPort):
    def __init__(self, setup: PortSetup, dialect: Dialect) -> None:
        super().__init__(setup, dialect)
        # Each ClOrdID of the day. Once its order is over, it has that order's status and identity.
        self.used: dict[str, str] = {}
        self.order_tags = dialect.order_tags()
        self._reports = 0
        self._stamp = Stamp()
        self._busts = Busts(setup.stream)
        self._partly_filled: dict[str, Chain] = {}  # The live chains that a break can name.
        self._echoed = [(tag, f"{tag}=") for tag in dialect.echoed]
        self.always_echoed = f"76={setup.comp_id}\x01"  # Unless the order's own tag 76 is.

    def accepted(self, now_ns: int, order: Order, previous: Order | None) -> None:
        chain, more = chain_of(order), NO_FILL
        chain.order_id = str(order.reference)
        if previous is not None:
            chain.follow(chain_of(previous))
            more += self.supersede(chain_of(previous))
        if order.open:
            self.keep(chain, order)
        if self.dialect.reports_prices and order.bbo_weight is not BboWeight.UNKNOWN:
            more += f"9883={chr(codes.BBO_WEIGHTS[order.bbo_weight])}\x01"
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

    def key_of_label(self, label: bytes) -> object:
        return label.decode("utf-8", "replace")

    def supersede(self, chain: Chain) -> str:
        """Retires a replaced ClOrdID, and returns the field that names it."""
        self._forget(chain, status.REPLACED)
        return f"41={chain.name}\x01"

    def rejected(self, now_ns: int, order: Order, reason: Reason) -> None:
        chain = chain_of(order)
        self.reject_order(chain.name, chain.fields, reason.cause)

    def replace_rejected(
        self, now_ns: int, previous: Order, order: Order, reason: Reason, cancels: bool
    ) -> None:
        self.reject_change(chain_of(order).name, chain_of(previous).name, TO_REPLACE, reason.cause)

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
        fill = f"32={shares}\x0131={format_decimal(price)}\x019882={chr(flag)}\x01{more}"
        self.report(now_ns, order, kind, state, order.open, chain.name, fill, match)
        if order.open:
            self._partly_filled[chain.order_id] = chain
        else:
            self._forget(chain, state)
            if chain.cancel_id:
                self.reject_change(chain.cancel_id, chain.name, TO_CANCEL, None)

    def read_ahead(self, execution: int) -> Iterator[None]:
        return self._busts.read_reports(parse(self.stream.message(execution)).text(tags.ORDER_ID))

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        told = parse(self.stream.message(fill.execution))
        order_id = told.text(tags.ORDER_ID)
        live = self._partly_filled.get(order_id)
        self.send(
            tags.EXECUTION_REPORT,
            f"37={order_id}\x01{self._execution(now_ns, fill.match, '1')}"
            f"{live.echo if live else self.echo(told)}{self._busts.fields(fill, told, live)}",
        )

    def cancelled(self, now_ns: int, order: Order, shares: int, reason: Reason) -> None:
        chain = chain_of(order)
        why = f"{NO_FILL}58={self.why_cancelled(reason)}\x01"
        if order.open:
            chain.quantity = chain.filled + order.open
            why += "378=5\x01"
            self.report(now_ns, order, status.RESTATED, status.NEW, order.open, chain.name, why)
        elif chain.quantity > chain.filled:
            self._answer_cancel(now_ns, order, status.CANCELLED, why)
            self._forget(chain, status.CANCELLED)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._answer_cancel(now_ns, order, status.PENDING_CANCEL, NO_FILL)

    def repriced(self, now_ns: int, order: Order, reason: Reason) -> None:
        if self.dialect.reports_prices:
            chain, more = chain_of(order), f"{NO_FILL}378=3\x01"
            state = chain.live_status
            self.report(now_ns, order, status.RESTATED, state, order.open, chain.name, more)

    def _answer_cancel(self, now_ns: int, order: Order, state: str, more: str) -> None:
        chain = chain_of(order)
        more += f"41={chain.name}\x01" if chain.cancel_id else ""
        self.report(now_ns, order, state, state, order.open, chain.cancel_id or chain.name, more)

    def _forget(self, chain: Chain, state: str) -> None:
        self.forget(chain)
        if self._partly_filled:
            self._partly_filled.pop(chain.order_id, None)
        self.used[chain.name] = state + chain.identity

    def report(
        self,
        now_ns: int,
        order: Order,
        kind: str,
        state: str,
        leaves: int,
        name: str,
        more: str,
        match: int = 0,
    ) -> None:
        chain = chain_of(order)
        if self.dialect.reports_prices and (order.ranked or order.limit):
            more += f"44={format_decimal(order.ranked or order.limit)}\x01"
        self.send(
            tags.EXECUTION_REPORT,
            f"37={chain.order_id}\x0111={name}\x01{self._execution(now_ns, match)}"
            f"150={kind}\x0139={state}\x01{chain.echo}38={chain.quantity}\x01151={leaves}\x01"
            f"14={chain.filled}\x016={self.average(chain)}\x01{more}",
        )

    def _execution(self, now_ns: int, match: int, transaction: str = "0") -> str:
        """Returns ExecID and its fields. A match number alone would repeat in a self-trade."""
        self._reports += 1
        name = f"{self._reports}-{match}" if match else str(self._reports)
        time = self._stamp.of(self.wall.midnight_ns + now_ns)
        return f"17={name}\x0120={transaction}\x0160={time}\x01"

    def echo(self, order: Fields) -> str:
        parts: list[str] = []
        for tag, start in self._echoed:
            if tag in order.values:
                parts.append(f"{start}{order.text(tag)}\x01")
        if tags.EXEC_BROKER not in order.values or tags.EXEC_BROKER not in self.dialect.echoed:
            parts.append(self.always_echoed)
        return "".join(parts)

    def reject_order(self, name: str, order: Fields, cause: Cause) -> None:
        """Rejects a new order. It repeats no malformed number, which would spoil the report."""
        values = order.values.items()
        sound = {t: v for t, v in values if t not in _NUMBERS or parse_decimal(v, 40) is not None}
        echo, shares = self.echo(Fields(sound)), order.number(tags.ORDER_QTY)
        self.used[name] = status.REJECTED
        self.send(
            tags.EXECUTION_REPORT,
            f"37=0\x0111={name}\x01{self._execution(self.engine.now_ns, 0)}150=8\x0139=8\x01"
            f"{echo}38={shares}\x01151=0\x0114=0\x016=0\x01{NO_FILL}"
            f"{self.why_rejected(order, cause)}",
        )

    def reject_change(self, name: str, target: str, to: str, cause: Cause | None) -> None:
        """Sends Cancel Reject. With no cause, the order is too far gone, or unknown."""
        order, past = self.live.get(target), self.used.get(target, "")
        if order is not None:
            past = chain_of(order).live_status + chain_of(order).identity
        why = self.why_unchanged(past, order is not None, to, cause)
        self.send(
            tags.CANCEL_REJECT,
            f"{past[1:] or _UNKNOWN}11={name}\x0141={target}\x01"
            f"39={past[:1] or status.REJECTED}\x01434={to}\x01{why}",
        )

    def average(self, chain: Chain) -> str:
        return average_price(chain.cost, chain.filled)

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
