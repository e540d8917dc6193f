"""Reads TotalView-ITCH 5.0 in Nasdaq's file framing: a two-byte length before each message."""

from typing import Final, final

from bellcross.protocol import itch50
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import itch50 as wire

from ...engine.side import BUY, SELL, Side
from ..recording import Player, Reading, Unreadable
from .itch_notices import Notices, stock_offset

_LONGEST: Final = 1450  # A longer message would not fit in a MoldUDP64 packet.
_MAX_UNRECOGNISED: Final = 1000  # How many records may pass before the first that is ITCH 5.0.
_SIZES: Final[list[int]] = [
    itch50.codec.layouts[bytes([kind])].size if bytes([kind]) in itch50.codec.layouts else 0
    for kind in range(256)
]
_STOCK_AT: Final[list[int]] = [stock_offset(kind) for kind in range(256)]
_HALTS: Final[list[bool]] = [kind in b"Hh" for kind in range(256)]
_BUY: Final = ord("B")
_SELL: Final = ord("S")
_NOT_PRINTABLE: Final = ord("N")


@final
class ItchReader:
    """Plays an ITCH file's bytes, which may come in chunks of any size."""

    def __init__(self, player: Player, reading: Reading) -> None:
        self._player = player
        self._reading = reading
        self._rest = b""
        self._symbols: dict[bytes, str] = {}
        self._notices = Notices(player)
        self._wants_notices = player.wants_notices()
        self._chosen = {symbol.encode().ljust(8) for symbol in reading.symbols}
        self._chooses = bool(reading.symbols)
        self._chosen_locates = [False] * (1 << 16 if self._chooses else 0)

    def receive(self, chunk: bytes) -> None:
        data = self._rest + chunk
        at, end = 0, len(data)
        while at + 2 < end:
            kind = data[at + 2]
            stated = data[at] << 8 | data[at + 1]
            # Some writers leave every length zero. Otherwise a zero marks the end of a session.
            length = stated or _SIZES[kind]
            if length > _LONGEST:
                raise Unreadable(f"the next record claims to be {length:,} bytes long")
            if at + 2 + length > end:
                break
            if not stated:
                self._reading.zero_lengths += 1
            if length:
                self.read(kind, data, at + 2, length)
            if not self._reading.recognised:
                self._check_recognised()
            at += 2 + length
        self._rest = data[at:]

    def finish(self) -> None:
        if self._rest == b"\0\0":
            self._reading.zero_lengths += 1
        elif self._rest:
            self._reading.cut_off = True

    def _check_recognised(self) -> None:
        if self._reading.messages + self._reading.zero_lengths > _MAX_UNRECOGNISED:
            raise Unreadable("no record has the type and length of a message")

    def read(self, kind: int, data: bytes, at: int, length: int) -> None:
        """Plays one message, without its length."""
        reading = self._reading
        reading.messages += 1
        if length == _SIZES[kind]:
            reading.recognised = True
            if self._chooses and not self._is_chosen(kind, data, at):
                reading.other_symbols += 1
                return
            try:
                self._play(kind, data, at, length)
            except ProtocolError:
                reading.malformed += 1
        elif _SIZES[kind]:
            reading.malformed += 1
        else:
            reading.unknown_types[chr(kind)] = reading.unknown_types.get(chr(kind), 0) + 1

    def _play(self, kind: int, data: bytes, at: int, length: int) -> None:
        """Dispatches a message, commonest first. Compiled, branches beat a table of methods."""
        player = self._player
        if kind == wire.ADD_ORDER:
            a = wire.AddOrder(data, at, length)
            symbol, side = self._symbol(a.stock), _side(a.side)
            player.added(a.timestamp, a.order_reference, symbol, side, a.shares, a.price)
        elif kind == wire.ORDER_DELETE:
            d = wire.OrderDelete(data, at, length)
            player.deleted(d.timestamp, d.order_reference)
        elif kind == wire.ORDER_REPLACE:
            u = wire.OrderReplace(data, at, length)
            old, new = u.original_order_reference, u.new_order_reference
            player.replaced(u.timestamp, old, new, u.shares, u.price)
        elif kind == wire.ORDER_EXECUTED:
            e = wire.OrderExecuted(data, at, length)
            player.executed(e.timestamp, e.order_reference, e.executed_shares, 0)
        elif kind == wire.ORDER_CANCEL:
            x = wire.OrderCancel(data, at, length)
            player.reduced(x.timestamp, x.order_reference, x.canceled_shares)
        elif kind == wire.ADD_ORDER_WITH_ATTRIBUTION:
            f = wire.AddOrderWithAttribution(data, at, length)
            symbol, side = self._symbol(f.stock), _side(f.side)
            player.added(f.timestamp, f.order_reference, symbol, side, f.shares, f.price)
        elif kind == wire.TRADE:
            p = wire.Trade(data, at, length)
            player.hidden_trade(p.timestamp, self._symbol(p.stock), p.shares, p.price)
        elif kind == wire.ORDER_EXECUTED_WITH_PRICE:
            self._play_priced(wire.OrderExecutedWithPrice(data, at, length))
        elif _HALTS[kind] or (self._wants_notices and _STOCK_AT[kind]):
            self._notices.play(data[at : at + length])

    def _play_priced(self, fill: wire.OrderExecutedWithPrice) -> None:
        reference, shares = fill.order_reference, fill.executed_shares
        if fill.printable == _NOT_PRINTABLE:
            self._player.filled_in_cross(fill.timestamp, reference, shares, fill.execution_price)
        else:
            self._player.executed(fill.timestamp, reference, shares, fill.execution_price)

    def _is_chosen(self, kind: int, data: bytes, at: int) -> bool:
        """Returns whether a message is about a chosen stock. Most name only its locate."""
        locate, stock_at = data[at + 1] << 8 | data[at + 2], _STOCK_AT[kind]
        if not stock_at:
            return self._chosen_locates[locate]
        if data[at + stock_at : at + stock_at + 8] not in self._chosen:
            return False
        self._chosen_locates[locate] = True
        return True

    def _symbol(self, stock: bytes) -> str:
        symbol = self._symbols.get(stock)
        if symbol is None:
            symbol = self._symbols[stock] = stock.decode("latin-1").rstrip(" ")
        return symbol


def is_message(data: bytes) -> bool:
    return len(data) > 0 and len(data) == _SIZES[data[0]]


def _side(letter: int) -> Side:
    if letter == _BUY:
        return BUY
    if letter == _SELL:
        return SELL
    raise ProtocolError(f"ITCH 5.0 has no side {chr(letter)!a}")
