"""OUCH 4.2. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final, final

from librt.strings import BytesWriter, read_u32_be, write_u32_be, write_u64_be
from mypy_extensions import mypyc_attr

from ..errors import ProtocolError

ENTER_ORDER: Final = 79  # O
ENTER_ORDER_SIZE: Final = 48
REPLACE_ORDER: Final = 85  # U
REPLACE_ORDER_SIZE: Final = 47
CANCEL_ORDER: Final = 88  # X
CANCEL_ORDER_SIZE: Final = 19
MODIFY_ORDER: Final = 77  # M
MODIFY_ORDER_SIZE: Final = 20
TRADE_NOW: Final = 78  # N
TRADE_NOW_SIZE: Final = 15
SYSTEM_EVENT: Final = 83  # S
SYSTEM_EVENT_SIZE: Final = 10
ACCEPTED: Final = 65  # A
ACCEPTED_SIZE: Final = 66
REPLACED: Final = 85  # U
REPLACED_SIZE: Final = 80
CANCELED: Final = 67  # C
CANCELED_SIZE: Final = 28
AIQ_CANCELED: Final = 68  # D
AIQ_CANCELED_SIZE: Final = 37
EXECUTED: Final = 69  # E
EXECUTED_SIZE: Final = 40
EXECUTED_WITH_REFERENCE_PRICE: Final = 71  # G
EXECUTED_WITH_REFERENCE_PRICE_SIZE: Final = 45
TRADE_CORRECTION: Final = 70  # F
TRADE_CORRECTION_SIZE: Final = 41
BROKEN_TRADE: Final = 66  # B
BROKEN_TRADE_SIZE: Final = 32
REJECTED: Final = 74  # J
REJECTED_SIZE: Final = 24
CANCEL_PENDING: Final = 80  # P
CANCEL_PENDING_SIZE: Final = 23
CANCEL_REJECT: Final = 73  # I
CANCEL_REJECT_SIZE: Final = 23
PRIORITY_UPDATE: Final = 84  # T
PRIORITY_UPDATE_SIZE: Final = 36
MODIFIED: Final = 77  # M
MODIFIED_SIZE: Final = 28
TRADE_NOW_ACK: Final = 78  # N
TRADE_NOW_ACK_SIZE: Final = 23


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EnterOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 48 and length != 49:
            raise ProtocolError(f"OUCH 4.2 inbound EnterOrder must be 48 or 49 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.side: int = data[start + 15]
        self.shares: int = int(read_u32_be(data, start + 16))
        self.stock: bytes = data[start + 20 : start + 28]
        self.price: int = int(read_u32_be(data, start + 28))
        self.time_in_force: int = int(read_u32_be(data, start + 32))
        self.firm: bytes = data[start + 36 : start + 40]
        self.display: int = data[start + 40]
        self.capacity: int = data[start + 41]
        self.iso: int = data[start + 42]
        self.minimum_quantity: int = int(read_u32_be(data, start + 43))
        self.cross_type: int = data[start + 47]
        self.customer_type: int = data[start + 48] if length > 48 else -1


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ReplaceOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 47:
            raise ProtocolError(f"OUCH 4.2 inbound ReplaceOrder must be 47 bytes, not {length}")
        self.existing_token: bytes = data[start + 1 : start + 15]
        self.replacement_token: bytes = data[start + 15 : start + 29]
        self.shares: int = int(read_u32_be(data, start + 29))
        self.price: int = int(read_u32_be(data, start + 33))
        self.time_in_force: int = int(read_u32_be(data, start + 37))
        self.display: int = data[start + 41]
        self.iso: int = data[start + 42]
        self.minimum_quantity: int = int(read_u32_be(data, start + 43))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 19:
            raise ProtocolError(f"OUCH 4.2 inbound CancelOrder must be 19 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.shares: int = int(read_u32_be(data, start + 15))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ModifyOrder:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 20:
            raise ProtocolError(f"OUCH 4.2 inbound ModifyOrder must be 20 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]
        self.side: int = data[start + 15]
        self.shares: int = int(read_u32_be(data, start + 16))


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class TradeNow:
    def __init__(self, data: bytes, start: int, length: int) -> None:
        if length != 15:
            raise ProtocolError(f"OUCH 4.2 inbound TradeNow must be 15 bytes, not {length}")
        self.token: bytes = data[start + 1 : start + 15]


def write_system_event(
    out: BytesWriter,
    timestamp: int,
    event_code: int,
) -> None:
    out.append(83)
    write_u64_be(out, timestamp)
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
    capacity: int,
    iso: int,
    minimum_quantity: int,
    cross_type: int,
    order_state: int,
    bbo_weight: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Accepted: token must be 14 bytes, not {len(token)}")
    if len(stock) != 8:
        raise ProtocolError(f"OUCH 4.2 outbound Accepted: stock must be 8 bytes, not {len(stock)}")
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 4.2 outbound Accepted: firm must be 4 bytes, not {len(firm)}")
    out.append(65)
    write_u64_be(out, timestamp)
    out.write(token)
    out.append(side)
    write_u32_be(out, shares)
    out.write(stock)
    write_u32_be(out, price)
    write_u32_be(out, time_in_force)
    out.write(firm)
    out.append(display)
    write_u64_be(out, order_reference)
    out.append(capacity)
    out.append(iso)
    write_u32_be(out, minimum_quantity)
    out.append(cross_type)
    out.append(order_state)
    out.append(bbo_weight)


def write_replaced(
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
    capacity: int,
    iso: int,
    minimum_quantity: int,
    cross_type: int,
    order_state: int,
    previous_token: bytes,
    bbo_weight: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: token must be 14 bytes, not {len(token)}")
    if len(stock) != 8:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: stock must be 8 bytes, not {len(stock)}")
    if len(firm) != 4:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: firm must be 4 bytes, not {len(firm)}")
    if len(previous_token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Replaced: previous_token must be 14 bytes, not {len(previous_token)}")
    out.append(85)
    write_u64_be(out, timestamp)
    out.write(token)
    out.append(side)
    write_u32_be(out, shares)
    out.write(stock)
    write_u32_be(out, price)
    write_u32_be(out, time_in_force)
    out.write(firm)
    out.append(display)
    write_u64_be(out, order_reference)
    out.append(capacity)
    out.append(iso)
    write_u32_be(out, minimum_quantity)
    out.append(cross_type)
    out.append(order_state)
    out.write(previous_token)
    out.append(bbo_weight)


def write_canceled(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    decrement_shares: int,
    reason: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Canceled: token must be 14 bytes, not {len(token)}")
    out.append(67)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, decrement_shares)
    out.append(reason)


def write_aiq_canceled(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    decrement_shares: int,
    reason: int,
    quantity_prevented: int,
    execution_price: int,
    liquidity_flag: int,
    aiq_strategy: int = -1,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound AiqCanceled: token must be 14 bytes, not {len(token)}")
    out.append(68)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, decrement_shares)
    out.append(reason)
    write_u32_be(out, quantity_prevented)
    write_u32_be(out, execution_price)
    out.append(liquidity_flag)
    if aiq_strategy >= 0:
        out.append(aiq_strategy)


def write_executed(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    executed_shares: int,
    execution_price: int,
    liquidity_flag: int,
    match_number: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Executed: token must be 14 bytes, not {len(token)}")
    out.append(69)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, executed_shares)
    write_u32_be(out, execution_price)
    out.append(liquidity_flag)
    write_u64_be(out, match_number)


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
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound ExecutedWithReferencePrice: token must be 14 bytes, not {len(token)}")
    out.append(71)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, executed_shares)
    write_u32_be(out, execution_price)
    out.append(liquidity_flag)
    write_u64_be(out, match_number)
    write_u32_be(out, reference_price)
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
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound TradeCorrection: token must be 14 bytes, not {len(token)}")
    out.append(70)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, executed_shares)
    write_u32_be(out, execution_price)
    out.append(liquidity_flag)
    write_u64_be(out, match_number)
    out.append(reason)


def write_broken_trade(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    match_number: int,
    reason: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound BrokenTrade: token must be 14 bytes, not {len(token)}")
    out.append(66)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u64_be(out, match_number)
    out.append(reason)


def write_rejected(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    reason: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Rejected: token must be 14 bytes, not {len(token)}")
    out.append(74)
    write_u64_be(out, timestamp)
    out.write(token)
    out.append(reason)


def write_cancel_pending(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound CancelPending: token must be 14 bytes, not {len(token)}")
    out.append(80)
    write_u64_be(out, timestamp)
    out.write(token)


def write_cancel_reject(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound CancelReject: token must be 14 bytes, not {len(token)}")
    out.append(73)
    write_u64_be(out, timestamp)
    out.write(token)


def write_priority_update(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    price: int,
    display: int,
    order_reference: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound PriorityUpdate: token must be 14 bytes, not {len(token)}")
    out.append(84)
    write_u64_be(out, timestamp)
    out.write(token)
    write_u32_be(out, price)
    out.append(display)
    write_u64_be(out, order_reference)


def write_modified(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
    side: int,
    shares: int,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound Modified: token must be 14 bytes, not {len(token)}")
    out.append(77)
    write_u64_be(out, timestamp)
    out.write(token)
    out.append(side)
    write_u32_be(out, shares)


def write_trade_now_ack(
    out: BytesWriter,
    timestamp: int,
    token: bytes,
) -> None:
    if len(token) != 14:
        raise ProtocolError(f"OUCH 4.2 outbound TradeNowAck: token must be 14 bytes, not {len(token)}")
    out.append(78)
    write_u64_be(out, timestamp)
    out.write(token)
