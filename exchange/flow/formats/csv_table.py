"""Streams the rows of a CSV file as Windows and spreadsheets really save it."""

import csv
import re
from collections.abc import Iterator
from io import BufferedReader, TextIOWrapper
from itertools import chain, islice

from ...common.text_file import INVISIBLE, encoding_of
from ..recording import Unreadable

_LONGEST_LINE = 1 << 16
_TOP_LINES = 20  # Titles and the header must be among these.
_DELIMITERS = ",;\t|"
_DECIMAL = re.compile(r"\$?([0-9]{1,20})(?:[.,]([0-9]*))?")
_NOT_A_NAME = re.compile("[^a-z0-9]")


class Table:
    """Iterates over the rows that are not empty. `top` has the first few, for recognising it."""

    def __init__(self, file: BufferedReader) -> None:
        self.line = 0  # Of the latest row.
        self._unfinished = False
        self._text = TextIOWrapper(file, encoding_of(file.peek(4)), errors="replace")
        self._lines = self._read_lines()
        self._top = list(islice(self._lines, _TOP_LINES))
        self._delimiter = max(_DELIMITERS, key="".join(self._top).count)
        self.top = [row for line in self._top if any(row := self._cells(line))]

    def __iter__(self) -> Iterator[list[str]]:
        for line in chain(self._top, self._lines):
            self.line += 1
            self._unfinished = not line.endswith("\n")
            if any(row := self._cells(line)):
                yield row

    def fault(self, error: Exception) -> Exception:
        """Returns the error for the latest row. An incomplete last line is a cut, not damage."""
        short = isinstance(error, IndexError)
        if short and self._unfinished:
            return EOFError()
        return Unreadable(f"line {self.line:,}: {'it has too few columns' if short else error}")

    def _read_lines(self) -> Iterator[str]:
        while line := self._text.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise Unreadable(f"a line is longer than {_LONGEST_LINE:,} characters")
            yield line if line.isascii() and "\x1a" not in line else line.translate(INVISIBLE)

    def _cells(self, line: str) -> list[str]:
        if '"' in line or " " in line:
            cells = next(csv.reader([line], delimiter=self._delimiter, skipinitialspace=True))
            return [cell.strip() for cell in cells]
        return line.rstrip("\n").split(self._delimiter)


def names(row: list[str]) -> list[str]:
    """Returns a header's cells in lower case, without punctuation."""
    return [_NOT_A_NAME.sub("", cell.lower()) for cell in row]


def whole(text: str, name: str) -> int:
    try:
        return int(text)
    except ValueError:
        # Three zeros may as well be a thousand.
        if found := re.fullmatch(r"(-?[0-9]+)[.,]0{1,2}", text):
            return int(found[1])
        raise not_a_number(text, name) from None


def billionths(text: str, name: str) -> int:
    found = _DECIMAL.fullmatch(text)
    if found is None:
        raise not_a_number(text, name)
    return int(found[1] + (found[2] or "")[:9].ljust(9, "0"))


def not_a_number(text: str, name: str) -> ValueError:
    if re.fullmatch(r"[0-9.,]+[eE][+-]?[0-9]+", text):
        return ValueError(f"a spreadsheet has rounded the {name} to {text}: use the original file")
    return ValueError(f"the {name} {text[:40]!a} is not a plain number")
