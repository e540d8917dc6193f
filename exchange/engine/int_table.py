"""A hash table with integer keys, which compiled boxes no key and calls nothing in CPython."""

from collections.abc import Callable
from random import SystemRandom
from typing import Final, Generic, TypeVar, cast, final

from librt.vecs import vec
from mypy_extensions import i64

_Value = TypeVar("_Value")

_LEAST_SLOTS: Final = 8
_SCRAMBLE: Final = 0x1E3779B97F4A7C15


def _secret() -> i64:
    """Unseeded, so that no client can choose keys that collide. No result depends on it."""
    return SystemRandom().getrandbits(64) - (1 << 63)


_A: Final = _secret()
_B: Final = _secret()
_C: Final = _secret()
_D: Final = _secret()


@final
class IntTable(Generic[_Value]):
    """A key is two signed 64-bit words, as a token needs. For a number, `tail` is 0.

    It probes linearly, is at most half full, and shrinks as it empties.
    """

    def __init__(self) -> None:
        self.count: i64 = 0
        self._mask: i64 = _LEAST_SLOTS - 1
        self._keys = vec[i64]([0] * (2 * _LEAST_SLOTS))
        self._values: list[_Value | None] = [None] * _LEAST_SLOTS

    def get(self, key: i64, tail: i64) -> _Value | None:
        return self._values[self._find(key, tail)]

    def put(self, key: i64, tail: i64, value: _Value) -> bool:
        """Sets a key's value, and says whether the key is new."""
        slot = self._find(key, tail)
        is_new = self._values[slot] is None
        self._values[slot] = value
        if is_new:
            self._keys[2 * slot] = key
            self._keys[2 * slot + 1] = tail
            self.count += 1
            if 2 * self.count > self._mask:
                self._resize(2 * (self._mask + 1))
        return is_new

    def pop(self, key: i64, tail: i64) -> _Value | None:
        hole = self._find(key, tail)
        value = self._values[hole]
        if value is None:
            return None
        mask = self._mask
        slot = hole + 1 & mask
        while self._values[slot] is not None:  # Each that had probed past the hole moves into it.
            key, tail = self._keys[2 * slot], self._keys[2 * slot + 1]
            if slot - _hash(key, tail) & mask >= slot - hole & mask:
                self._keys[2 * hole] = key
                self._keys[2 * hole + 1] = tail
                self._values[hole] = self._values[slot]
                hole = slot
            slot = slot + 1 & mask
        self._values[hole] = None
        self.count -= 1
        if 16 * self.count < mask and mask > 8 * _LEAST_SLOTS:
            self._resize((mask + 1) // 4)
        return value

    def sorted_values(self, rank: Callable[[_Value], int]) -> list[_Value]:
        """The slots' own order differs from run to run, so `rank` must have no ties."""
        return sorted([value for value in self._values if value is not None], key=rank)

    def _find(self, key: i64, tail: i64) -> i64:
        """Returns the key's slot, or the empty one where it belongs."""
        slot = _hash(key, tail) & self._mask
        while self._values[slot] is not None and (
            self._keys[2 * slot] != key or self._keys[2 * slot + 1] != tail
        ):
            slot = slot + 1 & self._mask
        return slot

    def _resize(self, slots: i64) -> None:
        keys, values = self._keys, self._values
        self._mask = slots - 1
        self._keys = vec[i64]([0] * (2 * slots))
        self._values = cast(list[_Value | None], [None] * slots)
        at: i64 = 0
        for value in values:
            if value is not None:
                slot = self._find(keys[at], keys[at + 1])
                self._keys[2 * slot] = keys[at]
                self._keys[2 * slot + 1] = keys[at + 1]
                self._values[slot] = value
            at += 2


def _hash(key: i64, tail: i64) -> i64:
    """Thorup's pair-multiply-shift, which is universal, and a scramble that breaks up runs.

    Compiled, the products wrap. Only their low 64 bits are used, so uncompiled they need not.
    """
    mixed = (_A + key) * (_B + (key >> 32)) + (_C + tail) * (_D + (tail >> 32))
    return (mixed ^ (mixed >> 32 & 0xFFFFFFFF)) * _SCRAMBLE >> 32
