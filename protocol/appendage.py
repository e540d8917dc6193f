"""OUCH 5.0's optional fields: a byte count, then elements of length, tag and value."""

from enum import IntEnum
from typing import Annotated, Any

from construct import (
    Adapter,
    ConstructError,
    GreedyBytes,
    Int8ub,
    Int16ub,
    Int32sb,
    Int32ub,
    Int64ub,
    Prefixed,
)

from .fields import Letter, Tail, Text

__all__ = ["Options", "Tag"]


class Tag(IntEnum):
    """An option's number, with the layout of its value and what leaving it out means."""

    field: Any
    default: int | str

    def __new__(cls, number: int, field: Any = None, default: int | str = 0) -> "Tag":
        tag = int.__new__(cls, number)
        tag._value_, tag.field, tag.default = number, field, default
        return tag

    SECONDARY_ORD_REF_NUM = 1, Int64ub, 0
    FIRM = 2, Text(4), ""
    MIN_QTY = 3, Int32ub, 0
    CUSTOMER_TYPE = 4, Letter(), " "
    MAX_FLOOR = 5, Int32ub, 0
    PRICE_TYPE = 6, Letter(), "L"
    PEG_OFFSET = 7, Int32sb, 0
    DISCRETION_PRICE = 9, Int64ub, 0
    DISCRETION_PRICE_TYPE = 10, Letter(), "L"
    DISCRETION_PEG_OFFSET = 11, Int32sb, 0
    POST_ONLY = 12, Letter(), "N"
    RANDOM_RESERVES = 13, Int32ub, 0
    ROUTE = 14, Text(4), ""
    EXPIRE_TIME = 15, Int32ub, 0
    TRADE_NOW = 16, Letter(), " "
    HANDLE_INST = 17, Letter(), " "
    BBO_WEIGHT_INDICATOR = 18, Letter(), " "
    DISPLAY_QUANTITY = 22, Int32ub, 0
    DISPLAY_PRICE = 23, Int64ub, 0
    GROUP_ID = 24, Int16ub, 0
    SHARES_LOCATED = 25, Letter(), "N"
    LOCATE_BROKER = 26, Text(4), ""
    SIDE = 27, Letter(), " "
    USER_REF_IDX = 28, Int8ub, 0
    AIQ_STRATEGY = 29, Letter(), "*"
    AIQ_GROUP_ID = 30, Text(2), ""


Options = dict[int, int | str | bytes]
"""Values by Tag, in wire order. A tag unknown to us keeps its number and its raw bytes."""

_TAGS = {int(tag): tag for tag in Tag}


class TagValues(Adapter):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(Prefixed(Int16ub, GreedyBytes))

    def _decode(self, raw: bytes, *_: object) -> Options:
        options: Options = {}
        at = 0
        while at < len(raw):
            end = at + 1 + raw[at]
            if not at + 2 <= end <= len(raw):
                raise ValueError(f"the option at byte {at} has the impossible length {raw[at]}")
            number, value, at = raw[at + 1], raw[at + 2 : end], end
            if number in options:
                raise ValueError(f"tag {number} is given twice")
            if (tag := _TAGS.get(number)) is None:
                options[number] = value
            elif len(value) == tag.field.sizeof():
                options[tag] = tag.field.parse(value)
            else:
                raise ValueError(f"{tag.name} must be {tag.field.sizeof()} bytes, not {len(value)}")
        return options

    def _encode(self, options: Options, *_: object) -> bytes:
        return b"".join(_element(number, value) for number, value in options.items())


def _element(number: int, value: int | str | bytes) -> bytes:
    tag = _TAGS.get(number)
    if tag is None and not isinstance(value, bytes):
        raise ValueError(f"the value of the unknown tag {number} must be bytes")
    try:
        raw: bytes = (tag.field if tag else GreedyBytes).build(value)
        return bytes([len(raw) + 1, number]) + raw
    except (ConstructError, ValueError, TypeError, AttributeError):
        raise ValueError(f"{value!r:.40} does not fit {tag.name if tag else number}") from None


Appendage = Annotated[Options, TagValues()]
OptionalAppendage = Annotated[Options | None, Tail(TagValues())]
