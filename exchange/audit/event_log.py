"""The order event log: every event of accounts' orders, as packed records that spill to disk.

Nothing is decoded or indexed until someone asks: see `history`. Each record
points to its order's first and previous ones, so a finished order needs no memory.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_i64_be, write_u16_be, write_u32_be, write_u64_be

from ..common.stream import Store, Stream
from ..engine.cause import Reason
from ..engine.equities.order_types.pegs import is_midpoint
from ..engine.order import Order
from ..engine.side import BUY
from ..engine.terms import PLAIN, Cross, Liquidity
from ..engine.times import SECOND
from ..gateway.terms import Ticket, Trace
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

# In the words of `struct`: what `_begin` writes, and what follows it in an entry and in a fill.
HEAD: Final = ">IBIQIQIIIIHBQBB"
ENTRY: Final = ">IIBBBBIBBB"
FILL: Final = ">Iq"
HEAD_SIZE: Final = 58
ENTRY_SIZE: Final = 19
_FILL_SIZE: Final = 12
# The marks of an entry.
ISO: Final = 1
ATTRIBUTED: Final = 2
MIDPOINT: Final = 4

MAX_RECORDS: Final = (1 << 31) - 2  # A Trace keeps a record's number in 31 bits.

_MOST: Final = 0xFFFFFFFF
_NO_ORDER: Final = bytes(21)
_FLUSH_EVERY: Final = 1024


def _short(text: str) -> bytes:
    data = text.encode()
    return data if len(data) <= 255 else data[:255]


def _fitted(value: int) -> int:
    """The nearest that four bytes hold. A rejected order may have asked for any value."""
    return 0 if value < 0 else _MOST if value > _MOST else value


def _number(member: int) -> int:
    """Returns an enum member as an int. Compiled, this is free, where `int` makes a copy."""
    return member


def _marks(order: Order) -> int:
    terms = order.attributes
    return ISO * terms.iso + ATTRIBUTED * terms.attributed + MIDPOINT * is_midpoint(order)


@final
class OrderEventLog:
    def __init__(self) -> None:
        self.store = Store()  # Its own, so that reading it sends nothing to a client.
        self.stream = Stream(self.store)
        self.holders: list[Holder] = []
        self.reasons: list[Reason | None] = [None]
        self.counts = [0] * (CROSS + 1)  # By kind.
        self._codes: dict[Reason | None, int] = {None: 0}

    def add_holder(self, account: str, protocol: str) -> Holder:
        self.holders.append(Holder(len(self.holders) + 1, account, protocol))
        return self.holders[-1]

    def entry(
        self,
        now_ns: int,
        kind: int,
        holder: Holder,
        trace: Trace,
        order: Order,
        reason: Reason | None,
        replaces: int,
        receipt: int,
    ) -> None:
        """Logs an order's acceptance or rejection.

        `replaces` is another order's first record. `receipt` numbers the owner's message.
        """
        firm, symbol, label = _short(order.firm), _short(order.symbol), trace.label()
        trace.first = self.stream.written + 1
        shares, size = _fitted(order.open or trace.shares), len(firm) + len(symbol) + len(label)
        out = self._begin(
            now_ns, kind, holder.number, trace, order, shares, _fitted(order.ranked), replaces,
            self._code(reason), ENTRY_SIZE + size,
        )  # fmt: skip
        write_u32_be(out, receipt)
        write_u32_be(out, _fitted(order.limit))
        out.append(0 if order.side is BUY else _number(order.marking))
        out.append(_number(order.type))
        out.append(_number(order.time_in_force))
        out.append(len(symbol))
        terms = order.attributes
        write_u32_be(out, 0 if terms is PLAIN else _fitted(terms.lifetime_ns // SECOND))
        out.append(trace.capacity if isinstance(trace, Ticket) else 0)
        out.append(0 if terms is PLAIN else _marks(order))
        out.append(len(firm))
        out.write(firm)
        out.write(symbol)
        out.write(label)

    def event(
        self,
        now_ns: int,
        kind: int,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: int,
        reason: Reason | None,
    ) -> None:
        price, code = _fitted(order.ranked), self._code(reason)
        self._begin(now_ns, kind, holder.number, trace, order, shares, price, 0, code, 0)

    def event_with_text(
        self,
        now_ns: int,
        kind: int,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: int,
        price: int,
        text: bytes,
    ) -> None:
        out = self._begin(now_ns, kind, holder.number, trace, order, shares, price, 0, 0, len(text))
        out.write(text)

    def fill(
        self,
        now_ns: int,
        holder: Holder,
        trace: Trace,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
        receipt: int,
        fee: int,
    ) -> None:
        text = venue.encode()
        out = self._begin(
            now_ns, EXECUTED, holder.number, trace, order, shares, price, match, _number(liquidity),
            _FILL_SIZE + len(text),
        )  # fmt: skip
        write_u32_be(out, receipt)
        write_i64_be(out, fee)
        out.write(text)

    def note(self, now_ns: int, kind: int, text: str, match: int = 0, about: int = 0) -> None:
        """Logs a line of text that has no order. `about` is the number of an earlier record."""
        data, trace = text.encode("utf-8", "replace")[:4096], Trace(0)
        trace.last = about
        self._begin(now_ns, kind, 0, trace, None, 0, 0, match, 0, len(data)).write(data)

    def _begin(
        self,
        now_ns: int,
        kind: int,
        holder: int,
        trace: Trace,
        order: Order | None,
        shares: int,
        price: int,
        match: int,
        code: int,
        more: int,
    ) -> BytesWriter:
        stream = self.stream
        if stream.written - stream.count >= _FLUSH_EVERY:
            self.store.flush()
        if stream.written >= MAX_RECORDS:
            raise OverflowError(f"the day has reached its limit of {MAX_RECORDS:,} order events")
        out = stream.begin(HEAD_SIZE + more)
        write_u32_be(out, int(trace.first))
        out.append(kind)
        write_u32_be(out, holder)
        write_u64_be(out, match)
        write_u32_be(out, int(trace.last))
        write_u64_be(out, now_ns)
        write_u32_be(out, shares)
        write_u32_be(out, price)
        if order is None:
            out.write(_NO_ORDER)
        else:
            write_u32_be(out, order.open)
            write_u32_be(out, order.shown)
            write_u16_be(out, code)
            out.append(0 if order.waits_for is Cross.NONE else _number(order.waits_for))
            write_u64_be(out, order.reference)
            out.append(0 if order.side is BUY else _number(order.marking))
            out.append(_number(order.bbo_weight))
        trace.last = stream.written
        self.counts[kind] += 1
        return out

    def _code(self, reason: Reason | None) -> int:
        if reason is None:
            return 0
        code = self._codes.get(reason)
        if code is None:
            code = self._codes[reason] = len(self.reasons)
            self.reasons.append(reason)
        return code
