"""The words of one statement, taken from left to right."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from .quoting import QUOTED
from .values import Reader, unknown

_Value = TypeVar("_Value")


def _words(text: str) -> list[str]:
    return re.sub(" ?([=@]) ?", r"\1", " ".join(text.split())).split()


class Line:
    def __init__(self, text: str) -> None:
        parts = enumerate(QUOTED.split(text))
        self._words = [word for at, part in parts for word in ([part] if at % 2 else _words(part))]
        self._words.reverse()

    def __bool__(self) -> bool:
        return bool(self._words)

    def peek(self) -> str:
        """Returns the next word in lower case, or nothing at the end."""
        return self._words[-1].lower() if self._words else ""

    def take(self, what: str, read: Callable[[str], _Value]) -> _Value:
        if not self._words:
            raise ValueError(f"{what} is missing")
        return read(self._words.pop())

    def skip(self, word: str) -> bool:
        found = self.peek() == word
        if found:
            self._words.pop()
        return found

    def keys(self, readers: Mapping[str, Reader], flags: tuple[str, ...] = ()) -> dict[str, Any]:
        """Takes all that is left, as KEY=VALUE. A flag stands alone, and is then True."""
        found: dict[str, Any] = {}
        while self._words:
            word, equals, text = self._words.pop().partition("=")
            key = word.lower()
            if key in found:
                raise ValueError(f"{key} is given twice")
            if key in flags and equals:
                raise ValueError(f"{key} takes no value")
            if key not in flags and key not in readers:
                raise unknown("word", word, [*readers, *flags])
            if key not in flags and not text:
                raise ValueError(f"{key} needs a value, as in {key}=...")
            try:
                found[key] = key in flags or readers[key](text)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None
        return found

    def take_key(self, key: str, read: Reader) -> Any:
        """Takes one KEY=VALUE from wherever it stands. Returns None if there is none."""
        given, words = Line(""), self._words
        given._words = [word for word in words if word.lower().partition("=")[:2] == (key, "=")]
        self._words = [word for word in words if word not in given._words]
        return given.keys({key: read}).get(key)

    def end(self) -> None:
        if self._words:
            raise ValueError(f"{self._words[-1]!r} is one word too many")
