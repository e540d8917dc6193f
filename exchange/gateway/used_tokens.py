"""The names that an account has given its orders today. None may be used twice."""

from typing import final

from librt.strings import BytesWriter
from mypy_extensions import i64


def _length(token: bytes) -> i64:
    """Returns a token's length without its padding."""
    length: i64 = len(token)
    while length and token[length - 1] == 32:
        length -= 1
    return length


@final
class UsedTokens:
    """A set of tokens. Those that count upwards, as most do, take only their own bytes."""

    def __init__(self) -> None:
        # Each token that was the highest when it came, after its length. All have one width.
        self._rising = BytesWriter()
        self._highest = b""
        self._highest_length: i64 = -1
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
            self._rising.append(int(length))
            self._rising.write(token)
        else:
            self._others[token] = None

    def _is_highest(self, token: bytes, length: i64) -> bool:
        """Says whether a token is above all so far. The longer is higher, so 10 comes after 9."""
        if length != self._highest_length:
            return length > self._highest_length
        return token > self._highest

    def _rose(self, token: bytes, length: i64) -> bool:
        """Searches the rising tokens. It makes no object, as some clients need it every order."""
        rising = self._rising
        width: i64 = len(token) + 1
        low: i64 = 0
        high: i64 = len(rising) // width
        while low < high:
            middle = (low + high) >> 1
            start = middle * width
            difference = length - i64(rising[start])
            at: i64 = 0
            while not difference and at < length:
                difference = i64(token[at]) - i64(rising[start + 1 + at])
                at += 1
            if not difference:
                return True
            if difference < 0:
                high = middle
            else:
                low = middle + 1
        return False
