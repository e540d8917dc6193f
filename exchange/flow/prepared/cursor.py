"""Plays the blocks that `encoder.py` has made, an event at a time."""

from collections.abc import Generator
from typing import Final, final

from ...engine.events import ActionReason, Direction, Indicator, ShortSaleTest, TradingState
from ...engine.listing import Listing
from ...engine.side import BUY, SELL
from ...engine.terms import Cross
from ..recording import Player, Reading, Unreadable
from . import encoder
from .numbers import NumberReader

_KIND_MASK: Final = (1 << encoder.KIND_BITS) - 1


@final
class RecordingCursor:
    """It stands before an event, unless it has `ended`. `reading` gets the reader's counts."""

    def __init__(self, blocks: Generator[bytes], reading: Reading) -> None:
        self.ended = False
        self.next_ns = 0  # The time of that event.
        self.played = 0
        self.first_trading_ns: int | None = None  # Of an order, trade or indicator, once read.
        self._blocks = blocks
        self._reading = reading
        self._block = NumberReader(b"")
        self._kind = 0
        self._symbols: list[str] = []
        self._first_symbol = ""
        self._first_symbol_from = 0
        self._unseen_orders = 0  # At the block's end.
        self._find_next()

    @property
    def first_symbol(self) -> str:
        """The symbol of the first order, if that is played or is about to be. Otherwise empty."""
        return self._first_symbol if self.played >= self._first_symbol_from else ""

    def play_through(self, time_ns: int, player: Player) -> int:
        """Plays in the file's order up to the first later event. Returns how many it played."""
        before = self.played
        while self.next_ns <= time_ns and not self.ended:
            self._play(player)
            self.played += 1
            self._find_next()
        return self.played - before

    def close(self) -> None:
        self.ended = True
        self._blocks.close()

    def _find_next(self) -> None:
        while self._block.at == self._block.end:
            if not self._load():
                self.ended, self._reading.unseen_orders = True, self._unseen_orders
                return
        self.next_ns += self._block.number()
        kind = self._block.number()
        self._kind = kind & _KIND_MASK
        self._reading.unseen_orders = kind >> encoder.KIND_BITS

    def _load(self) -> bool:
        """Reads the next block's head, and says whether there was one."""
        reading = self._reading
        try:
            data = next(self._blocks, b"")
        except Unreadable as error:
            data, reading.damage = b"", str(error)
        if not data:
            return False
        head = self._block = NumberReader(data)
        reading.recognised = bool(head.number())
        reading.messages = head.number()
        reading.other_symbols = head.number()
        reading.missed = head.number()
        self._unseen_orders = head.number()
        reading.inferred = head.number()
        reading.malformed = head.number()
        reading.zero_lengths = head.number()
        reading.cut_off = bool(head.number())
        for _ in range(head.number()):
            letter = head.text()
            reading.unknown_types[letter] = head.number()
        reading.damage = head.text()
        has_traded, first_trading_ns = head.number(), head.number()
        self.first_trading_ns = first_trading_ns if has_traded else None
        self._first_symbol = head.text()
        self._first_symbol_from = head.number()
        for _ in range(head.number()):
            self._symbols.append(head.text())
        return True

    def _play(self, player: Player) -> None:
        """Plays one event, commonest first. Compiled, branches beat a table of methods."""
        kind, time_ns, read = self._kind, self.next_ns, self._block
        if kind <= encoder.OFFER:
            symbol, side = self._symbols[read.number()], BUY if kind == encoder.BID else SELL
            player.added(time_ns, read.number(), symbol, side, read.number(), read.number())
        elif kind == encoder.DELETED:
            player.deleted(time_ns, read.number())
        elif kind == encoder.REPLACED:
            player.replaced(time_ns, read.number(), read.number(), read.number(), read.number())
        elif kind == encoder.REDUCED:
            player.reduced(time_ns, read.number(), read.number())
        elif kind == encoder.EXECUTED:
            player.executed(time_ns, read.number(), read.number(), read.number())
        elif kind == encoder.FILLED_IN_CROSS:
            player.filled_in_cross(time_ns, read.number(), read.number(), read.number())
        else:
            self._play_about(self._symbols[read.number()], player)

    def _play_about(self, symbol: str, player: Player) -> None:
        """Plays an event that is about a stock, and no one order."""
        kind, time_ns, read = self._kind, self.next_ns, self._block
        if kind == encoder.HIDDEN_TRADE:
            player.hidden_trade(time_ns, symbol, read.number(), read.number())
        elif kind == encoder.IMBALANCE:
            indicator = Indicator(
                Cross(read.number()), read.number(), read.number(), Direction(read.number()),
                read.number(), read.number(), read.number(),
            )  # fmt: skip
            player.imbalance(time_ns, symbol, indicator)
        elif kind == encoder.CROSSED:
            player.crossed(time_ns, symbol, Cross(read.number()), read.number(), read.number())
        elif kind == encoder.HALTED:
            player.halted(time_ns, symbol, TradingState(read.number()), ActionReason(read.number()))
        elif kind == encoder.RESUMED:
            player.resumed(time_ns, symbol)
        elif kind == encoder.LISTED:
            listing = Listing(
                symbol, read.number(), read.number(), read.number(), bool(read.number()),
                bool(read.number()), bool(read.number()), read.number(),
            )  # fmt: skip
            player.listed(time_ns, listing)
        elif kind == encoder.SHORT_SALE_TEST:
            player.short_sale_test(time_ns, symbol, ShortSaleTest(read.number()))
        else:
            reference, upper, lower = read.number(), read.number(), read.number()
            player.collar(time_ns, symbol, reference, upper, lower, read.number())
