from dataclasses import asdict, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from itch.parser import MessageParser

from bellcross.protocol import itch50, itto, otto, ouch42, ouch50, quotes, rash, soup
from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from tests.protocol.samples import CODECS, wire

# From the specifications: the offset of each field after the type, then the size of it all.
OFFSETS = {
    ouch42.inbound: """O 1 15 16 20 28 32 36 40 41 42 43 47 48; U 1 15 29 33 37 41 42 43 47;
        X 1 15 19; M 1 15 16 20; N 1 15""",
    ouch42.outbound: """S 1 9 10; A 1 9 23 24 28 36 40 44 48 49 57 58 59 63 64 65 66;
        U 1 9 23 24 28 36 40 44 48 49 57 58 59 63 64 65 79 80; C 1 9 23 27 28;
        D 1 9 23 27 28 32 36 37; E 1 9 23 27 31 32 40; G 1 9 23 27 31 32 40 44 45;
        F 1 9 23 27 31 32 40 41; B 1 9 23 31 32; J 1 9 23 24; P 1 9 23; I 1 9 23;
        T 1 9 23 27 28 36; M 1 9 23 24 28; N 1 9 23""",
    ouch50.inbound: """O 1 5 6 10 18 26 27 28 29 30 31 45; U 1 5 9 13 21 22 23 24 38; X 1 5 9;
        M 1 5 6 10; Q 1; C 1 5 9 17; D 1 5 9; E 1 5 9""",
    ouch50.outbound: """S 1 9 10; A 1 9 13 14 18 26 34 35 36 44 45 46 47 48 62;
        U 1 9 13 17 18 22 30 38 39 40 48 49 50 51 52 66; C 1 9 13 17 18;
        D 1 9 13 17 18 22 30 31 32; E 1 9 13 17 25 26 34; B 1 9 13 21 22 36; J 1 9 13 15 29;
        P 1 9 13; I 1 9 13; T 1 9 13 21 22 30; M 1 9 13 14 18; R 1 9 13 14; Q 1 9 13;
        X 1 9 13 17 25; G 1 9 13 17; K 1 9 13 17""",
    rash.inbound: """
        O 1 15 16 22 30 40 45 49 50 56 62 63 64 74 84 85 86 96 97 103 107 139; Q 1 15 16 22 30
        40 45 49 50 56 62 63 64 74 84 85 86 96 97 103 107 139 140 141; X 1 15 21""",
    rash.outbound: """
        S 0 9 10; A 0 9 23 24 30 38 48 53 57 58 67 73 79 80 81 91 101 102 103 113 114 120 124
        156; R 0 9 23 24 30 38 48 53 57 58 67 73 79 80 81 91 101 102 103 113 114 120 124 156
        157 158; C 0 9 23 29 30; J 0 9 23 24; E 0 9 23 29 39 40 49; G 0 9 23 29 39 40 49 59 60;
        F 0 9 23 29 39 40 49 50; B 0 9 23 32 33""",
    otto.inbound: """
        B 1 5 9 25 26 27 28 29 37 39 40 41 42 46 47 49; A 1 5 9 25 29 33 37 47 50 51 52 53 54
        62 66 70 71 72 73 77 78 79 80 82 83 84 86 88 90 91 95 96; R 1 5 21 37 41 42 50 51 61
        62; C 1 5 21; U 1 5 21 22 23 25 29 42; K 1 5 21 25 26; F 1 5 21 37""",
    otto.outbound: """
        z 1 9 10; o 1 9 11 24 28 29 30 31 39 40 41 42 43 45 46 47 52; i 1 9 11 15 16; b 1 9 13
        17 25 41 42 43 44 45 53 55 56 57 58 62 63 65; a 1 9 13 17 25 41 45 49 53 63 66 67 68 69
        70 78 82 86 87 88 89 93 94 95 96 98 99 100 102 104 106 107 111 112; r 1 9 13 17 25 33
        49 65 66 67 68 69 77 81 82 92 93 94 98 100 101; c 1 9 13 17 25 41 42; e 1 9 13 15 16 20
        24 25 26 34 50 54 58 59 60 68 72 73; t 1 9 13 15 16 20 24 25 26 27 28 36 52 56 60 64 65
        66 74 78 79 83 87 91 101 102 106 107 108; j 1 9 10 26 28; p 1 9 13 17 18 34 35; u 1 9
        13 29 33 37; k 1 9 13 29 33 34; f 1 9 13 29""",
    itto.codec: """
        S 1 3 9 10; R 1 3 9 13 19 20 21 22 26 27 28 41 42 43 44; H 1 3 9 13 14; O 1 3 9 13 14;
        a 1 3 9 17 18 22 24 26; A 1 3 9 17 18 22 26 30; j 1 3 9 17 25 29 31 33 35 37; J 1 3 9
        17 25 29 33 37 41 45; E 1 3 9 17 21 25 29; C 1 3 9 17 21 25 26 30 34; X 1 3 9 17 21; u
        1 3 9 17 25 27 29; U 1 3 9 17 25 29 33; D 1 3 9 17; G 1 3 9 17 18 22 26; k 1 3 9 17 25
        33 41 43 45 47 49; K 1 3 9 17 25 33 41 45 49 53 57; Y 1 3 9 17 25; P 1 3 9 10 14 18 22
        26 30; Q 1 3 9 13 17 21 22 26 30; B 1 3 9 13 17; I 1 3 9 13 14 18 19 23 27 31 32 35""",
    quotes.codec: "q 1 3 5 11 19 27 31 35 39 43; n 1 3 5 11 19 23 27 31 35;"
    " o 1 3 5 11 15 36 44 48 52 56 60; x 1 3 5 11 15 36 40 41 45 49 50",
}
ENTER = ouch42.EnterOrder("T1", "B", 100, "AAPL", 2000500, 0, "", "Y", "A", "N", 0, "N")


