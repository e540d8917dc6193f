"""What the generated readers and writers share: names, types and lines of code."""

import re
from collections.abc import Iterable
from typing import Any

from ..appendage import TagValues
from ..fields import Column, Tail, Text
from ..layout import Layout
from ..words import TOKEN_BYTES


def snake(layout: Layout) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", layout.kind.__name__).lower()


def bare(field: Any) -> Any:
    if isinstance(field, Column):
        return field.field
    return field.subcon if isinstance(field, Tail) else field


def python_type(field: Any) -> str:
    if isinstance(field, Text) and field.size == TOKEN_BYTES:
        return "Token"
    return "bytes" if isinstance(bare(field), Text | TagValues) else "int"


def native_type(field: Any) -> str:
    """Returns the type of a binary integer, such as `u32`."""
    return f"{'i' if field.fmtstr[1].islower() else 'u'}{8 * field.sizeof()}"


def indent(lines: Iterable[str], depth: int = 1) -> list[str]:
    return [line and "    " * depth + line for line in lines]


def refuse(condition: str, text: str) -> list[str]:
    return [f"if {condition}:", f'    raise ProtocolError({"f" * ("{" in text)}"{text}")']
