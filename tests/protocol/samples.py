"""Random messages, made as bytes from each layout's widths so that no encoder is involved."""

from hypothesis import strategies as st

from bellcross.protocol import drop, itch50, itto, mold, otto, ouch42, ouch50, quotes, rash, soup
from bellcross.protocol.appendage import Tag, TagValues
from bellcross.protocol.fields import Column, Number, Tail
from bellcross.protocol.layout import is_fixed

CODECS = [
    ouch42.inbound,
    ouch42.outbound,
    ouch50.inbound,
    ouch50.outbound,
    itch50.codec,
    quotes.codec,
    rash.inbound,
    rash.outbound,
    drop.codec,
    otto.inbound,
    otto.outbound,
    itto.codec,
    soup.inbound,
    soup.outbound,
    mold.downstream,
    mold.upstream,
]


def exactly(size):
    edges = st.sampled_from([b"\xff" * size, b" " * size, b"\x80".ljust(size, b"\0")])
    return st.binary(min_size=size, max_size=size) | edges


@st.composite
def appendages(draw):
    tags = draw(st.lists(st.sampled_from(list(Tag)), unique=True))
    values = {tag: draw(exactly(tag.field.sizeof())) for tag in tags}
    return b"".join(bytes([len(value) + 1, tag]) + value for tag, value in values.items())


def digits(field):
    def written(number):
        whole, fraction = divmod(number, 10**field.decimals)
        text = f"{whole}.{str(fraction).zfill(field.decimals)}" if field.decimals else str(whole)
        return text.rjust(field.size, field.fill).encode()

    sizes = st.integers(1, field.size - bool(field.decimals))
    return sizes.flatmap(lambda size: st.integers(0, 10**size - 1)).map(written)


def field_bytes(field):
    if isinstance(field, Column):
        return field_bytes(field.field).map(lambda raw: raw + b",")
    if isinstance(field, Number):
        return digits(field)
    if isinstance(field, Tail):
        return st.just(b"") | field_bytes(field.subcon)
    if isinstance(field, TagValues):
        return appendages().map(lambda raw: len(raw).to_bytes(2) + raw)
    return exactly(field.sizeof()) if is_fixed(field) else st.binary(max_size=20)


def wire(layout):
    parts = st.tuples(*map(field_bytes, layout.fields.values()))
    at = layout.type_at
    return parts.map(b"".join).map(lambda raw: raw[:at] + layout.prefix + raw[at:])
