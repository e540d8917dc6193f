"""The error for bad input, which a user is shown as a sentence and never as a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(Exception):
    """A file, option or address cannot be used. The text says which, where and why."""


@contextmanager
def located(where: str, separator: str = ": ") -> Iterator[None]:
    """Puts `where` before the text of any ValueError that is raised inside."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{where}{separator}{error}") from None
