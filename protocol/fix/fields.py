"""The fields of one message, read in place. A fault in a tag counts only if the tag is read."""

from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import vec
from mypy_extensions import i32, i64, mypyc_attr

from ..errors import ProtocolError
from . import tags
from .values import parse_time, read_decimal

__all__ = ["FieldError", "Fields", "parse"]

# SessionRejectReason (373). FIX 4.2 has none for a repeated or misplaced tag.
NO_CODE: Final = -1
INVALID_TAG: Final = 0
MISSING: Final = 1
NO_VALUE: Final = 4
OUT_OF_RANGE: Final = 5
BAD_FORMAT: Final = 6
COMP_ID_PROBLEM: Final = 9
SENDING_TIME_PROBLEM: Final = 10
INVALID_MSG_TYPE: Final = 11

_DATA_LENGTHS: Final = {89: 93, 91: 90, 96: 95, 213: 212, 349: 348, 351: 350, 355: 354}
_MAX_TAG: Final = 999_999_999
_MAX_TEXT: Final = 256
_MAX_KEY: Final = 512

# A value's span is one number: its start << 16 | its length << 2 | its flaws. Zero is no value.
_LENGTH: Final = 0x3FFF
_NOT_TEXT: Final = 1  # It is empty, or not printable ASCII.
_REPEATED: Final = 3
_FLAWS: Final = 3

# Each tag that has a name, and is not data, has a slot in an array. Slot 0 stands for none.
_NAMED: Final[list[int]] = [0] + [
    tag for tag in vars(tags).values() if isinstance(tag, int) and tag not in _DATA_LENGTHS
]
_SLOT_OF: Final = {tag: slot for slot, tag in enumerate(_NAMED)}
_SLOTS: Final = bytes([_SLOT_OF.get(tag, 0) for tag in range(max(_NAMED) + 1)])
_NO_SPANS: Final = vec[i32]([0] * len(_NAMED))


