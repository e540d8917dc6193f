"""Plays a recorded day into a running engine, on the engine's own clock."""

from contextlib import closing
from dataclasses import asdict
from typing import final

import structlog

from ...common.errors import InputError
from ...engine.engine import Engine
from ...engine.timer_wheel import Recurring
from ...engine.times import format_time
from ..choice import Recording
from ..prepared.blocks import blocks_of
from ..prepared.cursor import RecordingCursor
from ..recording import Player, Reading
from .live_day import LiveDay
from .live_orders import Counts
from .past import PastState

log = structlog.get_logger()


def begins_ns(recording: Recording) -> int:
    """Returns the time of a recording's first order, trade or indicator."""
    with closing(blocks_of(recording, quickly=True)) as blocks:
        cursor = RecordingCursor(blocks, Reading())
        while not cursor.ended and cursor.first_trading_ns is None:
            cursor.play_through(cursor.next_ns, Player())
        if cursor.first_trading_ns is None:
            chosen = f" in {', '.join(recording.symbols)}" if recording.symbols else ""
            raise InputError(f"{recording.file}: it has no order or trade{chosen}")
        return cursor.first_trading_ns


@final
class Replay(Recurring):
    """A replay into a started engine. What it does depends on the file and the book alone."""

    def __init__(self, engine: Engine, recording: Recording, resumes: bool = False) -> None:
        """Catches up to now. If it `resumes` a day, this instant's events are played already."""
        self.counts = Counts()
        self.reading = Reading(recording.symbols)
        self._engine = engine
        self._cursor = RecordingCursor(blocks_of(recording), self.reading)
        self._day = LiveDay(engine, self.counts)
        self._catch_up(engine.now_ns if resumes else engine.now_ns - 1)
        for symbol in recording.symbols or filter(None, [self._cursor.first_symbol]):
            self._day.stock(symbol)
        log.info(
            "replay begins",
            file=str(recording.file),
            time=format_time(engine.now_ns),
            skipped=self.counts.skipped,
            unknown_orders=self.counts.unknown_orders,
        )
        engine.market.wheel.set_recurring(self._cursor.next_ns, self)
        self._end_if_over()

    @property
    def ended(self) -> bool:
        return self._cursor.ended

    @property
    def open_orders(self) -> int:
        return len(self._day.orders)

    def close(self) -> None:
        if not self.ended:
            self._end("replay stopped")

    def fire(self) -> int:
        self.counts.played += self._cursor.play_through(self._engine.now_ns, self._day)
        self._end_if_over()
        return self._cursor.next_ns

    def _catch_up(self, through_ns: int) -> None:
        past, now_ns = PastState(), self._engine.now_ns
        self.counts.skipped = self._cursor.play_through(through_ns, past)
        self.counts.unknown_orders = past.unknown_orders
        past.hand_over(now_ns, self._day)
        for symbol, price in past.last_sales.items():
            if stock := self._day.stock(symbol):
                stock.last_sale, stock.traded_in_market_hours = price, stock.in_market_hours

    def _end_if_over(self) -> None:
        if self._cursor.ended:
            self._day.auctions.finish()
            self._end("replay ended")

    def _end(self, event: str) -> None:
        self._engine.market.wheel.cancel_recurring()
        self._cursor.close()
        reading, found = self.reading, asdict(self.counts)
        found["unknown_orders"] += reading.unseen_orders
        faults = {
            "cut_off": reading.cut_off,
            "damage": reading.damage,
            "malformed": reading.malformed,
            "missed": reading.missed,
        }
        found.update({name: fault for name, fault in faults.items() if fault})
        say = log.warning if any(faults.values()) else log.info
        say(event, time=format_time(self._engine.now_ns), **found)
