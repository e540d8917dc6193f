"""DROP 2.3. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import Final

from librt.strings import BytesWriter

from ..digits import write_digits, write_spaced
from ..errors import ProtocolError

EVENT_SIZE: Final = 132


def write_event(
    out: BytesWriter,
    timestamp: int,
    type: int,
    source: bytes,
    token_head: bytes,
    token_tail: bytes,
    replaced_token: bytes,
    side: int,
    shares: int,
    stock: bytes,
    price: int,
    firm: bytes,
    order_reference: int,
    match_or_time_in_force: int,
    capacity: int,
    liquidity_or_reason: int,
    clearing_code: int,
    iso: int,
    display: int,
    bbo_weight: int,
    reference_price: int,
    reference_price_type: int,
) -> None:
    if timestamp < 0 or timestamp >= 100000000:
        raise ProtocolError(f"DROP 2.3 Event: {timestamp} does not fit timestamp")
    if len(source) != 6:
        raise ProtocolError(f"DROP 2.3 Event: source must be 6 bytes, not {len(source)}")
    if len(token_head) != 4:
        raise ProtocolError(f"DROP 2.3 Event: token_head must be 4 bytes, not {len(token_head)}")
    if len(token_tail) != 10:
        raise ProtocolError(f"DROP 2.3 Event: token_tail must be 10 bytes, not {len(token_tail)}")
    if len(replaced_token) != 10:
        raise ProtocolError(f"DROP 2.3 Event: replaced_token must be 10 bytes, not {len(replaced_token)}")
    if shares < 0 or shares >= 1000000:
        raise ProtocolError(f"DROP 2.3 Event: {shares} does not fit shares")
    if len(stock) != 8:
        raise ProtocolError(f"DROP 2.3 Event: stock must be 8 bytes, not {len(stock)}")
    if price < 0 or price >= 10000000000:
        raise ProtocolError(f"DROP 2.3 Event: {price} does not fit price")
    if len(firm) != 4:
        raise ProtocolError(f"DROP 2.3 Event: firm must be 4 bytes, not {len(firm)}")
    if order_reference < 0 or order_reference >= 1000000000000:
        raise ProtocolError(f"DROP 2.3 Event: {order_reference} does not fit order_reference")
    if match_or_time_in_force < 0 or match_or_time_in_force >= 1000000000000:
        raise ProtocolError(f"DROP 2.3 Event: {match_or_time_in_force} does not fit match_or_time_in_force")
    if reference_price < 0 or reference_price >= 10000000000:
        raise ProtocolError(f"DROP 2.3 Event: {reference_price} does not fit reference_price")
    write_spaced(out, timestamp // 1000, 5)
    out.append(46)
    write_digits(out, timestamp % 1000, 3)
    out.append(44)
    out.append(type)
    out.append(44)
    out.write(source)
    out.append(44)
    out.write(token_head)
    out.append(44)
    out.write(token_tail)
    out.append(44)
    out.write(replaced_token)
    out.append(44)
    out.append(side)
    out.append(44)
    write_spaced(out, shares, 6)
    out.append(44)
    out.write(stock)
    out.append(44)
    write_spaced(out, price // 10000, 6)
    out.append(46)
    write_digits(out, price % 10000, 4)
    out.append(44)
    out.write(firm)
    out.append(44)
    write_spaced(out, order_reference, 12)
    out.append(44)
    write_spaced(out, match_or_time_in_force, 12)
    out.append(44)
    out.append(capacity)
    out.append(44)
    out.append(liquidity_or_reason)
    out.append(44)
    out.append(clearing_code)
    out.append(44)
    out.append(iso)
    out.append(44)
    out.append(display)
    out.append(44)
    out.append(bbo_weight)
    out.append(44)
    write_spaced(out, reference_price // 10000, 6)
    out.append(46)
    write_digits(out, reference_price % 10000, 4)
    out.append(44)
    out.append(reference_price_type)
