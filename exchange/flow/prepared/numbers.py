"""Integers of any size, and text, as bytes. Nearly all of a recording's take four."""

from typing import Final, final

from librt.strings import BytesWriter, read_i32_le, read_i64_le, write_i32_le, write_i64_le
from mypy_extensions import i64

# The two lowest values say that a wider number follows.
_EIGHT_BYTES: Final = -(1 << 31)
_ANY_SIZE: Final = _EIGHT_BYTES + 1


@final
class NumberWriter:
    def __init__(self) -> None:
        self.written = BytesWriter()

    def number(self, value: int) -> None:
        if value > _ANY_SIZE and value < 1 << 31:
            write_i32_le(self.written, value)
        elif value > -(1 << 61) and value < 1 << 61:
            write_i32_le(self.written, _EIGHT_BYTES)
            write_i64_le(self.written, value)
        else:
            write_i32_le(self.written, _ANY_SIZE)
            self._sized(value.to_bytes(value.bit_length() // 8 + 1, "little", signed=True))

    def numbers(self, values: list[int]) -> None:
        for value in values:
            self.number(value)

    def text(self, value: str) -> None:
        self._sized(value.encode("utf-8", "surrogatepass"))

    def _sized(self, data: bytes) -> None:
        self.number(len(data))
        self.written.write(data)


@final
class NumberReader:
    def __init__(self, data: bytes) -> None:
        self.at: i64 = 0
        self.end: i64 = len(data)
        self._data = data

    def number(self) -> int:
        value = read_i32_le(self._data, self.at)
        self.at += 4
        if value > _ANY_SIZE:
            return int(value)
        if value == _ANY_SIZE:
            return int.from_bytes(self._sized(), "little", signed=True)
        self.at += 8
        return read_i64_le(self._data, self.at - 8)

    def text(self) -> str:
        return self._sized().decode("utf-8", "surrogatepass")

    def _sized(self) -> bytes:
        size = self.number()
        self.at += size
        return self._data[self.at - size : self.at]
