"""MoldUDP64 packets. Sequence numbers count messages, from 1."""

from collections.abc import Iterable, Iterator

from .errors import ProtocolError
from .fields import U16, U64, Payload, Text10
from .layout import Codec, Message, message

HEARTBEAT = 0
END_OF_SESSION = 0xFFFF
MAX_COUNT = 0xFFFE
MAX_BLOCK_BYTES = 1400  # With the headers, this fits an Ethernet frame.

downstream = Codec["Packet"]("MoldUDP64")
upstream = Codec["Request"]("MoldUDP64")


@message(downstream, "")
class Packet(Message):
    """A downstream packet. A HEARTBEAT or END_OF_SESSION bears the next sequence number."""

    session: Text10
    sequence_number: U64
    message_count: U16
    blocks: Payload = b""

    def messages(self) -> list[bytes]:
        """Splits the blocks. Raises ProtocolError unless they are as many as the count says."""
        count = 0 if self.message_count == END_OF_SESSION else self.message_count
        blocks, at, found = self.blocks, 0, []
        while at < len(blocks):
            start = at + 2
            at = start + int.from_bytes(blocks[at:start])
            found.append(blocks[start:at])
        if at != len(blocks):
            raise ProtocolError(f"MoldUDP64 packet {self.sequence_number} ends inside a message")
        if len(found) != count:
            raise ProtocolError(
                f"MoldUDP64 packet {self.sequence_number} holds {len(found)} messages, not {count}"
            )
        return found


@message(upstream, "")
class Request(Message):
    session: Text10
    sequence_number: U64
    message_count: U16


def packets(
    session: str, sequence: int, messages: Iterable[bytes], limit: int = MAX_BLOCK_BYTES
) -> Iterator[bytes]:
    """Packs `messages`, numbered from `sequence`, into datagrams of `limit` block bytes."""
    blocks, count = bytearray(), 0
    for data in messages:
        if 2 + len(data) > limit:
            raise ProtocolError(f"a message of {len(data)} bytes does not fit a MoldUDP64 packet")
        if len(blocks) + 2 + len(data) > limit:
            yield downstream.encode(Packet(session, sequence, count, bytes(blocks)))
            blocks, sequence, count = bytearray(), sequence + count, 0
        blocks += len(data).to_bytes(2) + data
        count += 1
    if count:
        yield downstream.encode(Packet(session, sequence, count, bytes(blocks)))
