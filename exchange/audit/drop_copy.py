"""Each firm's DROP stream, made from the event log. Until someone asks for one, none is made."""

from collections.abc import Container, Iterator
from typing import Final, final

from librt.strings import read_u16_be, read_u32_be, read_u64_be

from bellcross.protocol.generated import drop as wire
from bellcross.protocol.generated.event_records import ENTRY_SIZE, HEAD_SIZE

from ..common.stream import Cursor, Store, Stream
from ..engine.cause import Cause
from ..engine.terms import BboWeight, Liquidity, Marking, OrderType, TimeInForce
from ..engine.times import MILLISECOND
from ..gateway import codes
from . import event_log
from .event_log import OrderEventLog

_NO_TOKEN: Final = b"          "
_MAX_KEPT: Final = 49_999  # Entries at hand, each in a slot. Any other is read from the log again.
_FLUSH_EVERY: Final = 1024
_SAFE: Final = bytes([b if 32 <= b < 127 and b != ord(",") else ord("?") for b in range(256)])
_MARKET_HOURS: Final = 99_998  # Times in force, in seconds.
_SYSTEM_HOURS: Final = 99_999
# The event log has the engine's words as numbers, and so do these tables.
_SIDES: Final = {0: ord("B")} | {int(one): codes.SALES[one] for one in Marking}
_FLAGS: Final = {int(one): codes.LIQUIDITY[one] for one in Liquidity}
_WEIGHTS: Final = {int(one): codes.BBO_WEIGHTS[one] for one in BboWeight}
_SECONDS: Final = {
    int(TimeInForce.DAY): _MARKET_HOURS,
    int(TimeInForce.UNTIL_CLOSE): _MARKET_HOURS,
    int(TimeInForce.SYSTEM_DAY): _SYSTEM_HOURS,
}
_DISPLAYS: Final = codes.letters(
    {
        int(OrderType.PRICE_TO_DISPLAY): "A",
        int(OrderType.NON_DISPLAYED): "N",
        int(OrderType.POST_ONLY): "P",
        int(OrderType.MIDPOINT_POST_ONLY): "W",
        int(OrderType.SUPPLEMENTAL): "N",
        int(OrderType.MARKET_MAKER_PEG): "A",
        int(OrderType.OIO): "I",
        int(OrderType.IO): "I",
        int(OrderType.MELO): "M",
    }
)


def _column(text: bytes, size: int) -> bytes:
    """Text that cannot break a line or add a column to it."""
    return text.translate(_SAFE).ljust(size)[:size]


def _display(kind: int, marks: int) -> int:
    """Returns the order's Display letter, whichever protocol it came by."""
    letter = _DISPLAYS.get(kind, ord("Y"))
    if letter == ord("N") and marks & event_log.MIDPOINT:
        return ord("M")
    return ord("L") if letter == ord("P") and marks & event_log.ATTRIBUTED else letter


@final
class _Entry:
    """What every line about one order repeats."""

    def __init__(self, number: int, record: bytes) -> None:
        self.number = number
        at, marks = HEAD_SIZE, record[HEAD_SIZE + 17]
        firm_at = at + ENTRY_SIZE
        symbol_at = firm_at + record[at + 18]
        label_at = symbol_at + record[at + 11]
        self.limit = int(read_u32_be(record, at + 4))
        self.display = _display(record[at + 9], marks)
        self.seconds = _SECONDS.get(record[at + 10], 0) or int(read_u32_be(record, at + 12))
        self.capacity: int = record[at + 16]
        self.iso = ord("Y") if marks & event_log.ISO else ord("N")
        self.firm = record[firm_at:symbol_at]
        self.stock = _column(record[symbol_at:label_at], 8)
        self.token = _column(record[label_at:][-14:], 14)  # A longer name keeps its end.


