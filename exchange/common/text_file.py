"""Reads a text file in any common encoding, and with any line ending."""

import codecs
from pathlib import Path

from .errors import InputError

MAX_BYTES = 16 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Word processors and web pages leave these behind; DOS ends a file with Ctrl-Z.
INVISIBLE = str.maketrans({"\ufeff": "", "\u200b": "", "\x1a": "", "\xa0": " ", "\u202f": " "})


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return decode_text(data, str(path))


def decode_text(data: bytes, name: str) -> str:
    """Returns the text, with every line ending in a plain line feed."""
    if len(data) > MAX_BYTES:
        raise InputError(f"{name}: larger than the limit of {MAX_BYTES >> 20} MiB")
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name}: not valid {encoding} at byte {error.start}") from None
        # Every keyword is ASCII, so a legacy code page can only change comments and names.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{name}: not a text file")
    return text.translate(INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def printable(text: str) -> str:
    """Escapes a user's text for a terminal or a log line."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
