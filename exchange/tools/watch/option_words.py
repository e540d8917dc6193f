"""Describes an ITTO message in a few words."""

from bellcross.clients import RestingOrder
from bellcross.protocol import itto

from ...engine.prices import CENT, format_price
from .words import SIDES, lot_at, plainly

_AUCTIONS = {"O": "opening", "R": "reopening"}
_EVENTS = {
    "O": "start of messages",
    "S": "start of System Hours",
    "Q": "start of the Opening Process",
    "N": "end of normal hours",
    "L": "end of late hours",
    "E": "end of System Hours",
    "C": "end of messages",
}


def describe(message: itto.IttoMessage, order: RestingOrder | None) -> tuple[str, str]:
    """Returns a verb and the rest. `order` is the one that the message names, as it was before."""
    side, price = (order.side, order.price) if order else ("?", "?")
    unit = CENT if message.TYPE.islower() else 1
    match m := message:
        case itto.AddOrderShort() | itto.AddOrderLong():
            return "add", f"{SIDES.get(m.side)} {lot_at(m.volume, m.price * unit)}  #{m.reference}"
        case itto.SingleSideExecuted():
            return "trade", f"{m.executed_contracts:,} at {price}  against {side} #{m.reference}"
        case itto.SingleSideExecutedWithPrice():
            return "trade", f"{lot_at(m.volume, m.price)}  against {side} #{m.reference}"
        case itto.OrderCancel():
            return "reduce", f"{side} at {price} by {m.cancelled_contracts:,}  #{m.reference}"
        case itto.SingleSideDelete():
            return "delete", f"{side} at {price}  #{m.reference}"
        case itto.SingleSideReplaceShort() | itto.SingleSideReplaceLong():
            references = f"#{m.new_reference}, was #{m.original_reference}"
            return "replace", f"{side} {lot_at(m.volume, m.price * unit)}  {references}"
        case itto.SingleSideUpdate():
            return "update", f"{side} {lot_at(m.volume, m.price)}  #{m.reference}"
        case itto.Trade():
            return "trade", f"{lot_at(m.volume, m.price)}  hidden"
        case itto.CrossTrade():
            return "cross", f"{lot_at(m.volume, m.price)}  opening"
        case itto.Noii(auction_type="I"):
            lot = lot_at(m.imbalance_volume, m.imbalance_price)
            return "exposed", f"{SIDES.get(m.imbalance_direction)} {lot}"
        case itto.Noii():
            return "imbalance", _imbalance(m)
        case itto.TradingAction():
            return "state", "trading" if m.state == "T" else "halted"
        case itto.OptionOpen():
            return "state", "open" if m.open_state == "Y" else "not open"
        case itto.SystemEvent():
            return "system", _EVENTS.get(m.event_code, m.event_code)
        case itto.OptionDirectory():
            return "listed", f"option {m.option_id}"
    return "notice", plainly(message)


def _imbalance(noii: itto.Noii) -> str:
    excess = f"{SIDES.get(noii.imbalance_direction)} {noii.imbalance_volume:,}"
    return (
        f"{_AUCTIONS.get(noii.auction_type, noii.auction_type)}"
        f"  {excess if noii.imbalance_volume else 'none'}  paired {noii.paired_contracts:,}"
        f"  reference {format_price(noii.imbalance_price) if noii.imbalance_price else '-'}"
    )
