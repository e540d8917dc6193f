"""The records of the exchange's order event log. A journal stores them, so they cannot change."""

from .fields import I64, U8, U16, U32, U64
from .layout import Codec, Message, message


@message(Codec("Event log"), "")
class Head(Message):
    """What every record begins with."""

    first: U32  # The number of its order's first record.
    kind: U8
    holder: U32
    match: U64
    previous: U32
    time_ns: U64
    shares: U32
    price: U32
    open: U32
    shown: U32
    code: U16
    waits_for: U8
    reference: U64
    side: U8
    bbo_weight: U8


@message(Codec("Event log"), "")
class Entry(Message):
    """Follows the head of an acceptance or a rejection. Then come the firm, symbol and label."""

    receipt: U32
    limit: U32
    side: U8
    type: U8
    time_in_force: U8
    symbol_size: U8
    seconds: U32
    capacity: U8
    marks: U8
    firm_size: U8


@message(Codec("Event log"), "")
class Fill(Message):
    """Follows the head of an execution. Then comes the venue."""

    receipt: U32
    fee: I64
