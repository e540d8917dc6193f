"""Describes an ITCH message in a few words."""

import re
from dataclasses import fields

from bellcross.clients import RestingOrder
from bellcross.protocol import itch50, itto

from ...engine.prices import format_price

SIDES = {"B": "buy", "S": "sell"}
_CROSSES = {"O": "opening", "C": "closing", "H": "halt", "A": "extended close"}
_STATES = {"H": "halted", "P": "paused", "Q": "quotation only", "T": "trading"}
_EVENTS = {
    "O": "start of messages",
    "S": "start of System Hours",
    "Q": "start of Market Hours",
    "M": "end of Market Hours",
    "E": "end of System Hours",
    "C": "end of messages",
}
_HEADER = {"stock_locate", "tracking_number", "timestamp", "stock"}


def describe(message: itch50.ItchMessage, order: RestingOrder | None) -> tuple[str, str]:
    """Returns a verb and the rest. `order` is the one that the message names, as it was before."""
    side, price = (order.side, order.price) if order else ("?", "?")
    match m := message:
        case itch50.AddOrder() | itch50.AddOrderWithAttribution():
            terms = f"{SIDES.get(m.side, m.side)} {lot_at(m.shares, m.price)}"
            return "add", f"{terms}  #{m.order_reference} {getattr(m, 'attribution', '')}"
        case itch50.OrderExecuted():
            return "trade", f"{m.executed_shares:,} at {price}  against {side} #{m.order_reference}"
        case itch50.OrderExecutedWithPrice():
            lot = lot_at(m.executed_shares, m.execution_price)
            verb = "trade" if m.printable == "Y" else "fill"
            return verb, f"{lot}  against {side} #{m.order_reference}"
        case itch50.OrderCancel():
            return "reduce", f"{side} at {price} by {m.canceled_shares:,}  #{m.order_reference}"
        case itch50.OrderDelete():
            return "delete", f"{side} at {price}  #{m.order_reference}"
        case itch50.OrderReplace():
            references = f"#{m.new_order_reference}, was #{m.original_order_reference}"
            return "replace", f"{side} {lot_at(m.shares, m.price)}  {references}"
        case itch50.Trade():
            return "trade", f"{lot_at(m.shares, m.price)}  hidden"
        case itch50.CrossTrade():
            lot = lot_at(m.shares, m.cross_price) if m.shares else "no shares"
            return "cross", f"{lot}  {_CROSSES.get(m.cross_type, m.cross_type)}"
        case itch50.Noii():
            return "imbalance", _imbalance(m)
        case itch50.StockTradingAction():
            return "state", f"{_STATES.get(m.trading_state, m.trading_state)} {m.reason}"
        case itch50.SystemEvent():
            return "system", _EVENTS.get(m.event_code, m.event_code)
        case itch50.StockDirectory():
            return "listed", f"round lot {m.round_lot_size}"
    return "notice", plainly(message)


def lot_at(shares: int, price: int) -> str:
    return f"{shares:,} at {format_price(price)}"


def _imbalance(noii: itch50.Noii) -> str:
    side = SIDES.get(noii.imbalance_direction)
    prices = {
        "reference": noii.current_reference_price,
        "near": noii.near_price,
        "far": noii.far_price,
    }
    return "  ".join(
        [
            _CROSSES.get(noii.cross_type, noii.cross_type),
            f"{side} {noii.imbalance_shares:,}" if side else "none",
            f"paired {noii.paired_shares:,}",
            *(f"{name} {format_price(price) if price else '-'}" for name, price in prices.items()),
        ]
    )


def plainly(message: itch50.ItchMessage | itto.IttoMessage) -> str:
    words = [re.sub(r"\B([A-Z])", r" \1", type(message).__name__).lower() + ":"]
    for field in fields(message):
        value = getattr(message, field.name)
        if field.name.endswith(("_price", "_collar")):
            value = format_price(value)
        if field.name not in _HEADER:
            words.append(f"{field.name}={value}")
    return " ".join(words)
