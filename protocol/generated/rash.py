"""RASH 1.1. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import mypyc_attr

from ..digits import read_digits, write_digits
from ..errors import ProtocolError

ENTER_ORDER: Final = 79  # O
ENTER_ORDER_SIZE: Final = 139
ENTER_ORDER_WITH_CROSS: Final = 81  # Q
ENTER_ORDER_WITH_CROSS_SIZE: Final = 141
CANCEL_ORDER: Final = 88  # X
CANCEL_ORDER_SIZE: Final = 21
SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
ACCEPTED: Final = 65  # A
ACCEPTED_SIZE: Final = 156
ACCEPTED_WITH_CROSS: Final = 82  # R
ACCEPTED_WITH_CROSS_SIZE: Final = 158
CANCELED: Final = 67  # C
CANCELED_SIZE: Final = 30
REJECTED: Final = 74  # J
REJECTED_SIZE: Final = 24
EXECUTED: Final = 69  # E
EXECUTED_SIZE: Final = 49
EXECUTED_WITH_REFERENCE_PRICE: Final = 71  # G
EXECUTED_WITH_REFERENCE_PRICE_SIZE: Final = 60
TRADE_CORRECTION: Final = 70  # F
TRADE_CORRECTION_SIZE: Final = 50
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 33


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 139 and length != 140 and length != 141:
            raise ProtocolError(f"RASH 1.1 inbound EnterOrder must be 139 or 140 or 141 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.side: int = data[start + 15]
        self.shares: int = read_digits(data, start + 16, 6)
        self.stock: bytes = data[start + 22 : start + 30]
        self.price: int = read_digits(data, start + 30, 10)
        self.time_in_force: int = read_digits(data, start + 40, 5)
        self.firm: bytes = data[start + 45 : start + 49]
        self.display: int = data[start + 49]
        self.minimum_quantity: int = read_digits(data, start + 50, 6)
        self.max_floor: int = read_digits(data, start + 56, 6)
        self.peg_type: int = data[start + 62]
        self.peg_difference_sign: int = data[start + 63]
        self.peg_difference: int = read_digits(data, start + 64, 10)
        self.discretion_price: int = read_digits(data, start + 74, 10)
        self.discretion_peg_type: int = data[start + 84]
        self.discretion_peg_difference_sign: int = data[start + 85]
        self.discretion_peg_difference: int = read_digits(data, start + 86, 10)
        self.capacity: int = data[start + 96]
        self.random_reserve: int = read_digits(data, start + 97, 6)
        self.route_destination: bytes = data[start + 103 : start + 107]
        self.customer_id: bytes = data[start + 107 : start + 139]
        self.customer_type: int = data[start + 139] if length > 139 else -1
        self.trade_now: int = data[start + 140] if length > 140 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrderWithCross:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 141 and length != 142 and length != 143:
            raise ProtocolError(f"RASH 1.1 inbound EnterOrderWithCross must be 141 or 142 or 143 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.side: int = data[start + 15]
        self.shares: int = read_digits(data, start + 16, 6)
        self.stock: bytes = data[start + 22 : start + 30]
        self.price: int = read_digits(data, start + 30, 10)
        self.time_in_force: int = read_digits(data, start + 40, 5)
        self.firm: bytes = data[start + 45 : start + 49]
        self.display: int = data[start + 49]
        self.minimum_quantity: int = read_digits(data, start + 50, 6)
        self.max_floor: int = read_digits(data, start + 56, 6)
        self.peg_type: int = data[start + 62]
        self.peg_difference_sign: int = data[start + 63]
        self.peg_difference: int = read_digits(data, start + 64, 10)
        self.discretion_price: int = read_digits(data, start + 74, 10)
        self.discretion_peg_type: int = data[start + 84]
        self.discretion_peg_difference_sign: int = data[start + 85]
        self.discretion_peg_difference: int = read_digits(data, start + 86, 10)
        self.capacity: int = data[start + 96]
        self.random_reserve: int = read_digits(data, start + 97, 6)
        self.route_destination: bytes = data[start + 103 : start + 107]
        self.customer_id: bytes = data[start + 107 : start + 139]
        self.iso: int = data[start + 139]
        self.cross_type: int = data[start + 140]
        self.customer_type: int = data[start + 141] if length > 141 else -1
        self.trade_now: int = data[start + 142] if length > 142 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 21:
            raise ProtocolError(f"RASH 1.1 inbound CancelOrder must be 21 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.shares: int = read_digits(data, start + 15, 6)


def write_system_event(
    out: BytesWriter,
    timestamp: int,
    event_code: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound SystemEvent: {timestamp} does not fit timestamp")
    write_digits(out, timestamp, 8)
    out.append(83)
    out.append(event_code)


def write_accepted(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
    time_in_force: int,
    firm: bytes,
    display: int,
    order_reference: int,
    minimum_quantity: int,
    max_floor: int,
    peg_type: int,
    peg_difference_sign: int,
    peg_difference: int,
    discretion_price: int,
    discretion_peg_type: int,
    discretion_peg_difference_sign: int,
    discretion_peg_difference: int,
    capacity: int,
    random_reserve: int,
    route_destination: bytes,
    customer_id: bytes,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: token must be 14 bytes, not {len(token)}")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {price} does not fit price")
    if time_in_force < 0 or time_in_force >= 100000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {time_in_force} does not fit time_in_force")
    if len(firm) != 4:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {order_reference} does not fit order_reference")
    if minimum_quantity < 0 or minimum_quantity >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {minimum_quantity} does not fit minimum_quantity")
    if max_floor < 0 or max_floor >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {max_floor} does not fit max_floor")
    if peg_difference < 0 or peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {peg_difference} does not fit peg_difference")
    if discretion_price < 0 or discretion_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {discretion_price} does not fit discretion_price")
    if discretion_peg_difference < 0 or discretion_peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {discretion_peg_difference} does not fit discretion_peg_difference")
    if random_reserve < 0 or random_reserve >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: {random_reserve} does not fit random_reserve")
    if len(route_destination) != 4:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: route_destination must be 4 bytes, not {len(route_destination)}")
    if len(customer_id) != 32:
        raise ProtocolError(f"RASH 1.1 outbound Accepted: customer_id must be 32 bytes, not {len(customer_id)}")
    write_digits(out, timestamp, 8)
    out.append(65)
    out.write(token)
    out.append(side)
    write_digits(out, shares, 6)
    out.write(stock)
    write_digits(out, price, 10)
    write_digits(out, time_in_force, 5)
    out.write(firm)
    out.append(display)
    write_digits(out, order_reference, 9)
    write_digits(out, minimum_quantity, 6)
    write_digits(out, max_floor, 6)
    out.append(peg_type)
    out.append(peg_difference_sign)
    write_digits(out, peg_difference, 10)
    write_digits(out, discretion_price, 10)
    out.append(discretion_peg_type)
    out.append(discretion_peg_difference_sign)
    write_digits(out, discretion_peg_difference, 10)
    out.append(capacity)
    write_digits(out, random_reserve, 6)
    out.write(route_destination)
    out.write(customer_id)


def write_accepted_with_cross(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
    time_in_force: int,
    firm: bytes,
    display: int,
    order_reference: int,
    minimum_quantity: int,
    max_floor: int,
    peg_type: int,
    peg_difference_sign: int,
    peg_difference: int,
    discretion_price: int,
    discretion_peg_type: int,
    discretion_peg_difference_sign: int,
    discretion_peg_difference: int,
    capacity: int,
    random_reserve: int,
    route_destination: bytes,
    customer_id: bytes,
    iso: int,
    cross_type: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: token must be 14 bytes, not {len(token)}")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {price} does not fit price")
    if time_in_force < 0 or time_in_force >= 100000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {time_in_force} does not fit time_in_force")
    if len(firm) != 4:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {order_reference} does not fit order_reference")
    if minimum_quantity < 0 or minimum_quantity >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {minimum_quantity} does not fit minimum_quantity")
    if max_floor < 0 or max_floor >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {max_floor} does not fit max_floor")
    if peg_difference < 0 or peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {peg_difference} does not fit peg_difference")
    if discretion_price < 0 or discretion_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {discretion_price} does not fit discretion_price")
    if discretion_peg_difference < 0 or discretion_peg_difference >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {discretion_peg_difference} does not fit discretion_peg_difference")
    if random_reserve < 0 or random_reserve >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: {random_reserve} does not fit random_reserve")
    if len(route_destination) != 4:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: route_destination must be 4 bytes, not {len(route_destination)}")
    if len(customer_id) != 32:
        raise ProtocolError(f"RASH 1.1 outbound AcceptedWithCross: customer_id must be 32 bytes, not {len(customer_id)}")
    write_digits(out, timestamp, 8)
    out.append(82)
    out.write(token)
    out.append(side)
    write_digits(out, shares, 6)
    out.write(stock)
    write_digits(out, price, 10)
    write_digits(out, time_in_force, 5)
    out.write(firm)
    out.append(display)
    write_digits(out, order_reference, 9)
    write_digits(out, minimum_quantity, 6)
    write_digits(out, max_floor, 6)
    out.append(peg_type)
    out.append(peg_difference_sign)
    write_digits(out, peg_difference, 10)
    write_digits(out, discretion_price, 10)
    out.append(discretion_peg_type)
    out.append(discretion_peg_difference_sign)
    write_digits(out, discretion_peg_difference, 10)
    out.append(capacity)
    write_digits(out, random_reserve, 6)
    out.write(route_destination)
    out.write(customer_id)
    out.append(iso)
    out.append(cross_type)


def write_canceled(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    decrement_shares: int,
    reason: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Canceled: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound Canceled: token must be 14 bytes, not {len(token)}")
    if decrement_shares < 0 or decrement_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Canceled: {decrement_shares} does not fit decrement_shares")
    write_digits(out, timestamp, 8)
    out.append(67)
    out.write(token)
    write_digits(out, decrement_shares, 6)
    out.append(reason)


def write_rejected(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    reason: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Rejected: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound Rejected: token must be 14 bytes, not {len(token)}")
    write_digits(out, timestamp, 8)
    out.append(74)
    out.write(token)
    out.append(reason)


def write_executed(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: int,
    match_number: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound Executed: token must be 14 bytes, not {len(token)}")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound Executed: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    out.append(69)
    out.write(token)
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(liquidity_flag)
    write_digits(out, match_number, 9)


def write_executed_with_reference_price(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: int,
    match_number: int,
    reference_price: int,
    reference_price_type: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: token must be 14 bytes, not {len(token)}")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {match_number} does not fit match_number")
    if reference_price < 0 or reference_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound ExecutedWithReferencePrice: {reference_price} does not fit reference_price")
    write_digits(out, timestamp, 8)
    out.append(71)
    out.write(token)
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(liquidity_flag)
    write_digits(out, match_number, 9)
    write_digits(out, reference_price, 10)
    out.append(reference_price_type)


def write_trade_correction(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: int,
    match_number: int,
    reason: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: token must be 14 bytes, not {len(token)}")
    if executed_shares < 0 or executed_shares >= 1000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {executed_shares} does not fit executed_shares")
    if execution_price < 0 or execution_price >= 10000000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {execution_price} does not fit execution_price")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound TradeCorrection: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    out.append(70)
    out.write(token)
    write_digits(out, executed_shares, 6)
    write_digits(out, execution_price, 10)
    out.append(liquidity_flag)
    write_digits(out, match_number, 9)
    out.append(reason)


def write_broken_trade(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    match_number: int,
    reason: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"RASH 1.1 outbound BrokenTrade: {timestamp} does not fit timestamp")
    if len(token) != 14:
        raise ProtocolError(f"RASH 1.1 outbound BrokenTrade: token must be 14 bytes, not {len(token)}")
    if match_number < 0 or match_number >= 1000000000:
        raise ProtocolError(f"RASH 1.1 outbound BrokenTrade: {match_number} does not fit match_number")
    write_digits(out, timestamp, 8)
    out.append(66)
    out.write(token)
    write_digits(out, match_number, 9)
    out.append(reason)
