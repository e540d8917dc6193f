"""The order event log: every event of accounts' orders, as packed records that spill to disk.

Nothing is decoded or indexed until someone asks: see `history`. Each record
points to its order's first and previous ones, so a finished order needs no memory.
"""

from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import vec
from mypy_extensions import i64, u64

from bellcross.protocol.generated import event_records as wire

from ..common.stream import Store, Stream
from ..engine.cause import Reason
from ..engine.equities.order_types.pegs import is_midpoint
from ..engine.order import Order
from ..engine.side import BUY
from ..engine.terms import PLAIN, Cross, Liquidity
from ..engine.times import SECOND
from ..gateway.terms import Ticket, Trace, logged
from .positions import Holder

# The kinds of record. The first two are an order's entry.
ACCEPTED: Final = 1
REJECTED: Final = 2
EXECUTED: Final = 3
CANCELLED: Final = 4
REPLACED: Final = 5
MODIFIED: Final = 6
REPRICED: Final = 7
REPLENISHED: Final = 8
ROUTED: Final = 9
CANCEL_PENDING: Final = 10
CHANGE_REFUSED: Final = 11
NOTED: Final = 12
BROKEN: Final = 13
# These have no order, and their text is all that they say.
STATEMENT: Final = 14
ANNOUNCEMENT: Final = 15
CROSS: Final = 16

# The marks of an entry.
ISO: Final = 1
ATTRIBUTED: Final = 2
MIDPOINT: Final = 4

MAX_RECORDS: Final = (1 << 31) - 2  # A Trace keeps a record's number in 31 bits.

_NO_CROSS: Final = Cross.NONE
_MOST: Final = 0xFFFFFFFF
_FLUSH_EVERY: Final = 1024


def _fitted(value: int) -> int:
    """The nearest that four bytes hold. A rejected order may have asked for any value."""
    return 0 if value < 0 else _MOST if value > _MOST else value


def _side(order: Order) -> i64:
    if order.side is BUY:
        return 0
    return order.marking


def _waits_for(order: Order) -> i64:
    if order.waits_for is _NO_CROSS:
        return 0
    return order.waits_for


def _marks(order: Order) -> int:
    terms = order.attributes
    return ISO * terms.iso + ATTRIBUTED * terms.attributed + MIDPOINT * is_midpoint(order)


