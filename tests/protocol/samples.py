"""Random messages, made as bytes from each layout's widths so that no encoder is involved."""

from hypothesis import strategies as st

from protocol import itch50, mold, ouch42, ouch50, quotes, soup
from protocol.appendage import Tag, TagValues
from protocol.fields import Tail
from protocol.layout import is_fixed

CODECS = [
    ouch42.inbound,
    ouch42.outbound,
    ouch50.inbound,
    ouch50.outbound,
    itch50.codec,
    quotes.codec,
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


def field_bytes(field):
    if isinstance(field, Tail):
        return st.just(b"") | field_bytes(field.subcon)
    if isinstance(field, TagValues):
        return appendages().map(lambda raw: len(raw).to_bytes(2) + raw)
    return exactly(field.sizeof()) if is_fixed(field) else st.binary(max_size=20)


def wire(layout):
    parts = st.tuples(*map(field_bytes, layout.fields.values()))
    return parts.map(lambda values: layout.prefix + b"".join(values))
