"""Whether an order's own terms make sense, whatever the market is doing: Rule 4701(e)."""

from dataclasses import replace

from ... import reasons
from ...cause import Reason
from ...order import Order
from ...port import PortKind
from ...prices import MAX_PRICE, on_tick
from ...terms import (
    MAX_SHARES,
    PLAIN,
    Cross,
    OrderType,
    Peg,
    SelfMatch,
    SelfMatchScope,
    TimeInForce,
)
from ..crosses.timetable import cross_of
from ..matching import self_match
from ..order_types import pegs
from ..stock import Stock
from .attribute_matrix import MATRIX, Allowed, Row


def is_ioc(order: Order) -> bool:
    return order.time_in_force is TimeInForce.IOC or order.time_in_force is TimeInForce.MARKET_IOC


def check(stock: Stock, order: Order) -> Reason | None:
    """Why the order is refused. If it is not, it is left in the form that the rules give it."""
    order.managed = order.port.kind is PortKind.MANAGED
    reason = _check_size(stock, order) or _check_limit(order)
    if reason is not None:
        return reason
    if (order.time_in_force is TimeInForce.TIMED) != (order.attributes.lifetime_ns > 0):
        return reasons.BAD_LIFETIME
    if order.attributes is PLAIN and order.type is OrderType.PRICE_TO_COMPLY:
        return None
    row = MATRIX[order.type]
    reason = (
        _check_matrix(stock, order, row) or _check_values(stock, order) or _check_type(stock, order)
    )
    if reason is None and order.attributes.route:
        reason = _check_route(stock, order)
    if reason is None:
        _conform(stock, order, row)
    return reason


def _check_size(stock: Stock, order: Order) -> Reason | None:
    if order.open <= 0 and not order.spent:
        return reasons.BAD_SIZE
    if order.open + order.spent > MAX_SHARES:
        return reasons.TOO_LARGE
    if order.open > order.port.max_shares:
        return reasons.OVER_SHARE_LIMIT
    if order.port.max_notional:
        price = order.limit or stock.side(order.side).contra.national or stock.reference_price
        if order.open * price > order.port.max_notional:
            return reasons.OVER_NOTIONAL_LIMIT
    return None


def _check_limit(order: Order) -> Reason | None:
    kind, terms = order.type, order.attributes
    if kind is OrderType.MOO or kind is OrderType.MOC:
        return reasons.MARKET_ORDER_PRICED if order.limit else None
    if not order.limit:
        pegged = terms.peg is not Peg.NONE or MATRIX[kind].midpoint is Allowed.ALWAYS
        return None if pegged or terms.cross is Cross.HALT else reasons.BAD_PRICE
    if not 0 < order.limit <= MAX_PRICE:
        return reasons.BAD_PRICE
    return None if on_tick(order.limit) else reasons.OFF_TICK


def _check_matrix(stock: Stock, order: Order, row: Row) -> Reason | None:
    terms, kind = order.attributes, order.port.kind
    midpoint = pegs.is_midpoint(order)
    melo_ioc = order.type is OrderType.MELO and stock.market.rulebook.melo_ioc
    if terms.attributed and not _allows(row.attributed, kind):
        return reasons.NOT_ATTRIBUTABLE
    if is_ioc(order) and not (_allows(row.ioc, kind) or melo_ioc):
        return reasons.IOC_NOT_ALLOWED
    if terms.iso and not _allows(row.iso, kind):
        return reasons.ISO_NOT_ALLOWED
    if (terms.display or terms.display_range) and not _allows(row.reserve, kind):
        return reasons.RESERVE_NOT_ALLOWED
    if terms.peg is not Peg.NONE and not _allows(row.midpoint if midpoint else row.peg, kind):
        return reasons.PEG_NOT_ALLOWED
    if terms.peg is Peg.MANAGED_MIDPOINT and kind is PortKind.FIXED:
        return reasons.PEG_NOT_ALLOWED
    if terms.minimum and not _allows(row.minimum, kind):
        return reasons.MINIMUM_NOT_ALLOWED
    if terms.route and (kind is not PortKind.MANAGED or row.route is Allowed.NO):
        return reasons.ROUTING_NOT_ALLOWED
    if has_discretion(order) and not _allows(row.discretion, kind):
        return reasons.DISCRETION_NOT_ALLOWED
    if terms.trade_now and (kind is PortKind.FIXED or not _allows(row.trade_now, kind)):
        return reasons.TRADE_NOW_NOT_ALLOWED
    if terms.midpoint_trade_now is not None and row.midpoint_trade_now is not Allowed.YES:
        return reasons.MIDPOINT_TRADE_NOW_NOT_ALLOWED
    if terms.cross is not Cross.NONE and not _may_be_flagged(order, row):
        return reasons.CROSS_NOT_ALLOWED
    return None


def _allows(cell: Allowed, kind: PortKind) -> bool:
    if cell is Allowed.MANAGED:
        return kind is not PortKind.FIXED
    if cell is Allowed.FIXED:
        return kind is not PortKind.MANAGED
    return cell is not Allowed.NO


def has_discretion(order: Order) -> bool:
    return order.attributes.discretion != 0 or order.attributes.discretion_peg is not Peg.NONE


def _may_be_flagged(order: Order, row: Row) -> bool:
    terms = order.attributes
    if row.cross_flag is Allowed.ALWAYS:
        return terms.cross is cross_of(order.type)
    special = terms.peg is not Peg.NONE or terms.minimum or terms.iso or has_discretion(order)
    return row.cross_flag is Allowed.YES and not special


