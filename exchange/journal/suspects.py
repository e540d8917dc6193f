"""Clients' messages that were in hand at an internal error, and that they may send again."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.framing import end_of

from .format import FIX_START

_MOST_FAILURES = 3  # As sent; with new orders rejected; and so again, once all are cancelled.


class Suspects:
    def __init__(self) -> None:
        self.accounts: dict[bytes, Counter[object]] = {}  # How often each message has failed.

    def add(self, account: bytes, packets: bytes) -> None:
        keys = {key for key, _ in _messages(packets) if key}
        self.accounts.setdefault(account, Counter()).update(keys)

    def split(self, account: bytes, packets: bytes) -> Iterator[tuple[bool, bytes]]:
        """Yields runs of suspect or other messages. Raises ProtocolError at a hopeless one."""
        failures = self.accounts.get(account)
        if not (failures and packets):
            yield False, packets
            return
        for count, run in groupby(_messages(packets), lambda message: failures[message[0]]):
            if count >= _MOST_FAILURES:
                raise ProtocolError(f"this message has stopped the market {count} times")
            yield count > 0, b"".join(data for _, data in run)


def _messages(packets: bytes) -> Iterator[tuple[object, bytes]]:
    """Yields each message, with a key that stays the same when it is resent with a new header."""
    at, is_fix = 0, packets.startswith(FIX_START)
    while at < len(packets):
        end = end_of(packets, at) if is_fix else at + 2 + int.from_bytes(packets[at : at + 2])
        data, at = packets[at:end], end
        if is_fix:
            values = parse(data).values
            name = values.get(tags.CL_ORD_ID) or values.get(tags.ORIG_CL_ORD_ID)
            yield name and (values.get(tags.MSG_TYPE), name), data
        else:
            yield data, data
