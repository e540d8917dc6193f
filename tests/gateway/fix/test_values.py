"""Checksums, numbers and times, against plain ways to write them."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from random import Random

from hypothesis import given
from hypothesis import strategies as st
from librt.strings import BytesWriter

from bellcross.protocol.fix.framing import MAX_BODY_BYTES, frame
from bellcross.protocol.fix.values import Stamp, format_decimal, write_number
from tests.gateway.fix.text import WALL_NS


def test_a_body_of_any_length_gets_its_length_and_checksum():
    for length in [*range(40), 511, 512, MAX_BODY_BYTES]:
        for body in (Random(length).randbytes(length), b"\xff" * length):
            summed = b"8=FIX.4.2\x019=%d\x01%b" % (length, body)
            assert frame(body) == summed + b"10=%03d\x01" % (sum(summed) % 256)


@given(st.integers(0, 10**22))
def test_a_number_is_written_in_its_fewest_digits(number):
    write_number(out := BytesWriter(), number)
    assert out.getvalue().decode() == str(number)


@given(st.integers(-(10**12), 10**12))
def test_a_price_has_two_decimals_or_four(price):
    assert format_decimal(price) == f"{Decimal(price).scaleb(-4):.{4 if price % 100 else 2}f}"


@given(st.lists(st.integers(-2_000_000, 2_000_000)))
def test_a_stamp_follows_times_that_go_either_way(offsets_us):
    stamp, start = Stamp(), datetime.fromtimestamp(WALL_NS // 10**9, UTC)
    for offset in offsets_us:
        moment = start + timedelta(microseconds=offset)
        assert stamp.of(WALL_NS + offset * 1000).decode() == f"{moment:%Y%m%d-%H:%M:%S.%f}"[:-3]