@final
class OrderEventLog:
    def __init__(self) -> None:
        self.store: Final = Store()  # Its own, so that reading it sends nothing to a client.
        self.stream: Final = Stream(self.store)
        self.holders: list[Holder] = []
        self.reasons: list[Reason | None] = [None]
        self.counts = vec[i64]([0] * (CROSS + 1))  # By kind.
        self._codes: dict[Reason | None, int] = {None: 0}
        self._latest_reason: Reason | None = None
        self._latest_code: i64 = 0
        self._next_flush: i64 = 0

    def clear(self) -> None:
        self.stream.clear()
        self._next_flush = 0
        self.counts = vec[i64]([0] * len(self.counts))

    def add_holder(self, account: str, protocol: str) -> Holder:
        self.holders.append(Holder(len(self.holders) + 1, account, protocol))
        return self.holders[-1]

    def entry(
        self,
        now_ns: u64,
        kind: i64,
        holder: Holder,
        trace: Trace,
        order: Order,
        reason: Reason | None,
        replaces: int,
        receipt: i64,
    ) -> None:
        """Logs an order's acceptance or rejection.

        `replaces` is another order's first record. `receipt` numbers the owner's message.
        """
        if isinstance(trace, Ticket):
            firm, symbol, capacity = trace.firm.logged, trace.symbol.logged, trace.capacity
        else:
            firm, symbol, capacity = logged(order.firm), logged(order.symbol), 0
        trace.first = int(self.stream.written + 1)
        shares, ranked, limit = order.open or trace.shares, order.ranked, order.limit
        if (shares | ranked | limit) >> 32:
            shares, ranked, limit = _fitted(shares), _fitted(ranked), _fitted(limit)
        side, size = _side(order), len(firm) + len(symbol)
        out = self._begin(
            now_ns, kind, holder.number, trace, order, shares, ranked, replaces,
            self._code(reason), wire.ENTRY_SIZE + size + trace.label_size(),
        )  # fmt: skip
        seconds: i64 = 0
        marks: i64 = 0
        if order.attributes is not PLAIN:
            seconds, marks = _fitted(order.attributes.lifetime_ns // SECOND), _marks(order)
        wire.write_entry(
            out, receipt, limit, side, order.type, order.time_in_force,
            len(symbol), seconds, capacity, marks, len(firm),
        )  # fmt: skip
        out.write(firm)
        out.write(symbol)
        trace.write_label(out)

    def event(
        self,
        now_ns: u64,
        kind: i64,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: i64,
        reason: Reason | None,
    ) -> None:
        price, code = _fitted(order.ranked), self._code(reason)
        self._begin(now_ns, kind, holder.number, trace, order, shares, price, 0, code, 0)

    def event_with_text(
        self,
        now_ns: u64,
        kind: i64,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: i64,
        price: i64,
        text: bytes,
    ) -> None:
        out = self._begin(now_ns, kind, holder.number, trace, order, shares, price, 0, 0, len(text))
        out.write(text)

    def fill(
        self,
        now_ns: u64,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: i64,
        price: i64,
        liquidity: Liquidity,
        match: u64,
        venue: str,
        receipt: i64,
        fee: int,
    ) -> None:
        text = venue.encode() if venue else b""
        out = self._begin(
            now_ns, EXECUTED, holder.number, trace, order, shares, price, match, liquidity,
            wire.FILL_SIZE + len(text),
        )  # fmt: skip
        wire.write_fill(out, receipt, fee)
        out.write(text)

    def note(self, now_ns: int, kind: int, text: str, match: int = 0, about: int = 0) -> None:
        """Logs a line of text that has no order. `about` is the number of an earlier record."""
        data, trace = text.encode("utf-8", "replace")[:4096], Trace(0)
        trace.last = about
        self._begin(now_ns, kind, 0, trace, None, 0, 0, match, 0, len(data)).write(data)

    def _begin(
        self,
        now_ns: u64,
        kind: i64,
        holder: i64,
        trace: Trace,
        order: Order | None,
        shares: i64,
        price: i64,
        match: u64,
        code: i64,
        more: i64,
    ) -> BytesWriter:
        stream = self.stream
        if stream.written >= self._next_flush:
            self._flush()
        out, first, last = stream.begin(wire.HEAD_SIZE + more), int(trace.first), int(trace.last)
        if order is None:
            wire.write_head(
                out, first, kind, holder, match, last, now_ns, shares, price, 0, 0, 0, 0, 0, 0, 0
            )
        else:
            wire.write_head(
                out, first, kind, holder, match, last, now_ns, shares, price, order.open,
                order.shown, code, _waits_for(order), order.reference, _side(order),
                order.bbo_weight,
            )  # fmt: skip
        trace.last = int(stream.written)
        self.counts[kind] += 1
        return out

    def _flush(self) -> None:
        if self.stream.written >= MAX_RECORDS:
            raise OverflowError(f"the day has reached its limit of {MAX_RECORDS:,} order events")
        self.store.flush()
        self._next_flush = min(int(self.stream.written) + _FLUSH_EVERY, MAX_RECORDS)

    def _code(self, reason: Reason | None) -> i64:
        if reason is None:
            return 0
        if reason is not self._latest_reason:
            code = self._codes.get(reason)
            if code is None:
                code = self._codes[reason] = len(self.reasons)
                self.reasons.append(reason)
            self._latest_reason, self._latest_code = reason, code
        return self._latest_code
