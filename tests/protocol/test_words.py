"""The arithmetic on words, against Python's own bytes and numbers."""

from random import Random

import pytest
from librt.strings import BytesWriter

from bellcross.protocol import digits, words
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix.framing import frame

pytestmark = pytest.mark.usefixtures("either_build")


def written(write, *arguments):
    out = BytesWriter()
    out.write(b"<")
    write(out, *arguments)
    return out.getvalue()[1:]


def test_copy_appends_a_slice():
    data = Random(1).randbytes(200)
    for start in (0, 3):
        for end in range(start, 200):
            assert written(words.copy, data, start, end) == data[start:end]


def test_a_token_is_written_as_it_was_read():
    for text in (b"\xff" * 14, bytes(14), Random(2).randbytes(14)):
        token = words.read_token(b"ab" + text, 2)
        assert written(words.write_token, token) == words.token_bytes(token) == text


@pytest.mark.parametrize("size", [1, 7, 8, 9, 21])
def test_any_byte_in_any_place_is_judged_printable_or_not(size):
    for at in range(size):
        for byte in range(256):
            data = b"\0" + (b"~" * at + bytes([byte])).ljust(size) + b"\0"
            assert words.is_printable(data, 1, 1 + size) == (32 <= byte < 127)


@pytest.mark.parametrize("size", range(1, 19))
def test_numbers_are_written_and_read(size):
    random = Random(size)
    some = [random.randrange(10 ** random.randint(1, size)) for _ in range(200)]
    for number in [0, 10**size - 1, 10 ** (size - 1), *some]:
        zeros, spaces = str(number).zfill(size).encode(), str(number).rjust(size).encode()
        assert written(digits.write_digits, number, size) == zeros
        assert written(digits.write_spaced, number, size) == spaces
        assert written(digits.write_left, number, size) == str(number or "").ljust(size).encode()
        assert written(digits.write_number, number) == str(number).encode()
        for before in (b"", b"\xff" * 9):
            for text in (zeros, spaces):
                assert digits.read_digits(before + text + b"7", len(before), size) == number


@pytest.mark.parametrize("size", [2, 6, 8, 10])
def test_any_other_byte_among_digits_is_refused(size):
    for at in range(size):
        for byte in set(range(256)) - set(b"0123456789" + b" " * (at == 0)):
            text = (b"9" * at + bytes([byte])).ljust(size, b"1")
            with pytest.raises(ProtocolError, match="is not a number"):
                digits.read_digits(bytes(8) + text, 8, size)


def test_a_fix_checksum_is_the_sum_of_the_bytes():
    for body in [Random(size).randbytes(size) for size in range(1, 40)] + [b"\xff" * 8000]:
        framed = frame(body)
        assert framed[-7:] == b"10=%03d\x01" % (sum(framed[:-7]) % 256)
