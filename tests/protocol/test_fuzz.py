"""Damaged input is refused with ProtocolError or read faithfully, however it is split."""

import re
import struct
from contextlib import suppress
from importlib import import_module

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcross.protocol import glimpse, mold, soup
from bellcross.protocol.appendage import Tag, TagValues
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated.ouch50 import Options
from bellcross.protocol.mold_receiver import Receiver
from bellcross.protocol.soup_client import ClientSession
from bellcross.protocol.soup_lines import Lines
from bellcross.protocol.soup_server import Handler, ServerSession
from tests.protocol.damage import SLOW, mutated, pieces, randoms
from tests.protocol.samples import CODECS, appendages, wire
from tests.protocol.test_generated import READ, hot

pytestmark = pytest.mark.fuzz

LOGIN = soup.frame(soup.LoginRequest("user", "secret", "", "1".rjust(20)))
ACCEPTED = soup.frame(soup.LoginAccepted("DAY".rjust(10), "1".rjust(20)))
PAYLOADS = st.lists(st.binary(min_size=1, max_size=30), max_size=6)


def or_none(read, *arguments):
    with suppress(ProtocolError):
        return read(*arguments)


def any_of(layouts):
    return st.sampled_from(list(layouts)).flatmap(wire)


@pytest.mark.parametrize("codec", [*CODECS, glimpse.codec], ids=lambda codec: codec.name)
@SLOW
@given(data=st.data())
def test_a_message_that_is_read_is_written_back_but_for_padding(codec, data):
    raw = data.draw(mutated(any_of(codec.layouts.values())))
    if message := or_none(codec.decode, raw):
        again = codec.encode(message)
        assert codec.decode(again) == message
        assert len(again) == len(raw)
        assert all(a == b or {a, b} <= set(b" 0.") for a, b in zip(again, raw, strict=True))


@pytest.mark.parametrize("name", READ)
@SLOW
@given(data=st.data())
def test_the_hot_readers_agree_with_the_layouts_even_amid_other_bytes(name, data):
    layout = data.draw(st.sampled_from(READ[name]))
    raw = layout.prefix + data.draw(mutated(wire(layout)))[1:]
    reader = getattr(import_module(f"bellcross.protocol.generated.{name}"), layout.kind.__name__)
    fast, slow = or_none(reader, b"12" + raw + b"345", 2, len(raw)), or_none(layout.decode, raw)
    if slow is not None:
        for field, kind in layout.fields.items():
            assert getattr(fast, field) == hot(kind, getattr(slow, field))
    elif fast is not None:  # An appendage is read apart, as a bad one only rejects its order.
        assert or_none(Options, fast.options) is None


@given(mutated(appendages()))
def test_options_that_are_read_are_those_that_construct_reads(raw):
    if options := or_none(Options, raw):
        given_options = TagValues().parse(len(raw).to_bytes(2) + raw)
        for tag in Tag:
            expected = hot(tag.field, given_options.get(tag, tag.default))
            assert getattr(options, tag.name.lower()) == expected


def stream(first, letter, idle):
    def joined(found):
        return first + b"".join(struct.pack(">Hc", len(p) + 1, letter) + p + idle for p in found)

    return mutated(PAYLOADS.map(joined))


def carried(data, letter):
    """An independent reading of the payloads, which checks nothing."""
    found = []
    while len(data) >= (end := 2 + int.from_bytes(data[:2])):
        found += [data[3:end]] * (data[2:end][:1] == letter)
        data = data[end:]
    return found


class Server(Handler):
    def __init__(self, chunks, lines=None):
        self.heard, self.session = [], ServerSession(self, 0)
        with suppress(ProtocolError):
            for chunk in chunks:
                self.session.receive(lines.to_packets(chunk) if lines else chunk, 0)

    def on_login(self, login):
        self.session.accept("DAY", 1)

    def on_message(self, data, start, length):
        self.heard.append(data[start : start + length])


def assert_faithful(heard, sent, stopped):
    assert heard == (sent[: len(heard)] if stopped else sent)


@given(stream(LOGIN, b"U", b"\0\1R"), randoms)
def test_the_soup_server(data, random):
    whole, split = Server([data]), Server(pieces(data, random))
    assert (whole.heard, whole.session.closed) == (split.heard, split.session.closed)
    assert_faithful(whole.heard, carried(data, b"U"), whole.session.closed)


@given(st.data(), st.sampled_from([10, 20]), randoms)
def test_the_soup_server_on_lines(draws, digits, random):
    login = b"L" + b"user".ljust(26) + b"1".rjust(digits) + b"\n"
    sound = PAYLOADS.map(lambda found: login + b"".join(b"U%s\nR\r\n" % p for p in found))
    data = draws.draw(mutated(sound))
    whole, split = Server([data], Lines()), Server(pieces(data, random), Lines())
    assert (whole.heard, whole.session.closed) == (split.heard, split.session.closed)
    assert_faithful(whole.heard, re.findall(rb"(?m)^U(.*?)\r?\n", data), whole.session.closed)


@given(stream(ACCEPTED, b"S", b"\0\1H"), randoms)
def test_the_soup_client(data, random):
    def read(chunks):
        session, heard = ClientSession("user", "", 0), []
        try:
            for chunk in chunks:
                session.receive(chunk, 0)
                while messages := session.messages():
                    heard += messages
        except ProtocolError:
            return heard, True
        return heard, session.ended

    heard, stopped = read([data])
    assert read(pieces(data, random)) == (heard, stopped)
    assert_faithful(heard, carried(data, b"S"), stopped)


@given(st.data(), randoms)
def test_damaged_mold_packets_neither_reorder_nor_repeat_the_rest(draws, random):
    sent = [b"%04d" % number for number in range(1, 13)]
    sound = list(mold.packets("DAY", 1, sent, limit=18))
    damaged = draws.draw(mutated(st.sampled_from(sound[1:])))
    rest = [*sound[1:] * 2, damaged]
    random.shuffle(rest)
    receiver, heard = Receiver(), []
    for datagram in [sound[0], *rest]:
        heard += or_none(receiver.receive, datagram) or []
        or_none(receiver.poll, 0)
    assert receiver.next_sequence == len(heard) + 1 > len(sent)
    # MoldUDP64 has no checksum, so a well-formed packet is believed.
    assert all(got == meant or got in damaged for got, meant in zip(heard, sent, strict=False))
