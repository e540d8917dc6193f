import gzip
import io
import zipfile
from random import Random

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.flow.formats.itch_reader import ItchReader
from bellcross.exchange.flow.recording import Player, Reading
from bellcross.protocol import itch50
from tests.flow.itch_files import HEADER, TEN, add, delete, execute, framed, notable, verify_file

DAY = [add(1), add(2), execute(1)]
FOUND = {"messages": 3, "executions": 1, "reproduced": 1, "open_orders": 1}
AAPL = "itch/aapl-20200130-first10k.itch50"


def test_aapl_gives_every_execution(data):
    assert notable(verify_file(data / AAPL)) == {
        "messages": 10_000,
        "executions": 849,
        "reproduced": 849,
        "open_orders": 215,
        "hidden_trades": 240,
    }


def test_a_queue_jump_planted_in_aapl_is_caught_once(data, verify):
    content, messages = io.BytesIO((data / AAPL).read_bytes()), []
    while length := int.from_bytes(content.read(2)):
        messages.append(itch50.decode(content.read(length)))
    hit = [each.order_reference for each in messages if each.TYPE == "E"][400]
    at = next(i for i, m in enumerate(messages) if m.TYPE == "A" and m.order_reference == hit)
    real = messages[at]
    messages.insert(at, add(1, real.side, 100, real.price, "AAPL"))
    first = next(i for i, m in enumerate(messages) if m.TYPE == "E" and m.order_reference == hit)
    found = verify(framed(*messages))
    assert (found["reproduced"], found["open_orders"]) == (848, 216)
    assert found["mismatches"] == [(first + 1, hit, 1)]


def test_a_file_that_starts_mid_day(data):
    found = verify_file(data / "itch/20191230-snippet.itch50")
    assert (found["messages"], found["cross_fills"], found["cut_off"]) == (1000, 1, False)
    assert found["unknown_orders"] > found["unknown_executions"] > 0


def test_a_real_file_that_is_cut_off(data):
    found = verify_file(data / "itch/directory-first1MiB.itch50")
    assert (found["messages"], found["cut_off"]) == (35_581, True)


def test_a_gzip_file_whose_lengths_are_all_zero(data):
    found = verify_file(data / "itch/synthetic-ritch.itch50.gz")
    assert (found["messages"], found["zero_lengths"], found["cut_off"]) == (12_012, 12_012, False)


def test_gzip_is_known_by_its_content_and_may_have_several_members(verify):
    content = framed(*DAY)
    assert verify(gzip.compress(content[:50]) + gzip.compress(content[50:])) == FOUND


def test_a_cut_at_any_byte_keeps_the_messages_before_it(verify):
    last = framed(delete(2))
    for size in range(1, len(last)):
        assert verify(framed(*DAY) + last[:size]) == {**FOUND, "cut_off": True}


def test_a_cut_in_gzip_data_keeps_the_messages_before_it(verify):
    stored = gzip.compress(framed(*DAY, delete(2)), compresslevel=0)
    assert verify(stored[:-12]) == {**FOUND, "cut_off": True}


def test_unknown_types_and_malformed_messages_are_skipped(verify):
    odd = [b"z" * 30, b"z", b"\xff12", b"A123", add(9, side="?")]
    assert verify(framed(*odd[:2], *DAY, *odd[2:])) == {
        **FOUND,
        "messages": 8,
        "unknown_types": {"z": 2, "\xff": 1},
        "malformed": 2,
    }


def test_an_empty_record_ends_a_session_and_is_no_message(verify):
    assert verify(framed(DAY[0], b"", *DAY[1:], b"")) == {**FOUND, "zero_lengths": 2}


def test_damage_stops_the_reading_and_keeps_what_came_before(verify):
    found = verify(framed(*DAY) + b"\xff" * 100)
    assert found == {**FOUND, "damage": "the next record claims to be 65,535 bytes long"}
    packed = gzip.compress(framed(*DAY))
    assert "CRC" in verify(packed[:-8] + bytes(4) + packed[-4:])["damage"]


def zipped(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("day", content)
    return buffer.getvalue()


def test_a_zip_archive_of_one_file_is_that_file(verify):
    assert verify(zipped(framed(*DAY))) == FOUND


def test_other_symbols_are_skipped_by_their_locate(tmp_path):
    others = [add(7, stock="MSFT"), execute(7), delete(8)]
    for message in others:
        message.stock_locate = 2
    (tmp_path / "day").write_bytes(framed(*others[:1], *DAY, *others[1:]))
    found = notable(verify_file(tmp_path / "day", ("ZVZZT",)))
    assert found == {**FOUND, "messages": 6, "other_symbols": 3}


NOT_ITCH = {
    "empty": (b"", "it is empty"),
    "text": (b"time,price\n" * 9000, "not ITCH 5.0"),
    "utf-16": ("Symbol,Price\n".encode("utf-16-be") * 900, "not ITCH 5.0"),
    "zeros": (bytes(100_000), "not ITCH 5.0"),
    "noise": (Random(1).randbytes(100_000), "not ITCH 5.0"),
    "itch 4.1": (framed(b"T\0\0\0\1", b"S\0\0\0\0O"), "not ITCH 5.0"),
    "gzip of text": (gzip.compress(b"hello, world\n" * 999), "not ITCH 5.0"),
    "broken gzip": (b"\x1f\x8b" + bytes(50), "the gzip data is damaged"),
    "broken zip": (zipped(framed(*DAY))[:-30], "the zip data is damaged"),
}


@pytest.mark.parametrize("name", NOT_ITCH)
def test_what_is_not_itch_is_refused(verify, name):
    content, cause = NOT_ITCH[name]
    with pytest.raises(InputError, match=cause):
        verify(content)


def test_any_split_of_the_bytes_tells_a_player_the_same():
    class Listening(Player):
        def added(self, time_ns, reference, symbol, side, shares, price):
            heard.append((time_ns, reference, symbol, side.name, shares, price))

    content = framed(add(1), b"", add(2, "S", 7, 5, "BAC-Q"))
    for size in range(1, len(content)):
        heard, reader = [], ItchReader(Listening(), Reading())
        for at in range(0, len(content), size):
            reader.receive(content[at : at + size])
        time_ns = HEADER[2]
        assert heard == [
            (time_ns, 1, "ZVZZT", "buy", 100, TEN),
            (time_ns, 2, "BAC-Q", "sell", 7, 5),
        ]