def by_name(value):
    return value.name


@pytest.mark.parametrize("codec", OFFSETS, ids=by_name)
def test_offsets_and_sizes_are_the_specifications(codec):
    rows = map(str.split, OFFSETS[codec].split(";"))
    assert {letter: list(map(int, offsets)) for letter, *offsets in rows} == {
        letter.decode(): [*map(layout.offset, layout.fixed), layout.size]
        for letter, layout in codec.layouts.items()
    }


@pytest.mark.parametrize("codec", CODECS, ids=by_name)
@settings(max_examples=8)
@given(st.data())
def test_any_bytes_round_trip_and_construct_agrees(codec, data):
    for layout in codec.layouts.values():
        raw = data.draw(wire(layout))
        message, parsed = codec.decode(raw), layout.construct.parse(raw)
        assert asdict(message) == {name: parsed[name] for name in layout.fields}
        assert codec.encode(message) == raw == layout.construct.build(asdict(message))


@settings(max_examples=5)
@given(st.randoms(use_true_random=True))
def test_itchfeed_reads_the_same_fields_from_all_23_types(random):
    assert len(itch50.codec.layouts) == 23
    for letter, layout in itch50.codec.layouts.items():
        raw = letter + bytes(random.choices(range(65, 91), k=layout.size - 1))
        theirs = MessageParser().get_message_type(raw)
        their_values = vars(theirs).values()
        ours = asdict(itch50.decode(raw))
        our_values = [v.encode() if isinstance(v, str) else v for v in ours.values()]
        assert theirs.to_bytes() == raw
        assert theirs.timestamp == ours["timestamp"]
        assert set(their_values) - {letter} == set(our_values) - {letter}


def test_text_is_padded_on_the_wire_and_bare_in_python():
    raw = b"OT1            B\0\0\0\x64AAPL    \0\x1e\x86\x74\0\0\0\0    YAN\0\0\0\0N"
    assert ouch42.inbound.encode(ENTER) == raw
    assert ouch42.inbound.decode(raw) == ENTER
    assert ouch42.inbound.decode(raw + b" ").customer_type == " "


def test_appendages_keep_order_signs_and_unknown_tags():
    raw = b"Q\0\x10" + b"\x05\x07\xff\xff\xff\x9c" + b"\x05\x02ABCD" + b"\x03\x63hi"
    query = ouch50.inbound.decode(raw)
    assert query.options == {Tag.PEG_OFFSET: -100, Tag.FIRM: "ABCD", 99: b"hi"}
    assert ouch50.inbound.encode(query) == raw
    assert ouch50.inbound.decode(b"Q").options is None
    assert ouch50.inbound.decode(b"Q\0\0").options == {}


@pytest.mark.parametrize(
    ("codec", "raw", "cause"),
    [
        (itch50.codec, b"", "no message of 0 bytes"),
        (itch50.codec, b"\x1b", r"no message type '\\x1b'"),
        (itch50.codec, b"D" + bytes(17), "OrderDelete must be 19 bytes, not 18"),
        (itch50.codec, b"D" + bytes(19), "OrderDelete must be 19 bytes, not 20"),
        (ouch42.inbound, b"O" + bytes(46), "at least 48 bytes, not 47"),
        (ouch42.inbound, b"O" + bytes(49), "must be 49 bytes, not 50"),
        (ouch50.inbound, b"O" + bytes(44), "cut short"),
        (ouch50.inbound, b"Q\0", "cut short"),
        (ouch50.inbound, b"Q\0\x05\x02\x1c\x01", "cut short"),
        (ouch50.inbound, b"Q\0\0\0", "must be 3 bytes, not 4"),
        (ouch50.inbound, b"Q\0\x01\0", "impossible length 0"),
        (ouch50.inbound, b"Q\0\x03\x05\x02A", "impossible length 5"),
        (ouch50.inbound, b"Q\0\x03\x02\x02A", "FIRM must be 4 bytes, not 1"),
        (ouch50.inbound, b"Q\0\x06\x02\x1c\x01\x02\x1c\x02", "tag 28 is given twice"),
        (soup.inbound, b"L" + bytes(48), "cut short"),
    ],
)
def test_bad_bytes_name_the_cause(codec, raw, cause):
    with pytest.raises(ProtocolError, match=cause):
        codec.decode(raw)


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (replace(ENTER, stock="TOOLONGXX"), "does not fit stock: it is longer than 8"),
        (replace(ENTER, stock="€"), "does not fit stock"),
        (replace(ENTER, side=""), "does not fit side: it must be one character"),
        (replace(ENTER, customer_type="RR"), "does not fit customer_type"),
        (replace(ENTER, shares=-1), "-1 does not fit shares"),
        (replace(ENTER, price=2**32), "does not fit price"),
        (replace(ENTER, price=10.5), "10.5 does not fit price"),
        (ouch50.AccountQuery({Tag.FIRM: "TOOLONG"}), "does not fit FIRM"),
        (ouch50.AccountQuery({99: 1}), "unknown tag 99 must be bytes"),
        (itch50.SystemEvent(0, 0, 2**48, "O"), "does not fit timestamp"),
    ],
)
def test_a_value_that_does_not_fit_is_never_cut_short(message, cause):
    with pytest.raises(ProtocolError, match=cause):
        message.LAYOUT.encode(message)


def test_a_codec_refuses_the_other_direction():
    with pytest.raises(ProtocolError, match="outbound has no message EnterOrder"):
        ouch42.outbound.encode(ENTER)
