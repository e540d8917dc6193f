"""The records found in the input, before and after their protocol is known."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from bellcross.protocol.layout import Message

Direction = Literal["inbound", "outbound", "either"]


class Place(NamedTuple):
    """A captured packet's time and addresses. All are empty for other input."""

    time_us: int | None = None
    source: str = ""
    destination: str = ""


class Undecoded(NamedTuple):
    """An application message, as a transport carried it."""

    data: bytes
    direction: Direction


class Decoded(NamedTuple):
    protocol: str
    message: Message


class Fix(NamedTuple):
    data: bytes


class Fault(NamedTuple):
    cause: str
    data: bytes = b""


Body = Undecoded | Decoded | Fix | Fault


@dataclass(slots=True)
class Record:
    place: Place
    body: Body
    sequence: int | None = None
