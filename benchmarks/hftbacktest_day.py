"""A recorded day of one symbol in hftbacktest, as market-by-order events with a FIFO queue."""

from pathlib import Path
from time import perf_counter

import hftbacktest as hft
import numpy

from bellcross.exchange.engine.prices import CENT, DOLLAR
from bellcross.exchange.engine.side import BUY, Side
from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Player, Reading

Depth = tuple[dict[int, int], dict[int, int]]  # The shares bid and offered, by price.


class _Rows(Player):
    """As in Databento's feed, which hftbacktest reads, a fill is followed by its order's change."""

    def __init__(self) -> None:
        self.rows: list[tuple[int, int, int, float, int, int, int, int]] = []
        self.ticks: set[int] = set()
        self._open: dict[int, tuple[Side, int, int]] = {}

    def added(
        self, time_ns: int, reference: int, symbol: str, side: Side, shares: int, price: int
    ) -> None:
        self._open[reference] = side, shares, price
        self.ticks.add(price // CENT)
        self._put(hft.ADD_ORDER_EVENT, time_ns, reference, side, shares, price)

    def reduced(self, time_ns: int, reference: int, shares: int) -> None:
        if reference not in self._open:
            return
        side, before, price = self._open[reference]
        if shares < before:
            self._open[reference] = side, before - shares, price
            self._put(hft.MODIFY_ORDER_EVENT, time_ns, reference, *self._open[reference])
        else:
            self.deleted(time_ns, reference)

    def deleted(self, time_ns: int, reference: int) -> None:
        if reference in self._open:
            self._put(hft.CANCEL_ORDER_EVENT, time_ns, reference, *self._open.pop(reference))

    def executed(self, time_ns: int, reference: int, shares: int, price: int) -> None:
        if reference not in self._open:
            return
        side, _, limit = self._open[reference]
        self._put(hft.FILL_EVENT, time_ns, reference, side, shares, limit)
        self.reduced(time_ns, reference, shares)

    def hidden_trade(self, time_ns: int, symbol: str, shares: int, price: int) -> None:
        self._put(hft.TRADE_EVENT, time_ns, 0, BUY, shares, price)

    def _put(
        self, kind: int, time_ns: int, reference: int, side: Side, shares: int, price: int
    ) -> None:
        kind |= (
            hft.EXCH_EVENT | hft.LOCAL_EVENT | (hft.BUY_EVENT if side is BUY else hft.SELL_EVENT)
        )
        self.rows.append((kind, time_ns, time_ns, price / DOLLAR, shares, reference % 2**64, 0, 0))


class HftbacktestDay:
    def __init__(self, path: Path) -> None:
        play_file(path, rows := _Rows(), Reading())
        self._events = numpy.array(rows.rows, hft.event_dtype)
        self._ticks = sorted(rows.ticks)

    def play(self, stops_ns: list[int]) -> tuple[float, list[Depth]]:
        """Returns the seconds that it took, and the book at each stop."""
        asset = hft.BacktestAsset().data(self._events).linear_asset(1.0)
        asset.constant_order_latency(0, 0).l3_fifo_queue_model().no_partial_fill_exchange()
        asset.trading_value_fee_model(0, 0).tick_size(CENT / DOLLAR).lot_size(1)
        asset.roi_lb((self._ticks[0] - 1) / 100).roi_ub((self._ticks[-1] + 1) / 100)
        backtest = hft.ROIVectorMarketDepthBacktest([asset])
        backtest.elapse(0)  # It finds its first event, and numba compiles the call.
        seconds, books = 0.0, []
        for stop_ns in stops_ns:
            duration_ns = stop_ns - backtest.current_timestamp
            start = perf_counter()
            backtest.elapse(duration_ns)
            seconds += perf_counter() - start
            depth = backtest.depth(0)
            bids, offers = (
                {tick * CENT: int(shares) for tick in self._ticks if (shares := at(tick))}
                for at in (depth.bid_qty_at_tick, depth.ask_qty_at_tick)
            )
            books.append((bids, offers))
        backtest.close()
        return seconds, books
