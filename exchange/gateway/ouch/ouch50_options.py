"""Which OUCH 5.0 options each message may carry, and which its reply repeats."""

from typing import Final, final

from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import ouch50 as wire

from ..refusal import invalid

_NEVER_IN_ORDERS: Final = frozenset(
    [Tag.SECONDARY_ORD_REF_NUM, Tag.BBO_WEIGHT_INDICATOR, Tag.DISPLAY_QUANTITY, Tag.DISPLAY_PRICE]
)
IN_REPLACE: Final = frozenset(Tag) - _NEVER_IN_ORDERS
IN_ENTER: Final = IN_REPLACE - {Tag.SIDE}
IN_ACCEPTED: Final = IN_ENTER - {Tag.LOCATE_BROKER}
IN_REPLACED: Final = frozenset(
    [
        Tag.FIRM, Tag.MIN_QTY, Tag.MAX_FLOOR, Tag.PRICE_TYPE, Tag.POST_ONLY, Tag.EXPIRE_TIME,
        Tag.TRADE_NOW, Tag.HANDLE_INST, Tag.USER_REF_IDX, Tag.AIQ_STRATEGY, Tag.AIQ_GROUP_ID,
    ]
)  # fmt: skip
IN_ANY: Final = frozenset([Tag.USER_REF_IDX])
IN_MODIFY: Final = IN_ANY | {Tag.SHARES_LOCATED, Tag.LOCATE_BROKER}
IN_MASS_CANCEL: Final = IN_ANY | {Tag.GROUP_ID, Tag.SIDE}

_DEFAULTS: Final = frozenset(
    bytes([tag.field.sizeof() + 1, tag]) + tag.field.build(tag.default) for tag in Tag
)
_CHANNEL_PREFIX: Final = bytes([2, Tag.USER_REF_IDX])


@final
class Appendage:
    """A message's options. Raises Refusal if they are malformed, or not `allowed`."""

    def __init__(self, data: bytes, allowed: frozenset[Tag]) -> None:
        try:
            self.options = wire.Options(data)
        except ProtocolError as error:
            raise invalid(f"bad appendage: {error}") from None
        self._set = [element for element in _elements(data) if element not in _DEFAULTS]
        if any(element[1] not in allowed for element in self._set):
            raise invalid("its appendage has an option that this message does not take")

    def echo(self, tags: frozenset[Tag]) -> bytes:
        """Returns the options that a reply repeats. As at Nasdaq, defaults are left out."""
        return b"".join([element for element in self._set if element[1] in tags])


def _elements(data: bytes) -> list[bytes]:
    elements, at = [], 0
    while at < len(data):
        end = at + 1 + data[at]
        elements.append(data[at:end])
        at = end
    return elements


def channel_of(data: bytes) -> int:
    """Returns the UserRefIdx, even from a bad appendage, so that the reject can name it."""
    at = 0
    while at + 2 < len(data):
        if data[at] == 2 and data[at + 1] == wire.TAG_USER_REF_IDX:
            return data[at + 2]
        at += 1 + data[at]
    return 0


def tail_of(channel: int) -> bytes:
    return _CHANNEL_PREFIX + bytes([channel]) if channel else b""


def tail_size(tail: bytes) -> int:
    """Returns an appendage's size on the wire. An empty one leaves off even its length."""
    return 2 + len(tail) if len(tail) else 0
