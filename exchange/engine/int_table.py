"""A hash table with integer keys, which compiled boxes no key and calls nothing in CPython."""

from collections.abc import Iterator
from random import SystemRandom
from struct import Struct
from typing import Final, Generic, TypeVar, final

from librt.vecs import vec
from mypy_extensions import i32, i64

_Value = TypeVar("_Value")

_LEAST_SLOTS: Final = 8
_FEW: Final = 1024
_SCRAMBLE: Final = 0x1E3779B97F4A7C15
_AS_BYTES: Final = Struct("qq").pack  # Unlike that of integers, their hash is secret.


def _random_word() -> i64:
    return SystemRandom().getrandbits(64) - (1 << 63)


@final
class _Secret:
    """Unseeded, so that no client can choose keys that collide. No result depends on it."""

    def __init__(self) -> None:
        self._a, self._b = _random_word(), _random_word()
        self._c, self._d = _random_word(), _random_word()

    def hash(self, key: i64, tail: i64) -> i64:
        """Thorup's pair-multiply-shift, which is universal, and a scramble that breaks up runs.

        Compiled, the products wrap. Only their low 64 bits are used, so uncompiled they need not.
        """
        mixed = (self._a + key) * (self._b + (key >> 32))
        mixed += (self._c + tail) * (self._d + (tail >> 32))
        return (mixed ^ (mixed >> 32 & 0xFFFFFFFF)) * _SCRAMBLE >> 32 & 0x7FFFFFFF


_SECRET: Final = _Secret()

COMPILED: Final = not hasattr(_random_word, "__code__")


@final
class IntTable(Generic[_Value]):
    """A key is two signed 64-bit words, as a token needs. For a number, `tail` is 0.

    Like a dict it keeps its entries in the order put, and its slots point to them. A removed
    entry stays as a gap until the table is next rebuilt. Uncompiled, it is a dict.
    """

    def __init__(self) -> None:
        self.count: i64 = 0
        self._end: i64 = 0  # Of the entries, gaps included.
        # The latest entry found, which is often asked for again.
        self._found: i64 = 0
        self._found_key: i64 = 0
        self._found_tail: i64 = 0
        self._slots = vec[i32]([0] * _LEAST_SLOTS)  # An entry's number, under bits of its hash.
        self._keys = vec[i64]([0] * _LEAST_SLOTS)
        self._values: list[_Value | None] = [None] * (_LEAST_SLOTS // 2)
        if not COMPILED:
            self._dict: dict[bytes, _Value] = {}

    def get(self, key: i64, tail: i64) -> _Value | None:
        if not COMPILED:
            return self._dict.get(_AS_BYTES(key, tail))
        number = self._number(key, tail)
        return self._values[number - 1] if number else None

    def put(self, key: i64, tail: i64, value: _Value) -> bool:
        """Sets a key's value, and says whether the key is new."""
        if not COMPILED:
            self._dict[_AS_BYTES(key, tail)] = value
            before, self.count = self.count, len(self._dict)
            return self.count > before
        mask: i64 = len(self._slots) - 1
        hashed = _SECRET.hash(key, tail)
        slot = self._find(hashed, key, tail)
        number = i64(self._slots[slot]) & mask
        if number and self._values[number - 1] is not None:
            self._values[number - 1] = value
            return False
        end, keys = self._end, self._keys
        keys[2 * end], keys[2 * end + 1] = key, tail
        self._values[end] = value
        self._slots[slot] = i32(hashed & ~mask | end + 1)
        self.count, self._end, self._found = self.count + 1, end + 1, 0
        if 2 * self._end == len(self._slots):
            self._rebuild()
        return True

    def pop(self, key: i64, tail: i64) -> _Value | None:
        if not COMPILED:
            value = self._dict.pop(_AS_BYTES(key, tail), None)
            self.count = len(self._dict)
            return value
        number = self._number(key, tail)
        value = self._values[number - 1] if number else None
        if value is not None:
            self._values[number - 1] = None
            self.count -= 1
            if 32 * (self.count + _LEAST_SLOTS) < len(self._slots):
                self._rebuild()
        return value

    def values(self) -> list[_Value]:
        """Returns them oldest first."""
        if not COMPILED:
            return list(self._dict.values())
        return [value for value in self._values if value is not None]

    def newest(self) -> Iterator[_Value]:
        """Yields the values newest first. The table must not change meanwhile."""
        if not COMPILED:
            yield from reversed(self._dict.values())
            return
        for at in range(int(self._end) - 1, -1, -1):
            if (value := self._values[at]) is not None:
                yield value

    def _number(self, key: i64, tail: i64) -> i64:
        """Returns the number of the key's entry, which may be a gap, or else 0."""
        if key != self._found_key or tail != self._found_tail or not self._found:
            slot = self._find(_SECRET.hash(key, tail), key, tail)
            self._found = i64(self._slots[slot]) & len(self._slots) - 1
            self._found_key, self._found_tail = key, tail
        return self._found

    def _find(self, hashed: i64, key: i64, tail: i64) -> i64:
        """Returns the key's slot, or the empty one where it belongs."""
        mask: i64 = len(self._slots) - 1
        slot = hashed & mask
        while held := i64(self._slots[slot]):
            if held ^ hashed <= mask:  # Else the keys differ, and need not be fetched from memory.
                at = 2 * (held & mask)
                if self._keys[at - 2] == key and self._keys[at - 1] == tail:
                    break
            slot = slot + 1 & mask
        return slot

    def _rebuild(self) -> None:
        """Closes the gaps, and leaves room for at least half as many entries again."""
        size: i64 = _LEAST_SLOTS
        # A small table whose keys come and go, as a book's do, would be rebuilt too often.
        room: i64 = 6 if 4 * self.count < 3 * self._end and self.count < _FEW else 3
        while size < room * (self.count + 1):
            size *= 2
        slots, keys, old_keys = vec[i32]([0] * size), vec[i64]([0] * size), self._keys
        values: list[_Value | None] = [None] * (size // 2)
        at: i64 = 0
        end: i64 = 0
        for value in self._values:
            if value is not None:
                key, tail = old_keys[at], old_keys[at + 1]
                hashed = _SECRET.hash(key, tail)
                slot = hashed & size - 1
                while slots[slot]:
                    slot = slot + 1 & size - 1
                keys[2 * end], keys[2 * end + 1], values[end] = key, tail, value
                end += 1
                slots[slot] = i32(hashed & -size | end)
            at += 2
        self._slots, self._keys, self._values, self._end, self._found = slots, keys, values, end, 0
