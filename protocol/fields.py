"""Field types: each is a Python type annotated with the construct that lays it out.

Text is Latin-1, so that whatever bytes a peer sends decode and encode back unchanged.
"""

import re
from operator import index
from typing import Annotated, Any

from construct import (
    Adapter,
    Bytes,
    BytesInteger,
    GreedyBytes,
    Int8ub,
    Int16ub,
    Int32ub,
    Int64sb,
    Int64ub,
    Subconstruct,
)


class Text(Adapter):  # type: ignore[misc]
    """Left-justified text. The spaces that fill the field are not part of the value."""

    def __init__(self, size: int) -> None:
        super().__init__(Bytes(size))
        self.size = size

    def _decode(self, raw: bytes, *_: object) -> str:
        return raw.rstrip(b" ").decode("latin-1")

    def _encode(self, text: str, *_: object) -> bytes:
        if len(text) > self.size:
            raise ValueError(f"it is longer than {self.size} characters")
        return text.encode("latin-1").ljust(self.size)


class Letter(Adapter):  # type: ignore[misc]
    """A code of exactly one character, which may be a space."""

    def __init__(self) -> None:
        super().__init__(Bytes(1))

    def _decode(self, raw: bytes, *_: object) -> str:
        return raw.decode("latin-1")

    def _encode(self, letter: str, *_: object) -> bytes:
        if len(letter) != 1:
            raise ValueError("it must be one character")
        return letter.encode("latin-1")


class Number(Adapter):  # type: ignore[misc]
    """ASCII digits, right-justified. With `decimals`, a point stands before that many of them.

    The value is an integer of the smallest unit. Spaces may stand for the leading zeros.
    """

    def __init__(self, size: int, fill: str = "0", decimals: int = 0) -> None:
        super().__init__(Bytes(size))
        self.size = size
        self.fill = fill
        self.decimals = decimals
        self.limit = 10 ** (size - bool(decimals))
        fraction = rf"\.[0-9]{{{decimals}}}" if decimals else ""
        self._form = re.compile(f" *[0-9]*{fraction}| *0?".encode())

    def _decode(self, raw: bytes, *_: object) -> int:
        if not self._form.fullmatch(raw):
            raise ValueError(f"{raw.decode('latin-1')!a} is not a number")
        return int(raw.replace(b".", b"").strip() or b"0")

    def _encode(self, number: int, *_: object) -> bytes:
        if not 0 <= index(number) < self.limit:
            raise ValueError(f"it must be from 0 to {self.limit - 1}")
        digits = f"{number:0{self.decimals + 1}d}"
        if self.decimals:
            digits = f"{digits[: -self.decimals]}.{digits[-self.decimals :]}"
        return digits.rjust(self.size, self.fill).encode()


class Column(Adapter):  # type: ignore[misc]
    """A field of a comma-separated line, with the comma after it."""

    def __init__(self, field: Text | Letter | Number) -> None:
        super().__init__(Bytes(field.sizeof() + 1))
        self.field = field

    def _decode(self, raw: bytes, *_: object) -> str | int:
        if not raw.endswith(b","):
            raise ValueError("no comma follows it")
        return self.field._decode(raw[:-1])

    def _encode(self, value: Any, *_: object) -> bytes:
        return self.field._encode(value) + b","


class Tail(Subconstruct):  # type: ignore[misc]
    """A last field that may be left off. Unlike construct's Optional, it hides no error."""

    def _parse(self, stream: Any, context: Any, path: str) -> Any:
        if not stream.read(1):
            return None
        stream.seek(-1, 1)
        return super()._parse(stream, context, path)

    def _build(self, value: Any, stream: Any, context: Any, path: str) -> Any:
        return None if value is None else super()._build(value, stream, context, path)


U8 = Annotated[int, Int8ub]
U16 = Annotated[int, Int16ub]
U32 = Annotated[int, Int32ub]
U48 = Annotated[int, BytesInteger(6)]
U64 = Annotated[int, Int64ub]
I64 = Annotated[int, Int64sb]
Char = Annotated[str, Letter()]
OptionalChar = Annotated[str | None, Tail(Letter())]
Text2 = Annotated[str, Text(2)]
Text3 = Annotated[str, Text(3)]
Text4 = Annotated[str, Text(4)]
Text5 = Annotated[str, Text(5)]
Text6 = Annotated[str, Text(6)]
Text8 = Annotated[str, Text(8)]
Text10 = Annotated[str, Text(10)]
Text13 = Annotated[str, Text(13)]
Text14 = Annotated[str, Text(14)]
Text16 = Annotated[str, Text(16)]
Text20 = Annotated[str, Text(20)]
Payload = Annotated[bytes, GreedyBytes]
