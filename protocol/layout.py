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

from protocol.errors import ProtocolError
from protocol.fields import Letter, Text

__all__ = ["Codec", "Layout", "Message", "message"]

_UNFIT = (ConstructError, ValueError, TypeError, AttributeError, OverflowError, struct.error)


class Message:
    """A decoded message. Text is `str` without its padding, and prices are integers."""

    __slots__ = ()
    TYPE: ClassVar[str]
    LAYOUT: ClassVar["Layout"]


M = TypeVar("M", bound=Message)


def is_fixed(field: Any) -> bool:
    return isinstance(field, FormatField | BytesInteger | Letter | Text)


def _conversions(field: Any) -> tuple[Callable[[bytes], Any], Callable[[Any], bytes]]:
    if isinstance(field, BytesInteger):
        return int.from_bytes, lambda number: number.to_bytes(field.length)
    return field._decode, field._encode


class Layout:
    """One message's bytes: its type letter, fixed fields, and perhaps a variable last field."""

    def __init__(self, kind: type[Any], name: str) -> None:
        self.kind = kind
        self.name = name
        self.prefix: bytes = kind.TYPE.encode()
        self.fields: dict[str, Any] = {f.name: f.type.__metadata__[0] for f in fields(kind)}  # type: ignore[union-attr]
        self.fixed = {name: field for name, field in self.fields.items() if is_fixed(field)}
        self.variable = next((name for name in self.fields if name not in self.fixed), None)
        codes = [
            field.fmtstr[1] if isinstance(field, FormatField) else f"{field.sizeof()}s"
            for field in self.fixed.values()
        ]
        self._struct = struct.Struct(">" + "".join(codes))
        self.size = len(self.prefix) + self._struct.size
        self._converted = [
            (index, *_conversions(field))
            for index, field in enumerate(self.fixed.values())
            if not isinstance(field, FormatField)
        ]

    @cached_property
    def construct(self) -> Any:
        """The whole message as a construct Struct."""
        named = [name / field for name, field in self.fields.items()]
        return Struct(Const(self.prefix), *named, Terminated)

    def decode(self, data: bytes) -> Any:
        if len(data) < self.size or (len(data) > self.size and not self.variable):
            least = "at least " if self.variable else ""
            raise ProtocolError(f"{self.name} must be {least}{self.size} bytes, not {len(data)}")
        values = list(self._struct.unpack_from(data, len(self.prefix)))
        for index, decode, _ in self._converted:
            values[index] = decode(values[index])
        if self.variable:
            values.append(self._decode_variable(self.variable, data))
        return self.kind(*values)

    def _decode_variable(self, name: str, data: bytes) -> Any:
        rest = io.BytesIO(data[self.size :])
        try:
            value = self.fields[name].parse_stream(rest)
        except _UNFIT as error:
            cause = "it is cut short" if isinstance(error, ConstructError) else error
            raise ProtocolError(
                f"{self.name} of {len(data)} bytes has bad {name}: {cause}"
            ) from None
        if extra := len(rest.read()):
            raise ProtocolError(f"{self.name} must be {len(data) - extra} bytes, not {len(data)}")
        return value

    def encode(self, message: Message) -> bytes:
        values = [getattr(message, name) for name in self.fixed]
        try:
            for index, _, encode in self._converted:
                values[index] = encode(values[index])
            data = self.prefix + self._struct.pack(*values)
            if self.variable:
                data += self.fields[self.variable].build(getattr(message, self.variable))
        except _UNFIT as error:
            raise ProtocolError(f"{self.name}: {self._find_unfit(message) or error}") from None
        return data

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
    """The messages of one protocol in one direction, told apart by their first byte."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.layouts: dict[bytes, Layout] = {}

    def decode(self, data: bytes) -> M:
        """Reads exactly one message, or raises ProtocolError."""
        layout = self.layouts.get(data[:1]) or self.layouts.get(b"")
        if layout is None:
            what = f"type {chr(data[0])!a}" if data else "of 0 bytes"
            raise ProtocolError(f"{self.name} has no message {what}")
        decoded: M = layout.decode(data)
        return decoded

    def encode(self, message: M) -> bytes:
        """Raises ProtocolError for a value that does not fit: nothing is ever cut short."""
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
        kind.LAYOUT = codec.layouts[letter.encode()] = Layout(kind, f"{codec.name} {kind.__name__}")
        return kind

    return declare
