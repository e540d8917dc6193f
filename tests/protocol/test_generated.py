import struct
from importlib import import_module

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from librt.strings import BytesWriter

from bellcross.protocol import (
    drop,
    event_records,
    generate,
    itch50,
    itto,
    otto,
    ouch42,
    ouch50,
    quotes,
    rash,
)
from bellcross.protocol.appendage import Tag, TagValues
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fields import Letter, Tail, Text
from bellcross.protocol.generate import code
from bellcross.protocol.generated import ouch42 as fast42
from bellcross.protocol.generated import ouch50 as fast50
from tests.protocol.samples import appendages, wire

READ = {
    "ouch42": list(ouch42.inbound.layouts.values()),
    "ouch50": list(ouch50.inbound.layouts.values()),
    "rash": list(rash.inbound.layouts.values()),
    "otto": list(otto.inbound.layouts.values()),
    "itch50": [itch50.codec.layouts[bytes([letter])] for letter in b"SRHAFECXDUP"],
}
CODECS = {
    "ouch42": ouch42.outbound,
    "ouch50": ouch50.outbound,
    "itch50": itch50.codec,
    "quotes": quotes.codec,
    "rash": rash.outbound,
    "drop": drop.codec,
    "otto": otto.outbound,
    "itto": itto.codec,
}
WRITTEN = {name: list(codec.layouts.values()) for name, codec in CODECS.items()} | {
    "event_records": [getattr(event_records, name).LAYOUT for name in ("Head", "Entry", "Fill")]
}


pytestmark = pytest.mark.usefixtures("either_build")


def hot(field, value):
    """A value from construct, as the hot path holds it."""
    if code.python_type(field) == "Token":
        text = field.build(value)
        return int.from_bytes(text[:8], signed=True), int.from_bytes(text[8:])
    field = code.bare(field)
    if isinstance(field, Letter):
        return -1 if value is None else ord(value)
    if isinstance(field, TagValues):
        return field.build(value or {})[2:]
    return field.build(value) if isinstance(field, Text) else value


def hot_fields(layout, raw):
    parsed = layout.construct.parse(raw)
    return {name: hot(field, parsed[name]) for name, field in layout.fields.items()}


def test_the_generated_files_are_fresh():
    found = {path.name: path.read_text() for path in generate.FOLDER.glob("[a-z]*.py")}
    assert found == generate.sources(), "run python -m bellcross.protocol.generate"


@pytest.mark.parametrize("name", READ)
@settings(max_examples=12)
@given(st.data())
def test_readers_equal_construct(name, data):
    for layout in READ[name]:
        raw = data.draw(wire(layout))
        reader = getattr(
            import_module(f"bellcross.protocol.generated.{name}"), layout.kind.__name__
        )
        read = reader(b"abc" + raw + b"\xff\xff", 3, len(raw))
        assert {field: getattr(read, field) for field in layout.fields} == hot_fields(layout, raw)


@pytest.mark.parametrize("name", READ)
def test_readers_refuse_the_lengths_that_the_layouts_refuse(name):
    for layout in READ[name]:
        reader = getattr(
            import_module(f"bellcross.protocol.generated.{name}"), layout.kind.__name__
        )
        for length in range(1, layout.size + 5):
            raw = layout.prefix.ljust(length, b"0" if name == "rash" else b"\0")
            try:
                layout.decode(raw)
            except ProtocolError:
                with pytest.raises(ProtocolError, match=f"not {length}$"):
                    reader(raw, 0, length)
            else:
                reader(raw, 0, length)


@pytest.mark.parametrize("name", WRITTEN)
@settings(max_examples=8)
@given(st.data())
def test_writers_equal_construct(name, data):
    module = import_module(f"bellcross.protocol.generated.{name}")
    for layout in WRITTEN[name]:
        raw, out, snake = data.draw(wire(layout)), BytesWriter(), code.snake(layout)
        values, size = hot_fields(layout, raw), getattr(module, f"{snake.upper()}_SIZE")
        getattr(module, f"write_{snake}")(out, **values)
        optional = isinstance(layout.fields.get(layout.variable), Tail)
        assert out.getvalue() == (raw[:size] if optional and values.get("options") == b"" else raw)
        assert not layout.prefix or getattr(module, snake.upper()) == raw[layout.type_at]
        assert optional or len(raw) == size + len(values.get("options", b""))


@given(appendages())
def test_options_equal_construct(raw):
    parsed = TagValues().parse(len(raw).to_bytes(2) + raw)
    options, out = fast50.Options(raw), BytesWriter()
    for tag in Tag:
        assert getattr(options, tag.name.lower()) == hot(tag.field, parsed.get(tag, tag.default))
    for tag, value in parsed.items():
        getattr(fast50, f"write_option_{tag.name.lower()}")(out, hot(tag.field, value))
    assert options.tags == sum(1 << tag for tag in parsed)
    assert out.getvalue() == raw


@pytest.mark.parametrize(
    "raw", [b"\0", b"\x05\x02AB", b"\x02\x02A", b"\x02\x63A", b"\x02\x1c\x01\x02\x1c\x01", b"\x01"]
)
def test_bad_options_are_refused(raw):
    with pytest.raises(ProtocolError):
        fast50.Options(raw)


def test_the_largest_price_is_read_whole():
    order = ouch50.EnterOrder(2**32 - 1, "B", 1, "A", 2**64 - 1, "0", "Y", "A", "N", "O", "")
    read = fast50.EnterOrder(ouch50.inbound.encode(order), 0, fast50.ENTER_ORDER_SIZE)
    assert (read.user_ref_num, read.price) == (2**32 - 1, 2**64 - 1)


def test_writers_cut_nothing_short():
    out = BytesWriter()
    with pytest.raises(ProtocolError, match="firm must be 4 bytes, not 2"):
        fast50.write_enable_order_entry_response(out, 0, 1, b"AB")
    assert len(out) == 0
    for shares in (2**32, -1):
        with pytest.raises((OverflowError, struct.error)):
            fast42.write_canceled(out, 0, (0, 0), shares, ord("U"))
