"""Derives protocol/generated/ from the layouts: run `python -m bellcross.protocol.generate`.

The output is plain typed Python over `librt.strings`, which mypyc turns into loads and stores.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from .. import drop, event_records, itch50, itto, otto, ouch42, ouch50, quotes, rash
from ..appendage import Tag, TagValues
from ..fields import Text
from ..layout import Layout
from .code import indent, python_type, refuse, snake
from .readers import read, reader
from .writers import writer

FOLDER = Path(__file__).parent.with_name("generated")
REPLAYED = "SRHAFECXDUP"
HEADER = '''"""{title}. Written by `python -m bellcross.protocol.generate`: do not edit.

A class reads the message at `data[start : start + length]` in place, and so keeps all of `data`.
`write_*` appends a message to `out`. A one-letter code is an int, text of 14 bytes a Token, and
other text bytes of the field's exact length. `*_word` is text as an integer. An optional last
letter is -1 when absent. `options` is an appendage without its length; where it is optional,
no bytes leave the length off too. `*_SIZE` leaves out what is optional or variable.
"""

# fmt: off
# ruff: noqa: E501, I001, RUF100, RUF046, UP018, UP034
'''
# What the code may use, by module.
IMPORTS = {
    "struct": "Struct",
    "typing": "Final|final",
    "librt.strings": r"BytesWriter|(?:read|write)_[iu]\d+_be",
    "mypy_extensions": r"mypyc_attr|[iu](?:8|16|32|64)",
    "..digits": "(?:read|write)_(?:digits|spaced)",
    "..errors": "ProtocolError",
    "..words": r"COMPILED|Token(?=[,:])|read_token",
}


def constants(layout: Layout) -> list[str]:
    name = snake(layout).upper()
    size = layout.size + 2 * isinstance(layout.fields.get(layout.variable or ""), TagValues)
    letter = [f"{name}: Final = {byte}  # {layout.kind.TYPE}" for byte in layout.prefix]
    return [*letter, f"{name}_SIZE: Final = {size}"]


def default(tag: Tag) -> str:
    if isinstance(tag.field, Text):
        return f'b"{" " * tag.field.size}"'
    return f"{ord(tag.default)}  # {tag.default!r}" if isinstance(tag.default, str) else "0"


def options() -> list[str]:
    """Returns the class that reads an OUCH 5.0 appendage."""
    loop = ["size = data[at]"]
    loop += refuse("size == 0 or at + size >= len(data)", "an option has the bad length {size}")
    loop.append("tag = data[at + 1]")
    for tag in Tag:
        keyword = "if" if tag == min(Tag) else "elif"
        loop.append(f"{keyword} tag == {tag.value} and size == {1 + tag.field.sizeof()}:")
        loop.append(f"    self.{tag.name.lower()} = {read(tag.field, 'data', 'at', 2)}")
    unknown = 'raise ProtocolError(f"there is no option with tag {tag} and {size - 1} bytes")'
    loop += ["else:", f"    {unknown}", *refuse("self.tags >> tag & 1", "tag {tag} is given twice")]
    loop += ["self.tags |= 1 << tag", "at += 1 + size"]
    body = [f"self.{tag.name.lower()}: {python_type(tag.field)} = {default(tag)}" for tag in Tag]
    return [
        *[f"TAG_{tag.name}: Final = {tag.value}" for tag in Tag],
        "",
        "",
        "@final",
        "class Options:",
        '    """An appendage, with defaults for what it leaves out. `tags` has bit N for tag N."""',
        "",
        "    def __init__(self, data: bytes) -> None:",
        *indent(["self.tags: int = 0", *body, "at = 0", "while at < len(data):", *indent(loop)], 2),
    ]


def module(
    title: str, read: Iterable[Layout], written: Iterable[Layout], with_options: bool = False
) -> str:
    read, written = list(read), list(written)
    writers = [writer(snake(w), w.name, w.prefix, w.fields, w.type_at) for w in written]
    for tag in Tag if with_options else []:
        prefix = bytes([1 + tag.field.sizeof(), tag])
        writers.append(writer(f"option_{tag.name.lower()}", tag.name, prefix, {"value": tag.field}))
    formats = sorted({form for _, needed in writers for form in needed})
    names = [line for layout in dict.fromkeys(read + written) for line in constants(layout)]
    names += ["", *[f'_pack_{form}: Final = Struct(">{form}").pack' for form in formats]]
    parts = [names, *map(reader, read), *[options()] * with_options, *[w[0] for w in writers]]
    code = "\n\n\n".join("\n".join(part) for part in parts)
    imports = [
        f"from {source} import {', '.join(sorted(used))}\n"
        for source, pattern in IMPORTS.items()
        if (used := set(re.findall(rf"\b(?:{pattern})\b", code)))
    ]
    return f"{HEADER.format(title=title)}{''.join(imports)}\n{code}\n"


def _both_ways(title: str, protocol: ModuleType) -> str:
    inbound, outbound = protocol.inbound.layouts.values(), protocol.outbound.layouts.values()
    return module(title, inbound, outbound, with_options=protocol is ouch50)


def sources() -> dict[str, str]:
    """Returns the text of each generated file, by name."""
    replayed = [itch50.codec.layouts[letter.encode()] for letter in REPLAYED]
    records = [event_records.Head.LAYOUT, event_records.Entry.LAYOUT, event_records.Fill.LAYOUT]
    return {
        "ouch42.py": _both_ways("OUCH 4.2", ouch42),
        "ouch50.py": _both_ways("OUCH 5.0", ouch50),
        "itch50.py": module("ITCH 5.0", replayed, itch50.codec.layouts.values()),
        "quotes.py": module("The quote feed", [], quotes.codec.layouts.values()),
        "rash.py": _both_ways("RASH 1.1", rash),
        "drop.py": module("DROP 2.3", [], drop.codec.layouts.values()),
        "otto.py": _both_ways("OTTO 2.1.4", otto),
        "itto.py": module("ITTO 4.0", [], itto.codec.layouts.values()),
        "event_records.py": module("The order event log", [], records),
    }
