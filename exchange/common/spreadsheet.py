"""Text that a spreadsheet will not take for a formula."""

from .text_file import printable

_FORMULA_MARKS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def as_text(text: str) -> str:
    """Escapes a cell so that no spreadsheet runs it, even one that splits it at semicolons."""
    return ";".join(
        f"'{part}" if part.lstrip(' "').startswith(_FORMULA_MARKS) else part
        for part in printable(text).split(";")
    )
