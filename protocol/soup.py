"""SoupBinTCP packets. On the wire, each comes after a two-byte count of its bytes."""

from typing import Annotated

from .errors import ProtocolError
from .fields import Char, Payload, Tail, Text, Text6, Text10, Text20
from .layout import Codec, Message, message

inbound = Codec[Message]("SoupBinTCP inbound")
outbound = Codec[Message]("SoupBinTCP outbound")


@message(inbound, "L")
class LoginRequest(Message):
    """A login. Numbers are text, as clients pad them on either side. 4.1 adds a timeout in ms."""

    username: Text6
    password: Text10
    requested_session: Text10
    requested_sequence_number: Text20
    heartbeat_timeout: Annotated[str | None, Tail(Text(5))] = None


@message(inbound, "U")
class UnsequencedData(Message):
    payload: Payload


@message(inbound, "R")
class ClientHeartbeat(Message):
    pass


@message(inbound, "O")
class LogoutRequest(Message):
    pass


@message(inbound, "+")
class ClientDebug(Message):
    text: Payload


@message(outbound, "A")
class LoginAccepted(Message):
    """The answer to a good login. Both fields are padded on the left."""

    session: Text10
    sequence_number: Text20


@message(outbound, "J")
class LoginRejected(Message):
    reject_code: Char


@message(outbound, "S")
class SequencedData(Message):
    payload: Payload


@message(outbound, "H")
class ServerHeartbeat(Message):
    pass


@message(outbound, "Z")
class EndOfSession(Message):
    pass


@message(outbound, "+")
class ServerDebug(Message):
    text: Payload


def frame(packet: Message) -> bytes:
    """Encodes a packet of either direction, with its length in front."""
    return with_length(packet.LAYOUT.encode(packet))


def with_length(data: bytes) -> bytes:
    if len(data) > 0xFFFF:
        raise ProtocolError(f"a SoupBinTCP packet holds at most 65,535 bytes, not {len(data):,}")
    return len(data).to_bytes(2) + data


def unpadded(text: str) -> str:
    """Strips padding. Real clients pad on the left, on the right, and with NULs."""
    return text.strip(" \0")


def number(text: str, name: str) -> int:
    """Parses a numeric field in any padding. Blank is 0."""
    digits = unpadded(text) or "0"
    if not (digits.isascii() and digits.isdigit()):
        raise ProtocolError(f"the SoupBinTCP {name} {digits!a} is not a number")
    return int(digits)