@final
class DropCopy:
    def __init__(self, source: OrderEventLog, protocols: Container[str]) -> None:
        self.store = Store()
        self.firms: dict[str, Stream] = {}
        self._event_log = source
        self._protocols = protocols
        self._wanted = False
        self._released = 0  # Records whose effects have been sent. No line may run ahead of those.
        self._cursor = Cursor(source.stream)
        self._entries: dict[int, _Entry] = {}
        self._sources: list[bytes] = []  # By holder; empty for one whose orders are not copied.

    def catch_up(self) -> Iterator[None]:
        """Reads the day so far, and pauses while some is left. It is kept up with from then on."""
        for _ in self._cursor.catch_up(self._end, self._copy):
            self.store.flush()
            yield None
        self._wanted = True
        self.store.flush()

    def stream(self, firm: str) -> Stream:
        """Returns a firm's stream from its first order, after what `catch_up` has left."""
        for _ in self.catch_up():
            pass
        return self._stream(firm)

    def flush(self) -> None:
        self._released = self._event_log.stream.written
        while self._wanted and self._cursor.count < self._released:
            self._cursor.read_to(min(self._end(), self._cursor.count + _FLUSH_EVERY), self._copy)
            self.store.flush()

    def _stream(self, firm: str) -> Stream:
        stream = self.firms.get(firm)
        if stream is None:
            stream = self.firms[firm] = Stream(self.store)
        return stream

    def _end(self) -> int:
        """Returns the last record to copy, and makes it ready to be read."""
        self._event_log.store.flush()
        for holder in self._event_log.holders[len(self._sources) :]:
            copied = holder.protocol in self._protocols
            self._sources.append(_column(holder.account.encode(), 6) if copied else b"")
        return self._released

    def _copy(self, record: bytes) -> None:
        kind, time_ns = record[4], int(read_u64_be(record, 21))
        if kind == event_log.BROKEN:  # The fill's own line again.
            record = self._event_log.stream.message(int(read_u32_be(record, 17)))
        elif kind not in (
            event_log.ACCEPTED,
            event_log.EXECUTED,
            event_log.CANCELLED,
            event_log.MODIFIED,
        ):
            return
        source = self._sources[int(read_u32_be(record, 5)) - 1]
        if not source:
            return
        entry = self._entry(
            int(read_u32_be(record, 0)), record if kind == event_log.ACCEPTED else b""
        )
        number, code = int(read_u64_be(record, 9)), int(read_u16_be(record, 45))
        shares, price, replaced = int(read_u32_be(record, 29)), entry.limit, _NO_TOKEN
        if kind == event_log.ACCEPTED:
            if number:
                replaced = _column(self._entry(number, b"").token.rstrip()[-10:], 10)
            letter, number, code = ord("U") if number else ord("A"), entry.seconds, ord(" ")
        elif kind == event_log.MODIFIED:
            letter, number, code = ord("M"), entry.seconds, ord(" ")
            shares = int(read_u32_be(record, 37))
        elif kind == event_log.CANCELLED:
            reason = self._event_log.reasons[code]
            if reason is None or not shares:
                return
            letter = ord("Y") if reason.cause is Cause.SELF_MATCH else ord("X")
            number, code = entry.seconds, codes.CANCELS[reason.cause]
        else:
            letter = ord("B") if kind == event_log.BROKEN else ord("E")
            price, code = int(read_u32_be(record, 33)), _FLAGS[code]
        wire.write_event(
            self._stream(entry.firm.decode()).begin(wire.EVENT_SIZE), time_ns // MILLISECOND,
            letter, source, entry.token[:4], entry.token[4:], replaced, _SIDES[record[56]], shares,
            entry.stock, price, _column(entry.firm, 4), int(read_u64_be(record, 48)), number,
            entry.capacity, code, ord("Q"), entry.iso, entry.display, _WEIGHTS[record[57]], 0,
            ord(" "),
        )  # fmt: skip

    def _entry(self, number: int, record: bytes) -> _Entry:
        slot = number % _MAX_KEPT
        entry = self._entries.get(slot)
        if entry is None or entry.number != number:
            entry = _Entry(number, record or self._event_log.stream.message(number))
            self._entries[slot] = entry
        return entry
