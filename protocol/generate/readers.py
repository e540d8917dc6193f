"""Generates classes that read a message's fields where they lie."""

from typing import Any

from ..fields import Number, Tail, Text
from ..layout import Layout
from .code import indent, native_type, python_type, refuse


def read(field: Any, data: str, base: str, at: int) -> str:
    """Returns the expression for a fixed field's value."""
    size = field.sizeof()
    if python_type(field) == "Token":
        return f"read_token({data}, {base} + {at})"
    if isinstance(field, Text):
        return f"{data}[{base} + {at} : {base} + {at + size}]"
    if isinstance(field, Number):
        return f"read_digits({data}, {base} + {at}, {size})"
    if size == 1:
        return f"{data}[{base} + {at}]"
    if size == 6:  # Native integers would lose the high bits in the shift.
        high = f"read_u16_be({data}, {base} + {at})"
        return f"int({high}) << 32 | int(read_u32_be({data}, {base} + {at + 2}))"
    return f"read_{native_type(field)}_be({data}, {base} + {at})"


def length_check(layout: Layout) -> list[str]:
    size, last = layout.size, layout.fields.get(layout.variable or "")
    if last is None:
        return refuse(f"length != {size}", f"{layout.name} must be {size} bytes, not {{length}}")
    if python_type(last) == "int":
        sizes = range(size, size + len(layout.tail) + 1)
        text = f"{layout.name} must be {' or '.join(map(str, sizes))} bytes, not {{length}}"
        return refuse(" and ".join(f"length != {each}" for each in sizes), text)
    counted = f"{size + 2} + int(read_u16_be(data, start + {size}))"
    wrong = f"length < {size + 2} or length != {counted}"
    text = f"{layout.name} must be {size + 2} bytes plus its appendage length, not {{length}}"
    return refuse(f"length != {size} and ({wrong})" if isinstance(last, Tail) else wrong, text)


def _property(name: str, kind: str, value: str) -> list[str]:
    return ["", "@property", f"def {name}(self) -> {kind}:", f"    return {value}"]


def reader(layout: Layout) -> list[str]:
    body = [*length_check(layout), "self._data: Final = data", "self._at = start"]
    body += ["self._length = length"] if layout.variable else []
    properties, at = [], len(layout.prefix)
    for name, field in layout.fields.items():
        if isinstance(field, Number):  # Read at once, so that a bad digit refuses the message.
            body.append(f"self.{name}: int = {read(field, 'data', 'start', at)}")
        elif name in layout.fixed:
            value = read(field, "self._data", "self._at", at)
            properties += _property(name, python_type(field), value)
        elif python_type(field) == "int":
            value = f"self._data[self._at + {at}] if self._length > {at} else -1"
            properties += _property(name, "int", value)
        else:
            value = f"self._data[self._at + {at + 2} : self._at + self._length]"
            properties += _property(name, "bytes", f'{value} if self._length > {at + 2} else b""')
        if isinstance(field, Text) and field.size in (4, 8):
            value = f"read_i{8 * field.size}_be(self._data, self._at + {at})"
            properties += _property(
                f"{name}_word", "i64", f"int({value})" if field.size == 4 else value
            )
        at += field.sizeof() if name in layout.fixed else 1
    signature = "def __init__(self, data: bytes, start: i64, length: i64) -> None:"
    marks = ["@final", "@mypyc_attr(acyclic=True, free_list_len=1)"]  # Each is dropped at once.
    members = [signature, *indent(body), *properties]
    return [*marks, f"class {layout.kind.__name__}:", *indent(members)]
