"""Trade breaks. The order may be long gone, so its stored reports say what it was."""

from collections.abc import Iterator
from typing import Final, final

from librt.strings import BytesWriter

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse

from ...common.stream import Stream
from ...engine.trade_break import BrokenFill
from ..codes import BREAKS
from .chain import CANCELLED, NEW, Chain, write_average

_OF_THE_FILL: Final = [tags.EXEC_TYPE, tags.LAST_SHARES, tags.LAST_PX, tags.LIQUIDITY_FLAG]


@final
class _Totals:
    def __init__(self, read: int) -> None:
        self.read = read  # They cover the stream up to this message.
        self.name = ""
        self.quantity = 0
        self.filled = 0
        self.cost = 0

    def add_earlier(self, report: Fields) -> None:
        if not self.name:
            self.name, self.quantity = report.text(tags.CL_ORD_ID), report.number(tags.ORDER_QTY)
            if report.text(tags.EXEC_TYPE) == CANCELLED:  # Then tag 11 may name the request.
                self.name = report.get(tags.ORIG_CL_ORD_ID, self.name)
        shares = report.number(tags.LAST_SHARES) * (-1 if report.has(tags.EXEC_REF_ID) else 1)
        self.filled += shares
        self.cost += shares * report.price(tags.LAST_PX)


@final
class Busts:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._finished: dict[str, _Totals] = {}  # By OrderID, from the first break after the end.
        self._read: dict[str, _Totals] = {}  # By OrderID, as `read_reports` left them.

    def write(self, out: BytesWriter, fill: BrokenFill, told: Fields, live: Chain | None) -> None:
        """Writes a bust's fields beyond its IDs, time and echo. `told` reported the fill."""
        if live is None:
            totals = self._totals(told)
            totals.filled -= fill.shares
            totals.cost -= fill.shares * fill.price
            name, state, leaves = totals.name, CANCELLED, 0
            quantity, filled, cost = totals.quantity, totals.filled, totals.cost
        else:  # The shares do not go back to the order, so OrderQty loses them too.
            live.quantity -= fill.shares
            live.filled -= fill.shares
            live.cost -= fill.shares * fill.price
            name, state, leaves = live.name.decode(), live.live_status, live.quantity - live.filled
            quantity, filled, cost = live.quantity, live.filled, live.cost
        out.write(f"11={name}\x0119={told.text(tags.EXEC_ID)}\x0139={state}\x01".encode())
        out.write(told.copy(_OF_THE_FILL))
        out.write(f"38={quantity}\x01151={leaves}\x0114={filled}\x016=".encode())
        write_average(out, cost, filled)
        out.write(f"\x0158={BREAKS[fill.reason]}\x01".encode())

    def _totals(self, told: Fields) -> _Totals:
        order_id = told.text(tags.ORDER_ID)
        if order_id not in self._finished:
            for _ in self.read_reports(order_id):
                pass
            totals = self._finished[order_id] = self._read.pop(order_id)
            if not totals.name:
                totals.add_earlier(told)
        return self._finished[order_id]

    def read_reports(self, order_id: str) -> Iterator[None]:
        """Totals a chain's reports in steps. The next call reads only what is new."""
        if order_id in self._finished:
            return
        known, totals = self._read.get(order_id) or _Totals(0), _Totals(self._stream.flushed)
        for found in self._stream.scan(
            f"\x0137={order_id}\x01".encode(), known.read + 1, totals.read
        ):
            if found is not None:
                message = parse(found[1])
                if message.type == tags.EXECUTION_REPORT:
                    totals.add_earlier(message)
                    if message.text(tags.EXEC_TYPE) == NEW:
                        break
            yield None
        if not totals.name:
            totals.name, totals.quantity = known.name, known.quantity
        totals.filled += known.filled
        totals.cost += known.cost
        self._read[order_id] = totals
