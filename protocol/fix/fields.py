"""The fields of one message. A fault in a tag counts only if the tag is read."""

from typing import Final, final

from mypy_extensions import mypyc_attr

from ..errors import ProtocolError
from . import tags
from .values import is_text, parse_decimal, parse_time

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

_REPEATED: Final = "\u0100"  # No byte decodes to it.
_DATA_LENGTHS: Final = {89: 93, 91: 90, 96: 95, 213: 212, 349: 348, 351: 350, 355: 354}
_MAX_TAG: Final = 999_999_999
_SMALL_BYTES: Final = 256
_MAX_TEXT: Final = 256


# Compiled, its __dict__ would overlay its base's weak references, and crash the collector.
@mypyc_attr(native_class=False)
class FieldError(ProtocolError):
    """A bad field, as a session-level Reject reports it. Its text never quotes the peer."""

    def __init__(self, tag: int, code: int, fault: str) -> None:
        super().__init__(f"tag {tag} {fault}" if tag else fault)
        self.tag = tag
        self.code = code


@final
class Fields:
    """A message's values by tag. Each reader raises FieldError for one not of its kind."""

    def __init__(self, values: dict[int, str]) -> None:
        self.values = values
        self.type = values.get(tags.MSG_TYPE, "")
        self.fault: FieldError | None = None  # The first field that could not be told apart.
        self.raw = b""  # The message, if it was parsed from one.

    def only(self, wanted: frozenset[int]) -> "Fields":
        """Returns a small form to keep. A value too long for `text` is cut, and stays too long."""
        if 0 < len(self.raw) <= _SMALL_BYTES:  # A copy would cost more time than it saves memory.
            return self
        values: dict[int, str] = {}
        for tag, value in self.values.items():
            if tag in wanted:
                values[tag] = value if len(value) <= _MAX_TEXT else value[: _MAX_TEXT + 1]
        return Fields(values)

    def get(self, tag: int, default: str = "") -> str:
        value = self.values.get(tag)
        if value is None:
            return default
        if not value:
            raise FieldError(tag, NO_VALUE, "has no value")
        if not is_text(value):
            if value == _REPEATED:
                raise FieldError(tag, NO_CODE, "appears more than once")
            raise FieldError(tag, BAD_FORMAT, "is not printable ASCII")
        return value

    def text(self, tag: int, limit: int = _MAX_TEXT) -> str:
        value = self.get(tag)
        if not value:
            raise FieldError(tag, MISSING, "is required")
        if len(value) > limit:
            raise FieldError(tag, OUT_OF_RANGE, f"has more than {limit} characters")
        return value

    def letter(self, tag: int, default: str = "") -> str:
        """Reads one character. Without a default, the tag is required."""
        return self.text(tag, 1) if tag in self.values or not default else default

    def flag(self, tag: int) -> bool:
        value = self.letter(tag, "N")
        if value != "Y" and value != "N":
            raise FieldError(tag, BAD_FORMAT, "is neither Y nor N")
        return value == "Y"

    def number(self, tag: int, default: int = -1) -> int:
        """Reads a whole number that is not negative. Without a default, the tag is required."""
        if default >= 0 and tag not in self.values:
            return default
        number = parse_decimal(self.text(tag), 0)
        if number is None:
            raise FieldError(tag, BAD_FORMAT, "is not a whole number")
        if not 0 <= number < 1 << 31:
            raise FieldError(tag, OUT_OF_RANGE, "is out of range")
        return number

    def price(self, tag: int) -> int:
        """Reads a price in ten-thousandths, with its sign. Zero if absent."""
        price = parse_decimal(self.get(tag, "0"), 4)
        if price is None:
            raise FieldError(tag, BAD_FORMAT, "is not a price with at most 4 decimals")
        return price

    def time(self, tag: int) -> int:
        epoch_ns = parse_time(self.text(tag))
        if epoch_ns is None:
            raise FieldError(tag, BAD_FORMAT, "is not a time like 20260105-14:30:00.000")
        return epoch_ns


def parse(message: bytes) -> Fields:
    """Splits a message that a Framer has passed into its fields."""
    text, at, count = message.decode("latin-1"), 0, 0
    values: dict[int, str] = {}
    fault: FieldError | None = None
    while at < len(text):
        tag, start = 0, at
        while tag <= _MAX_TAG and 0 <= (digit := ord(text[at]) - ord("0")) <= 9:
            tag, at = tag * 10 + digit, at + 1
        end = text.find("\x01", at)
        count += 1
        if ord(text[at]) != ord("=") or not 0 < tag <= _MAX_TAG or ord(text[start]) == ord("0"):
            fault = fault or FieldError(0, INVALID_TAG, f"field {count} has no valid tag number")
        elif tag in values:
            values[tag] = _REPEATED
        else:
            if tag >= 89 and tag in _DATA_LENGTHS and _DATA_LENGTHS[tag] in values:
                length = parse_decimal(values[_DATA_LENGTHS[tag]], 0) or 0
                if 0 < length < len(text) - at - 8 and text[at + 1 + length] == "\x01":
                    end = at + 1 + length
                else:
                    fault = fault or FieldError(tag, BAD_FORMAT, "is not of its stated length")
            elif tag == tags.MSG_TYPE and count != 3:
                fault = fault or FieldError(tag, NO_CODE, "is not the third field")
            values[tag] = text[at + 1 : end]
        at = end + 1
    fields = Fields(values)
    fields.fault, fields.raw = fault, message
    return fields
