"""The names that an account has given its orders today. None may be used twice."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from bellcross.protocol.words import Token

from ..engine.int_table import IntTable

_SPACES: Final = 0x2020202020202020


def _padding(first: i64, second: i64) -> i64:
    """Counts the spaces that end a token, or nearly: any count will do that orders them all."""
    count: i64 = 0
    word = second ^ _SPACES
    if not word & 0xFFFFFFFFFFFF:
        count, word = 6, first ^ _SPACES
    if not word & 0xFFFFFFFF:
        count, word = count + 4, word >> 32
    if not word & 0xFFFF:
        count, word = count + 2, word >> 16
    if not word & 0xFF:
        count += 1
    return count


@final
class UsedTokens:
    """A set of tokens. Those that count upwards, as most do, take only their own two words.

    The less padded of two is the higher, so that 10 comes after 9.
    """

    def __init__(self) -> None:
        self._rising = vec[i64]()  # Each token that was the highest when it came.
        self._least_padding: i64 = 15
        self._others: IntTable[bool] = IntTable()

    def has(self, token: Token) -> bool:
        first, second = token
        return self._others.get(first, second) is not None or self._rose(first, second)

    def add(self, token: Token) -> bool:
        """Adds a token, and says whether it is new."""
        first, second = token
        padding, rising = _padding(first, second), self._rising
        if padding < self._least_padding or (
            padding == self._least_padding
            and (first > rising[-2] or (first == rising[-2] and second > rising[-1]))
        ):
            self._least_padding = padding
            self._rising = append(append(rising, first), second)
            return True
        return not self._rose(first, second) and self._others.put(first, second, True)

    def _rose(self, first: i64, second: i64) -> bool:
        padding, rising = _padding(first, second), self._rising
        low: i64 = 0
        high: i64 = len(rising) >> 1
        while low < high:
            middle = (low + high) >> 1
            its_first, its_second = rising[2 * middle], rising[2 * middle + 1]
            if first == its_first and second == its_second:
                return True
            its_padding = _padding(its_first, its_second)
            if padding != its_padding:
                lower = padding > its_padding
            else:
                lower = first < its_first if first != its_first else second < its_second
            if lower:
                high = middle
            else:
                low = middle + 1
        return False