# Compiled, its __dict__ would overlay its base's weak references, and crash the collector.
@mypyc_attr(native_class=False)
class FieldError(ProtocolError):
    """A bad field, as a session-level Reject reports it. Its text never quotes the peer."""

    def __init__(self, tag: int, code: int, fault: str) -> None:
        super().__init__(f"tag {tag} {fault}" if tag else fault)
        self.tag = tag
        self.code = code


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Fields:
    """A message's values by tag. Each reader raises FieldError for one not of its kind."""

    def __init__(self, raw: bytes) -> None:
        """Takes fields that each end with their delimiter."""
        self.raw: Final = raw
        self.type = ""
        self._spans: Final = _NO_SPANS[:]
        self._unnamed: dict[int, int] | None = None  # The spans of the tags that have no slot.
        self._fault: tuple[int, int, str] | None = None
        self._values: dict[int, str] | None = None

    def check(self) -> None:
        """Raises FieldError for the first field that could not be told apart."""
        if self._fault is not None:
            raise FieldError(*self._fault)

    # Values as they came, flawed or not.

    def has(self, tag: i64) -> bool:
        return self._span(tag) != 0

    def size(self, tag: i64) -> i64:
        return self._span(tag) >> 2 & _LENGTH

    def holds(self, tag: i64, value: bytes) -> bool:
        span = self._span(tag)
        return span != 0 and self._bytes(span) == value

    def value(self, tag: i64, default: str = "") -> str:
        """A repeated tag gives a character that no byte decodes to."""
        span = self._span(tag)
        if not span:
            return default
        return "\u0100" if span & _FLAWS == _REPEATED else self._text(span)

    @property
    def values(self) -> dict[int, str]:
        """Each `value`, in the message's order."""
        if self._values is None:
            found = [(self._spans[slot], tag) for slot, tag in enumerate(_NAMED)]
            spans = [(int(span), tag) for span, tag in found if span]
            spans += [(span, tag) for tag, span in (self._unnamed or {}).items()]
            self._values = {tag: self.value(tag) for _, tag in sorted(spans)}
        return self._values

    def decimal(self, tag: i64, places: i64) -> int | None:
        """Returns the number of units of 10 ** -places, or None if that is not what it holds."""
        try:
            return self._decimal(self._span(tag), places)
        except ValueError:
            return None

    def key(self, wanted: list[int]) -> bytes:
        """Returns bytes that are equal just if these tags are. Empty if they are flawed or long."""
        out = BytesWriter()
        for tag in wanted:
            span = self._span(tag)
            if span & 0xFFFF == 1 << 2:  # One sound character, as most are.
                out.append(self.raw[span >> 16])
            elif span & _FLAWS:
                return b""
            elif span:
                out.write(self._bytes(span))
            out.append(1)
        return out.getvalue() if len(out) <= _MAX_KEY else b""

    def copy(self, wanted: list[int]) -> bytes:
        """Returns these fields, flaws and all. One too long for `text` is cut, and stays so."""
        out = BytesWriter()
        for tag in wanted:
            if span := self._span(tag):
                field = b"%d=%b\x01" % (tag, self._bytes(span)[: _MAX_TEXT + 1])
                out.write(field * 2 if span & _FLAWS == _REPEATED else field)
        return out.getvalue()

    # Values that are checked.

    def get(self, tag: i64, default: str = "") -> str:
        span = self._sound(tag)
        return self._text(span) if span else default

    def require(self, tag: i64, limit: i64 = _MAX_TEXT) -> i64:
        """Checks that the tag has text of at most `limit` characters, and returns its span."""
        span = self._span(tag)
        if not span or span & _FLAWS or span >> 2 & _LENGTH > limit:
            raise _flaw(tag, span, limit)
        return span

    def text(self, tag: i64, limit: i64 = _MAX_TEXT) -> str:
        return self._text(self.require(tag, limit))

    def encoded(self, tag: i64, limit: i64 = _MAX_TEXT) -> bytes:
        """Reads `text` as bytes."""
        return self._bytes(self.require(tag, limit))

    def letter(self, tag: i64, default: str = "") -> str:
        """Reads one character. Without a default, the tag is required."""
        if default and not self._span(tag):
            return default
        return chr(self.raw[self.require(tag, 1) >> 16])

    def flag(self, tag: i64) -> bool:
        if not self._span(tag):
            return False
        value = self.letter(tag)
        if value != "Y" and value != "N":
            raise FieldError(tag, BAD_FORMAT, "is neither Y nor N")
        return value == "Y"

    def number(self, tag: i64, default: int = -1) -> int:
        """Reads a whole number that is not negative. Without a default, the tag is required."""
        if default >= 0 and not self._span(tag):
            return default
        span = self.require(tag, _MAX_TEXT)
        try:
            number = self._decimal(span, 0)
        except ValueError:
            raise FieldError(tag, BAD_FORMAT, "is not a whole number") from None
        if not 0 <= number < 1 << 31:
            raise FieldError(tag, OUT_OF_RANGE, "is out of range")
        return number

    def price(self, tag: i64) -> int:
        """Reads a price in ten-thousandths, with its sign. Zero if absent."""
        span = self._sound(tag)
        try:
            return self._decimal(span, 4) if span else 0
        except ValueError:
            raise FieldError(tag, BAD_FORMAT, "is not a price with at most 4 decimals") from None

    def time(self, tag: i64) -> int:
        epoch_ns = parse_time(self.text(tag))
        if epoch_ns is None:
            raise FieldError(tag, BAD_FORMAT, "is not a time like 20260105-14:30:00.000")
        return epoch_ns

    # Spans.

    def _span(self, tag: i64) -> i64:
        slot: i64 = _SLOTS[tag] if tag < len(_SLOTS) else 0
        if slot:
            span: int = self._spans[slot]
            return span
        return self._unnamed.get(tag, 0) if self._unnamed is not None else 0

    def _sound(self, tag: i64) -> i64:
        span = self._span(tag)
        if span & _FLAWS:
            raise _flaw(tag, span, 0)
        return span

    def _bytes(self, span: i64) -> bytes:
        start = span >> 16
        return self.raw[start : start + (span >> 2 & _LENGTH)]

    def _text(self, span: i64) -> str:
        if span >> 2 & _LENGTH == 1:
            return chr(self.raw[span >> 16])
        return self._bytes(span).decode("latin-1")

    def _decimal(self, span: i64, places: i64) -> int:
        start = span >> 16
        return read_decimal(self.raw, start, start + (span >> 2 & _LENGTH), places)

    def _find_spans(self) -> None:
        raw, spans = self.raw, self._spans
        size: i64 = len(raw)
        at: i64 = 0
        count: i64 = 0
        while at < size:
            count += 1
            tag: i64 = 0
            byte: i64 = raw[at]
            if byte != 48:  # A tag has no leading zero.
                while 48 <= byte <= 57 and tag <= _MAX_TAG:
                    tag = tag * 10 + byte - 48
                    at += 1
                    byte = raw[at]
            if byte != 61 or not 0 < tag <= _MAX_TAG:
                self._note(0, INVALID_TAG, f"field {count} has no valid tag number")
                at = raw.index(1, at) + 1
                continue
            at += 1
            start = at
            byte = raw[at]
            while 32 <= byte < 127:
                at += 1
                byte = raw[at]
            flaws: i64 = 0
            if byte != 1 or at == start:
                flaws, at = _NOT_TEXT, raw.index(1, at)
            slot: i64 = _SLOTS[tag] if tag < len(_SLOTS) else 0
            if slot and not spans[slot] and (tag != tags.MSG_TYPE or count == 3):
                span: int = start << 16 | at - start << 2 | flaws
                spans[slot] = span
            else:
                at = self._add(tag, slot, start, at, flaws)
            at += 1
        self.type = self.value(tags.MSG_TYPE)

    def _add(self, tag: i64, slot: i64, start: i64, end: i64, flaws: i64) -> i64:
        """Adds a field that may be misplaced, repeated, unnamed or data. Returns its end."""
        earlier = self._span(tag)
        if not earlier and tag == tags.MSG_TYPE:
            self._note(tag, NO_CODE, "is not the third field")
        elif not earlier and tag in _DATA_LENGTHS and self.has(_DATA_LENGTHS[tag]):
            length = self.decimal(_DATA_LENGTHS[tag], 0) or 0
            if not (0 < length < len(self.raw) - start - 7 and self.raw[start + length] == 1):
                self._note(tag, BAD_FORMAT, "is not of its stated length")
            elif start + length != end:  # It holds a delimiter.
                end, flaws = start + length, _NOT_TEXT
        span: int = start << 16 | end - start << 2 | flaws
        if earlier:
            span = earlier >> 16 << 16 | _REPEATED
        if slot:
            self._spans[slot] = span
        elif self._unnamed is None:
            self._unnamed = {tag: span}
        else:
            self._unnamed[tag] = span
        return end

    def _note(self, tag: int, code: int, fault: str) -> None:
        self._fault = self._fault or (tag, code, fault)


def _flaw(tag: i64, span: i64, limit: i64) -> FieldError:
    if not span:
        return FieldError(tag, MISSING, "is required")
    if span & _FLAWS == _REPEATED:
        return FieldError(tag, NO_CODE, "appears more than once")
    if not span >> 2 & _LENGTH:
        return FieldError(tag, NO_VALUE, "has no value")
    if span & _FLAWS:
        return FieldError(tag, BAD_FORMAT, "is not printable ASCII")
    return FieldError(tag, OUT_OF_RANGE, f"has more than {limit} characters")


def parse(message: bytes) -> Fields:
    """Finds the fields of a message that a Framer has passed, or of a `copy`."""
    fields = Fields(message)
    fields._find_spans()
    return fields
