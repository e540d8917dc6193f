"""Generates functions that append a message, with neighbouring fields packed into words."""

from itertools import accumulate, groupby
from typing import Any, NamedTuple

from ..appendage import TagValues
from ..fields import Column, Letter, Number, Tail, Text
from .code import bare, indent, native_type, python_type, refuse

_LONGEST_PACKED = 16  # Longer text is quicker to copy.


class Packed(NamedTuple):
    """A binary field, as `struct` packs it and as pieces: each a u64 expression and its bytes."""

    format: str
    values: list[str]
    pieces: list[tuple[str, int]]
    checked: str = ""  # The parameter, if its type does not keep it in range.


Step = Packed | list[str]


def _constant(byte: int) -> Packed:
    return Packed("B", [str(byte)], [(f"u64({byte})", 1)])


def _sizes(total: int) -> list[int]:
    """Splits a length into the fewest machine words."""
    return [8] * (total // 8) + [size for size in (4, 2, 1) if total & size]


def _text(name: str, size: int) -> Packed:
    sizes, pieces = _sizes(size), []
    for at, each in zip(accumulate(sizes, initial=0), sizes, strict=False):
        word = f"read_u{8 * each}_be({name}, {at})" if each > 1 else f"{name}[{at}]"
        pieces.append((word if each == 8 else f"u64({word})", each))
    return Packed(f"{size}s", [name], pieces)


def _integer(field: Any, name: str) -> Packed:
    size = field.sizeof()
    if size == 6:
        return Packed("HI", [f"{name} >> 32", f"{name} & 0xFFFFFFFF"], [(f"u64({name})", 6)], name)
    if size == 1:
        return Packed("B", [name], [(f"u64({name})", 1)], name)
    kind = native_type(field)
    if kind.startswith("i"):
        piece = f"(u64({name}) & {(1 << 8 * size) - 1:#x})"
        return Packed(field.fmtstr[1], [name], [(piece, size)])
    piece = name if size == 8 else f"u64({name})"
    return Packed(field.fmtstr[1], [name], [(piece, size)], name if size < 8 else "")


def _parameter_type(field: Any) -> str:
    """Native types keep compiled integers out of boxes. A signed one checks its own range."""
    field = bare(field)
    if isinstance(field, Number | Text | TagValues):
        return python_type(field)
    return native_type(field) if field.sizeof() == 8 or _is_signed(field) else "i64"


def _is_signed(field: Any) -> bool:
    return hasattr(field, "fmtstr") and native_type(field).startswith("i")


def _range_check(packed: list[Packed]) -> list[str]:
    """Checks all the unsigned fields at once: none may have a bit beyond its size."""
    names: dict[int, list[str]] = {}
    for step in packed:
        if step.checked:
            names.setdefault(8 * step.pieces[0][1], []).append(step.checked)
    beyond = " | ".join(f"({' | '.join(some)}) >> {bits}" for bits, some in names.items())
    return [f"if {beyond}:", '    raise OverflowError("a number does not fit its field")']


def steps(field: Any, name: str) -> list[Step]:
    if isinstance(field, Tail):
        present = f"{name} >= 0" if isinstance(field.subcon, Letter) else f"len({name})"
        return [[f"if {present}:", *indent(lines(steps(field.subcon, name), []))]]
    if isinstance(field, Column):
        return [*steps(field.field, name), _constant(ord(","))]
    if isinstance(field, Number) and field.decimals:
        unit, whole = 10**field.decimals, Number(field.size - field.decimals - 1, field.fill)
        fraction = steps(Number(field.decimals), f"{name} % {unit}")
        return [*steps(whole, f"{name} // {unit}"), _constant(ord(".")), *fraction]
    if isinstance(field, Number):
        return [[f"write_{'digits' if field.fill == '0' else 'spaced'}(out, {name}, {field.size})"]]
    if isinstance(field, TagValues):
        return [[f"write_u16_be(out, len({name}))", f"out.write({name})"]]
    if python_type(field) == "Token":
        first, second = f"{name}[0]", f"{name}[1]"
        pieces = [(f"(u64({first}) & {(1 << 64) - 1:#x})", 8), (f"u64({second})", 6)]
        return [Packed("qHI", [first, f"{second} >> 32", f"{second} & 0xFFFFFFFF"], pieces)]
    if isinstance(field, Text):
        return [
            _text(name, field.size) if field.size <= _LONGEST_PACKED else [f"out.write({name})"]
        ]
    return [_integer(field, name)]


def _words(pieces: list[tuple[str, int]]) -> list[str]:
    """Writes the pieces in the fewest words. One that straddles two words is in both."""
    ends = list(accumulate(size for _, size in pieces))
    found, start = [], 0
    for size in _sizes(ends[-1]):
        end, parts = start + size, []
        for (value, length), piece_end in zip(pieces, ends, strict=True):
            if piece_end <= start or piece_end - length >= end:
                continue
            if piece_end - length < start:
                value = f"({value} & {(1 << 8 * (piece_end - start)) - 1:#x})"
            shift = 8 * (end - piece_end)
            parts.append(f"{value} {'<<' if shift > 0 else '>>'} {abs(shift)}" if shift else value)
        word = " | ".join(parts)
        word = word if size == 8 else f"u{8 * size}({word})"
        found.append(f"write_u{8 * size}_be(out, {word})" if size > 1 else f"out.append({word})")
        start = end
    return found


def lines(every_step: list[Step], formats: list[str]) -> list[str]:
    """Returns the code for the steps, and adds the `struct` formats that it needs."""
    found: list[str] = []
    for _, group in groupby(every_step, lambda step: isinstance(step, Packed)):
        run = list(group)
        packed = [step for step in run if isinstance(step, Packed)]
        if not packed:
            found += [line for step in run if isinstance(step, list) for line in step]
        elif len(packed) == 1 and packed[0].format == "B":
            found.append(f"out.append(int({packed[0].values[0]}))")
        else:
            formats.append(form := "".join(step.format for step in packed))
            values = ", ".join(value for step in packed for value in step.values)
            words = _words([piece for step in packed for piece in step.pieces])
            whole = f"    out.write(_pack_{form}({values}))"
            if any(step.checked for step in packed):
                words = _range_check(packed) + words
            found += ["if COMPILED:", *indent(words), "else:", whole]
    return found


def writer(
    function: str, title: str, prefix: bytes, fields: dict[str, Any], prefix_at: int = 0
) -> tuple[list[str], list[str]]:
    """Returns the function's code, and the `struct` formats that it needs."""
    parameters, checks, formats = ["out: BytesWriter,"], [], list[str]()
    by_field = [steps(field, name) for name, field in fields.items()]
    sizes = accumulate((field.sizeof() for field in fields.values()), initial=0)
    before = next(count for count, size in enumerate(sizes) if size == prefix_at)
    by_field.insert(before, [_constant(byte) for byte in prefix])
    for name, field in fields.items():
        kind = python_type(field)
        if isinstance(field, Tail | TagValues):
            parameters.append(f"{name}: int = -1," if kind == "int" else f'{name}: bytes = b"",')
        else:
            parameters.append(f"{name}: {_parameter_type(field)},")
        if isinstance(inner := bare(field), Text) and kind == "bytes":
            text = f"{title}: {name} must be {inner.size} bytes, not {{len({name})}}"
            checks += refuse(f"len({name}) != {inner.size}", text)
        elif isinstance(inner, Number):
            text = f"{title}: {{{name}}} does not fit {name}"
            checks += refuse(f"{name} < 0 or {name} >= {inner.limit}", text)
    body = checks + lines([step for each in by_field for step in each], formats)
    return [f"def write_{function}(", *indent(parameters), ") -> None:", *indent(body)], formats
