"""Makes a dataclass with construct field types into a message, and messages into a codec.

construct is about a hundred times slower than `struct`, so the fixed part of each message goes
through a `struct` derived from the layout. Only a variable last field is left to construct.
"""

import io
import struct
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar, dataclass_transform

from construct import BytesInteger, Const, ConstructError, FormatField, Struct, Terminated

from .errors import ProtocolError
from .fields import Column, Letter, Number, Text

__all__ = ["Codec", "Layout", "Message", "message"]

_UNFIT = (ConstructError, ValueError, TypeError, AttributeError, OverflowError, struct.error)


class Message:
    """A decoded message. Text is `str` without its padding, and prices are integers."""

    __slots__ = ()
    TYPE: ClassVar[str]
    LAYOUT: ClassVar["Layout"]


M = TypeVar("M", bound=Message)


def is_fixed(field: Any) -> bool:
    return isinstance(field, FormatField | BytesInteger | Letter | Text | Number | Column)


def _conversions(field: Any) -> tuple[Callable[[bytes], Any], Callable[[Any], bytes]]:
    if isinstance(field, BytesInteger):
        return int.from_bytes, lambda number: number.to_bytes(field.length)
    return field._decode, field._encode


class Layout:
    """One message's bytes: its type letter, fixed fields, and perhaps variable last fields."""

    def __init__(self, kind: type[Any], name: str, type_at: int = 0) -> None:
        self.type_at = type_at  # How many bytes of fields come before the type letter.
        self.kind = kind
        self.name = name
        self.prefix: bytes = kind.TYPE.encode()
        self.fields: dict[str, Any] = {f.name: f.type.__metadata__[0] for f in fields(kind)}  # type: ignore[union-attr]
        self.fixed = {name: field for name, field in self.fields.items() if is_fixed(field)}
        self.tail = [name for name in self.fields if name not in self.fixed]
        self.variable = self.tail[0] if self.tail else None
        codes = [
            field.fmtstr[1] if isinstance(field, FormatField) else f"{field.sizeof()}s"
            for field in self.fixed.values()
        ]
        self.struct = struct.Struct(">" + "".join(codes))  # Of the fixed fields.
        self.size = len(self.prefix) + self.struct.size
        self._converted = [
            (index, *_conversions(field))
            for index, field in enumerate(self.fixed.values())
            if not isinstance(field, FormatField)
        ]

    @cached_property
    def construct(self) -> Any:
        """The whole message as a construct Struct."""
        named = [name / field for name, field in self.fields.items()]
        before = sum(self.offset(name) < self.type_at for name in self.fixed)
        return Struct(*named[:before], Const(self.prefix), *named[before:], Terminated)

    def offset(self, name: str) -> int:
        """Returns where a fixed field starts."""
        earlier = list(self.fixed.values())[: list(self.fixed).index(name)]
        at: int = sum(field.sizeof() for field in earlier)
        return at if at < self.type_at else at + len(self.prefix)

    def decode(self, data: bytes) -> Any:
        if len(data) < self.size or (len(data) > self.size and not self.variable):
            least = "at least " if self.variable else ""
            raise ProtocolError(f"{self.name} must be {least}{self.size} bytes, not {len(data)}")
        if at := self.type_at:
            data = self.prefix + data[:at] + data[at + 1 :]
        values = list(self.struct.unpack_from(data, len(self.prefix)))
        try:
            for index, decode, _ in self._converted:
                values[index] = decode(values[index])
        except ValueError as error:
            raise ProtocolError(f"{self.name} has bad {list(self.fixed)[index]}: {error}") from None
        if self.variable:
            values += self._decode_tail(data)
        return self.kind(*values)

    def _decode_tail(self, data: bytes) -> list[Any]:
        rest, values = io.BytesIO(data[self.size :]), []
        try:
            for name in self.tail:
                values.append(self.fields[name].parse_stream(rest))
        except _UNFIT as error:
            cause = "it is cut short" if isinstance(error, ConstructError) else error
            raise ProtocolError(
                f"{self.name} of {len(data)} bytes has bad {name}: {cause}"
            ) from None
        if extra := len(rest.read()):
            raise ProtocolError(f"{self.name} must be {len(data) - extra} bytes, not {len(data)}")
        return values

    def encode(self, message: Message) -> bytes:
        values = [getattr(message, name) for name in self.fixed]
        try:
            for index, _, encode in self._converted:
                values[index] = encode(values[index])
            data = self.prefix + self.struct.pack(*values)
            if self.variable:
                data += self._encode_tail(message)
        except _UNFIT as error:
            raise ProtocolError(f"{self.name}: {self._find_unfit(message) or error}") from None
        if at := self.type_at:
            data = data[1 : at + 1] + self.prefix + data[at + 1 :]
        return data

    def _encode_tail(self, message: Message) -> bytes:
        parts = [self.fields[name].build(getattr(message, name)) for name in self.tail]
        if parts[-1] and not all(parts):
            raise ValueError(f"{self.tail[-1]} needs the optional fields before it")
        return b"".join(parts)

    def _find_unfit(self, message: Message) -> str | None:
        for name, field in self.fields.items():
            value = getattr(message, name)
            try:
                field.build(value)
            except _UNFIT as error:
                cause = f": {error}" if type(error) is ValueError else ""
                return f"{value!r:.80} does not fit {name}{cause}"
        return None


class Codec(Generic[M]):
    """The messages of one protocol in one direction, told apart by the byte at `type_at`."""

    def __init__(self, name: str, type_at: int = 0) -> None:
        self.name = name
        self.type_at = type_at
        self.layouts: dict[bytes, Layout] = {}

    def decode(self, data: bytes) -> M:
        """Reads exactly one message, or raises ProtocolError."""
        letter = data[self.type_at : self.type_at + 1]
        layout = self.layouts.get(letter) or self.layouts.get(b"")
        if layout is None:
            what = f"type {chr(letter[0])!a}" if letter else f"of {len(data)} bytes"
            raise ProtocolError(f"{self.name} has no message {what}")
        decoded: M = layout.decode(data)
        return decoded

    def encode(self, message: M) -> bytes:
        """Encodes a message. A value that does not fit raises ProtocolError, and is never cut."""
        layout = getattr(message, "LAYOUT", None)
        if layout is None or self.layouts.get(layout.prefix) is not layout:
            raise ProtocolError(f"{self.name} has no message {message!r:.80}")
        return message.LAYOUT.encode(message)


@dataclass_transform()
def message(codec: Codec[Any], letter: str) -> Callable[[type[M]], type[M]]:
    """Declares the message of `codec` whose type is `letter` ("" where there is no type byte)."""

    def declare(plain: type[M]) -> type[M]:
        kind = dataclass(slots=True)(plain)
        kind.TYPE = letter
        layout = Layout(kind, f"{codec.name} {kind.__name__}", codec.type_at)
        kind.LAYOUT = codec.layouts[letter.encode()] = layout
        return kind

    return declare
