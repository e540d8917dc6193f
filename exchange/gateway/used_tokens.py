"""The names that an account has given its orders today. None may be used twice."""

from bisect import bisect_left
from typing import final


def _length(token: bytes) -> int:
    """Without its padding."""
    length = len(token)
    while length and token[length - 1] == 32:
        length -= 1
    return length


@final
class UsedTokens:
    """Most clients count upwards, and their tokens take only their own bytes, and no search."""

    def __init__(self) -> None:
        self._rising = bytearray()  # Each token that was the highest when it came. One width.
        self._highest = b""
        self._highest_length = -1
        self._others: dict[bytes, None] = {}  # Unlike a set, the collector never walks it.

    def has(self, token: bytes) -> bool:
        length = _length(token)
        if self._is_highest(token, length):
            return False
        return token in self._others or self._rose(token, length)

    def add(self, token: bytes) -> None:
        length = _length(token)
        if self._is_highest(token, length):
            self._highest, self._highest_length = token, length
            self._rising += token
        else:
            self._others[token] = None

    def _is_highest(self, token: bytes, length: int) -> bool:
        """The longer is the higher, so that 10 comes after 9."""
        if length != self._highest_length:
            return length > self._highest_length
        return token > self._highest

    def _rose(self, token: bytes, length: int) -> bool:
        count = len(self._rising) // len(token)
        place = bisect_left(range(count), (length, token), key=self._rank)
        return self._rank(place)[1] == token

    def _rank(self, place: int) -> tuple[int, bytes]:
        width = len(self._highest)
        token = bytes(self._rising[place * width : (place + 1) * width])
        return _length(token), token
