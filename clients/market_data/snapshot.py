"""Fetches the book from a GLIMPSE server."""

from bellcross.protocol import glimpse

from ..errors import Disconnected
from ..transport.soup_link import SoupLink

_END = glimpse.EndOfSnapshot.LAYOUT


async def fetch(link: SoupLink) -> tuple[list[bytes], int]:
    """Returns the snapshot's ITCH messages, and the number of the first live one after them."""
    snapshot: list[bytes] = []
    try:
        await link.open(1)
        while messages := await link.read():
            for data in messages:
                if data.startswith(_END.prefix):
                    return snapshot, _END.decode(data).sequence_number
                snapshot.append(data)
    finally:
        await link.close()
    raise Disconnected(f"{link.address} ended its session before End of Snapshot")
