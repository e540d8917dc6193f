"""Derives protocol/generated/ from the layouts: run `python -m bellcross.protocol.generate`.

The output is plain typed Python over `librt.strings`, which mypyc turns into loads and stores.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any

from . import drop, itch50, itto, otto, ouch42, ouch50, quotes, rash
from .appendage import Tag, TagValues
from .fields import Column, Letter, Number, Tail, Text
from .layout import Codec, Layout

FOLDER = Path(__file__).with_name("generated")
REPLAYED = "SRHAFECXDUP"
HEADER = '''"""{title}. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]`, and `write_*` appends one to `out`.
A one-letter code is an int, and text is bytes of the field's exact length. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100
from typing import {typing}

from librt.strings import {librt}
{marks}
{digits}from ..errors import ProtocolError
'''


def snake(layout: Layout) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", layout.kind.__name__).lower()


def bare(field: Any) -> Any:
    if isinstance(field, Column):
        return field.field
    return field.subcon if isinstance(field, Tail) else field


def python_type(field: Any) -> str:
    return "bytes" if isinstance(bare(field), Text | TagValues) else "int"


def suffix(field: Any) -> str:
    return f"{'i' if field.fmtstr[1].islower() else 'u'}{8 * field.sizeof()}_be"


def read(field: Any, base: str, at: int) -> str:
    size = field.sizeof()
    if isinstance(field, Text):
        return f"data[{base} + {at} : {base} + {at + size}]"
    if isinstance(field, Number):
        return f"read_digits(data, {base} + {at}, {size})"
    if size == 1:
        return f"data[{base} + {at}]"
    if size == 6:  # Native integers would lose the high bits in the shift.
        high, low = f"read_u16_be(data, {base} + {at})", f"read_u32_be(data, {base} + {at + 2})"
        return f"int({high}) << 32 | int({low})"
    return f"int(read_{suffix(field)}(data, {base} + {at}))"


def write(field: Any, name: str) -> list[str]:
    if isinstance(field, Tail):
        present = f"{name} >= 0" if isinstance(field.subcon, Letter) else name
        return [f"if {present}:", *indent(write(field.subcon, name))]
    if isinstance(field, Column):
        return [*write(field.field, name), f"out.append({ord(',')})"]
    if isinstance(field, Number) and field.decimals:
        unit, whole = 10**field.decimals, Number(field.size - field.decimals - 1, field.fill)
        point, fraction = f"out.append({ord('.')})", Number(field.decimals)
        return [*write(whole, f"{name} // {unit}"), point, *write(fraction, f"{name} % {unit}")]
    if isinstance(field, Number):
        return [f"write_{'digits' if field.fill == '0' else 'spaced'}(out, {name}, {field.size})"]
    if isinstance(field, TagValues):
        return [f"write_u16_be(out, len({name}))", f"out.write({name})"]
    if isinstance(field, Text):
        return [f"out.write({name})"]
    if field.sizeof() == 1:
        return [f"out.append({name})"]
    if field.sizeof() == 6:
        return [f"write_u16_be(out, {name} >> 32)", f"write_u32_be(out, {name} & 0xFFFFFFFF)"]
    return [f"write_{suffix(field)}(out, {name})"]


def indent(lines: Iterable[str], depth: int = 1) -> list[str]:
    return ["    " * depth + line for line in lines]


def refuse(condition: str, text: str) -> list[str]:
    return [f"if {condition}:", f'    raise ProtocolError({"f" * ("{" in text)}"{text}")']


def constants(layout: Layout) -> list[str]:
    name = snake(layout).upper()
    size = layout.size + 2 * isinstance(layout.fields.get(layout.variable or ""), TagValues)
    letter = [f"{name}: Final = {byte}  # {layout.kind.TYPE}" for byte in layout.prefix]
    return [*letter, f"{name}_SIZE: Final = {size}"]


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


def reader(layout: Layout) -> list[str]:
    body, at = length_check(layout), len(layout.prefix)
    for name, field in layout.fields.items():
        if name in layout.fixed:
            value = read(field, "start", at)
            at += field.sizeof()
        elif python_type(field) == "int":
            value = f"data[start + {at}] if length > {at} else -1"
            at += 1
        else:
            value = f'data[start + {at + 2} : start + length] if length > {at + 2} else b""'
        body.append(f"self.{name}: {python_type(field)} = {value}")
    signature = "    def __init__(self, data: bytes, start: int, length: int) -> None:"
    marks = ["@final", "@mypyc_attr(acyclic=True, free_list_len=1)"]  # Each is dropped at once.
    return [*marks, f"class {layout.kind.__name__}:", signature, *indent(body, 2)]


def writer(
    function: str, title: str, prefix: bytes, fields: dict[str, Any], prefix_at: int = 0
) -> list[str]:
    parameters, checks = ["out: BytesWriter,"], []
    steps = [write(field, name) for name, field in fields.items()]
    sizes = accumulate((field.sizeof() for field in fields.values()), initial=0)
    before = next(count for count, size in enumerate(sizes) if size == prefix_at)
    steps.insert(before, [f"out.append({byte})" for byte in prefix])
    for name, field in fields.items():
        kind = python_type(field)
        absent = " = -1" if kind == "int" else ' = b""'
        parameters.append(f"{name}: {kind}{absent * isinstance(field, Tail | TagValues)},")
        if isinstance(inner := bare(field), Text):
            text = f"{title}: {name} must be {inner.size} bytes, not {{len({name})}}"
            checks += refuse(f"len({name}) != {inner.size}", text)
        elif isinstance(inner, Number):
            text = f"{title}: {{{name}}} does not fit {name}"
            checks += refuse(f"{name} < 0 or {name} >= {inner.limit}", text)
    body = [line for step in steps for line in step]
    return [f"def write_{function}(", *indent(parameters), ") -> None:", *indent(checks + body)]


def default(tag: Tag) -> str:
    if isinstance(tag.field, Text):
        return f'b"{" " * tag.field.size}"'
    return f"{ord(tag.default)}  # {tag.default!r}" if isinstance(tag.default, str) else "0"


def options() -> Iterator[list[str]]:
    yield [f"TAG_{tag.name}: Final = {tag.value}" for tag in Tag]
    loop = ["size = data[at]"]
    loop += refuse("size == 0 or at + size >= len(data)", "an option has the bad length {size}")
    loop.append("tag = data[at + 1]")
    for tag in Tag:
        keyword = "if" if tag == min(Tag) else "elif"
        loop.append(f"{keyword} tag == {tag.value} and size == {1 + tag.field.sizeof()}:")
        loop.append(f"    self.{tag.name.lower()} = {read(tag.field, 'at', 2)}")
    unknown = 'raise ProtocolError(f"there is no option with tag {tag} and {size - 1} bytes")'
    loop += ["else:", f"    {unknown}", *refuse("self.tags >> tag & 1", "tag {tag} is given twice")]
    loop += ["self.tags |= 1 << tag", "at += 1 + size"]
    body = [f"self.{tag.name.lower()}: {python_type(tag.field)} = {default(tag)}" for tag in Tag]
    yield [
        "@final",
        "class Options:",
        '    """An appendage, with defaults for what it leaves out. `tags` has bit N for tag N."""',
        "",
        "    def __init__(self, data: bytes) -> None:",
        *indent(["self.tags: int = 0", *body, "at = 0", "while at < len(data):", *indent(loop)], 2),
    ]
    for tag in Tag:
        prefix = bytes([1 + tag.field.sizeof(), tag])
        yield writer(f"option_{tag.name.lower()}", tag.name, prefix, {"value": tag.field})


def module(
    title: str, readers: Iterable[Layout], written: Codec[Any], extra: Iterable[list[str]] = ()
) -> str:
    readers, writers = list(readers), list(written.layouts.values())
    parts = [[line for layout in dict.fromkeys(readers + writers) for line in constants(layout)]]
    parts += map(reader, readers)
    parts += (writer(snake(w), w.name, w.prefix, w.fields, w.type_at) for w in writers)
    code = "\n\n\n".join("\n".join(part) for part in [*parts, *extra])
    librt = sorted({"BytesWriter", *re.findall(r"\b(?:read|write)_[iu]\d+_be\b", code)})
    typing = "Final, final" if readers else "Final"
    used = ", ".join(sorted(set(re.findall(r"\b(?:read|write)_(?:digits|spaced)\b", code))))
    digits = used and f"from ..digits import {used}\n"
    marks = "from mypy_extensions import mypyc_attr\n" if readers else ""
    header = HEADER.format(
        title=title, typing=typing, librt=", ".join(librt), marks=marks, digits=digits
    )
    return f"{header}\n{code}\n"


def sources() -> dict[str, str]:
    """Returns the text of each generated file, by name."""
    replayed = [itch50.codec.layouts[letter.encode()] for letter in REPLAYED]
    return {
        "ouch42.py": module("OUCH 4.2", ouch42.inbound.layouts.values(), ouch42.outbound),
        "ouch50.py": module(
            "OUCH 5.0", ouch50.inbound.layouts.values(), ouch50.outbound, options()
        ),
        "itch50.py": module("ITCH 5.0", replayed, itch50.codec),
        "quotes.py": module("The quote feed", [], quotes.codec),
        "rash.py": module("RASH 1.1", rash.inbound.layouts.values(), rash.outbound),
        "drop.py": module("DROP 2.3", [], drop.codec),
        "otto.py": module("OTTO 2.1.4", otto.inbound.layouts.values(), otto.outbound),
        "itto.py": module("ITTO 4.0", [], itto.codec),
    }


if __name__ == "__main__":
    for filename, source in sources().items():
        (FOLDER / filename).write_text(source)
