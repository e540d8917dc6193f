"""Trade breaks. The order may be long gone, so its stored reports say what it was."""

from typing import Final, final

from exchange.engine.trade_break import BreakReason, BrokenFill
from exchange.gateway.fix.chain import CANCELLED, NEW, Chain, average_price
from exchange.stream import Stream
from protocol.fix import tags
from protocol.fix.fields import Fields, parse

_LETTERS: Final = {
    BreakReason.ERRONEOUS: "E",
    BreakReason.CONSENT: "C",
    BreakReason.SUPERVISORY: "S",
    BreakReason.EXTERNAL: "X",
}
_OF_THE_FILL: Final = [tags.EXEC_TYPE, tags.LAST_SHARES, tags.LAST_PX, tags.LIQUIDITY_FLAG]


@final
class _Totals:
    def __init__(self, name: str, quantity: int) -> None:
        self.name = name
        self.quantity = quantity
        self.filled = 0
        self.cost = 0


@final
class Busts:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._finished: dict[str, _Totals] = {}  # By OrderID, from the first break after the end.

    def fields(self, fill: BrokenFill, told: Fields, live: Chain | None) -> str:
        """What the report says beyond its IDs, time and echo. `told` reported the fill."""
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
            name, state, leaves = live.name, live.live_status, live.quantity - live.filled
            quantity, filled, cost = live.quantity, live.filled, live.cost
        again = "".join([f"{tag}={told.text(tag)}\x01" for tag in _OF_THE_FILL])
        return (
            f"11={name}\x0119={told.text(tags.EXEC_ID)}\x0139={state}\x01{again}38={quantity}\x01"
            f"151={leaves}\x0114={filled}\x016={average_price(cost, filled)}\x01"
            f"58={_LETTERS[fill.reason]}\x01"
        )

    def _totals(self, told: Fields) -> _Totals:
        order_id = told.text(tags.ORDER_ID)
        if order_id not in self._finished:
            reports = self._reports(order_id) or [told]
            last = reports[0]
            name = last.text(tags.CL_ORD_ID)
            if last.text(tags.EXEC_TYPE) == CANCELLED:  # Then tag 11 may name the request.
                name = last.get(tags.ORIG_CL_ORD_ID, name)
            totals = self._finished[order_id] = _Totals(name, last.number(tags.ORDER_QTY))
            for report in reports:
                sign = -1 if tags.EXEC_REF_ID in report.values else 1
                totals.filled += sign * report.number(tags.LAST_SHARES)
                totals.cost += sign * report.number(tags.LAST_SHARES) * report.price(tags.LAST_PX)
        return self._finished[order_id]

    def _reports(self, order_id: str) -> list[Fields]:
        """The chain's, newest first."""
        found: list[Fields] = []
        for _, data in self._stream.search(
            f"\x0137={order_id}\x01".encode(), 1, self._stream.count
        ):
            message = parse(data)
            if message.type == tags.EXECUTION_REPORT:
                found.append(message)
                if message.text(tags.EXEC_TYPE) == NEW:
                    break
        return found