def _check_values(stock: Stock, order: Order) -> Reason | None:
    terms, lot, rulebook = order.attributes, stock.listing.round_lot, stock.market.rulebook
    if terms.offset and not _may_have_offset(order):
        return reasons.BAD_OFFSET
    if terms.minimum and not lot <= terms.minimum <= order.open + order.spent:
        return reasons.BAD_MINIMUM
    if terms.display_range and terms.display - terms.display % lot - terms.display_range < lot:
        return reasons.BAD_RESERVE
    if terms.display and _hidden_by_offset(order):
        return reasons.RESERVE_NOT_ALLOWED
    if not _discretion_is_sound(order):
        return reasons.BAD_DISCRETION
    beyond_firm = self_match.scope(order) is not SelfMatchScope.FIRM
    prevents = self_match.setting(order) is not SelfMatch.OFF
    if beyond_firm and prevents and not rulebook.self_match_beyond_firm:
        return reasons.SELF_MATCH_SCOPE
    if terms.continuous_book and not (
        rulebook.melo_continuous_book and order.type is OrderType.MELO
    ):
        return reasons.NOT_IN_RULEBOOK
    return None


def _may_have_offset(order: Order) -> bool:
    if order.type is OrderType.MARKET_MAKER_PEG:
        return order.attributes.offset < 0
    return order.attributes.peg is Peg.PRIMARY or order.attributes.peg is Peg.MARKET


def _hidden_by_offset(order: Order) -> bool:
    """Rule 4703(d): a primary peg with an offset is displayed only if it is attributed."""
    attributed = order.type is OrderType.PRICE_TO_DISPLAY and order.port.market_maker
    return order.attributes.peg is Peg.PRIMARY and order.attributes.offset != 0 and not attributed


def _discretion_is_sound(order: Order) -> bool:
    terms = order.attributes
    peg, price = terms.discretion_peg, terms.discretion
    if terms.discretion_offset and peg is not Peg.PRIMARY and peg is not Peg.MARKET:
        return False
    if not price:
        return True
    beyond = terms.peg is not Peg.NONE or order.side.reaches(price, order.limit)
    return 0 < price <= MAX_PRICE and on_tick(price) and beyond


def _check_type(stock: Stock, order: Order) -> Reason | None:
    if order.type is OrderType.SUPPLEMENTAL:
        if order.port.kind is PortKind.MANAGED:
            return reasons.SUPPLEMENTAL_PORT
        if order.open < stock.listing.round_lot:
            return reasons.SUPPLEMENTAL_SIZE
    if order.type is OrderType.MARKET_MAKER_PEG:
        if not order.port.market_maker or order.port.kind is PortKind.FIXED:
            return reasons.NOT_MARKET_MAKER
        if order.attributes.offset and not stock.market.rulebook.market_maker_peg_offset:
            return reasons.NOT_IN_RULEBOOK
    return None


def _check_route(stock: Stock, order: Order) -> Reason | None:
    terms, strategy = order.attributes, stock.market.strategies.get(order.attributes.route)
    if strategy is None:
        return reasons.UNKNOWN_STRATEGY
    if strategy.midpoint:  # SR-NASDAQ-2019-004, notes 5, 6 and 10.
        lasts = is_ioc(order) or order.time_in_force is TimeInForce.DAY
        return None if lasts and pegs.is_midpoint(order) and not terms.iso else reasons.BAD_MIDP
    if terms.minimum:
        return reasons.ROUTED_MINIMUM
    if strategy.directed_to:
        plain_ioc = order.time_in_force is TimeInForce.IOC and terms.cross is Cross.NONE
        return None if plain_ioc else reasons.BAD_DIRECTED
    return reasons.ROUTING_NOT_ALLOWED if terms.iso else None


def _conform(stock: Stock, order: Order, row: Row) -> None:
    """The conversions that the rules name. Any other contradiction has been rejected."""
    terms, lot, entered_as = order.attributes, stock.listing.round_lot, order.type
    if _hidden_by_offset(order):
        order.type = OrderType.NON_DISPLAYED
    elif order.type is OrderType.PRICE_TO_DISPLAY and not order.port.market_maker:
        order.type = OrderType.PRICE_TO_COMPLY
    elif order.type is OrderType.SUPPLEMENTAL:
        order.open -= order.open % lot
    if terms.minimum and row.minimum is Allowed.AS_IOC and not is_ioc(order):
        order.time_in_force = TimeInForce.IOC
    cell = (row if order.type is entered_as else MATRIX[order.type]).attributed
    attributed = cell is Allowed.ALWAYS or (terms.attributed and cell is Allowed.YES)
    peg = Peg.MIDPOINT if row.midpoint is Allowed.ALWAYS and terms.peg is Peg.NONE else terms.peg
    minimum = terms.minimum - (terms.minimum % lot if order.managed else 0)
    display = terms.display - terms.display % lot
    if (
        attributed != terms.attributed
        or peg is not terms.peg
        or minimum != terms.minimum
        or display != terms.display
    ):
        order.attributes = replace(
            terms, attributed=attributed, peg=peg, minimum=minimum, display=display
        )
    if order.port.kind is PortKind.HYBRID:
        moving = peg is not Peg.NONE and peg is not Peg.MIDPOINT
        special = display > 0 or has_discretion(order) or order.type is OrderType.MARKET_MAKER_PEG
        order.managed = moving or (special and peg is not Peg.MIDPOINT)
