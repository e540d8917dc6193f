"""A FIX message, as the order client sends and shows it."""

from dataclasses import dataclass
from time import time_ns
from typing import Any, ClassVar, cast

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.values import format_decimal, format_time
from bellcross.protocol.layout import Layout, Message

Tags = dict[int, Any]

SIDES = {"buy": "1", "sell": "2", "short": "5", "short-exempt": "6"}
_MAX_VALUE = 32


class _Encoder:
    def encode(self, message: "FixMessage") -> bytes:
        fields = [f"{tag}={value}\x01" for tag, value in message.tags.items()]
        return f"{message.type}\x01{''.join(fields)}".encode()


@dataclass(slots=True)
class FixMessage(Message):
    """A FIX message: its MsgType, and its fields by tag. It is the `raw` of a FIX report."""

    type: str
    tags: dict[int, str]
    LAYOUT: ClassVar[Layout] = cast(Layout, _Encoder())


# The client's errors name a request by its class.
_REQUESTS: dict[str, type[FixMessage]] = {
    kind: type(name, (FixMessage,), {})
    for kind, name in [
        (tags.NEW_ORDER, "NewOrder"),
        (tags.CANCEL, "Cancel"),
        (tags.REPLACE, "CancelReplace"),
        (tags.PURGE_REQUEST, "PurgeRequest"),
        (tags.MASS_CANCEL_REQUEST, "PurgeRequest"),
    ]
}


def build(kind: str, fields: Tags) -> FixMessage:
    """Builds a request of MsgType `kind`, without the tags whose value is None."""
    given = {tag: str(value) for tag, value in fields.items() if value is not None}
    for tag, value in given.items():
        if not 0 < len(value) <= _MAX_VALUE:
            raise ValueError(f"tag {tag} takes 1 to {_MAX_VALUE} characters, not {value!r}")
        if isinstance(fields[tag], int) and fields[tag] >= 1 << 31:
            raise ValueError(f"{value} is too large for tag {tag}")
    given.setdefault(tags.TRANSACT_TIME, format_time(time_ns()))
    return _REQUESTS.get(kind, FixMessage)(kind, given)


def decimal(price: int | None) -> str | None:
    return None if price is None else format_decimal(price)
