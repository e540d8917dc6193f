"""Field types: each is a Python type annotated with the construct that lays it out.

Text is Latin-1, so that whatever bytes a peer sends decode and encode back unchanged.
"""

from typing import Annotated, Any

from construct import (
    Adapter,
    Bytes,
    BytesInteger,
    GreedyBytes,
    Int16ub,
    Int32ub,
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


class Tail(Subconstruct):  # type: ignore[misc]
    """A last field that may be left off. Unlike construct's Optional, it hides no error."""

    def _parse(self, stream: Any, context: Any, path: str) -> Any:
        if not stream.read(1):
            return None
        stream.seek(-1, 1)
        return super()._parse(stream, context, path)

    def _build(self, value: Any, stream: Any, context: Any, path: str) -> Any:
        return None if value is None else super()._build(value, stream, context, path)


U16 = Annotated[int, Int16ub]
U32 = Annotated[int, Int32ub]
U48 = Annotated[int, BytesInteger(6)]
U64 = Annotated[int, Int64ub]
Char = Annotated[str, Letter()]
OptionalChar = Annotated[str | None, Tail(Letter())]
Text2 = Annotated[str, Text(2)]
Text4 = Annotated[str, Text(4)]
Text6 = Annotated[str, Text(6)]
Text8 = Annotated[str, Text(8)]
Text10 = Annotated[str, Text(10)]
Text14 = Annotated[str, Text(14)]
Text20 = Annotated[str, Text(20)]
Payload = Annotated[bytes, GreedyBytes]
