"""The prepared form plays what the reader would, whatever happens to the cache."""

import errno
import os
import resource
import subprocess
import sys
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st
from structlog.testing import capture_logs

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.engine.times import DAY
from bellcross.exchange.flow.choice import Recording
from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.prepared import blocks, key, progress
from bellcross.exchange.flow.prepared.cache import Cache, read_entry, users_cache
from bellcross.exchange.flow.prepared.cursor import RecordingCursor
from bellcross.exchange.flow.prepared.numbers import NumberReader, NumberWriter
from bellcross.exchange.flow.recording import Player, Reading
from bellcross.protocol import itch50
from tests.flow import itch_files as itch
from tests.flow.itch_files import HEADER, TEN, add, framed

EVENTS = [name for name in dir(Player) if name[0] != "_" and name != "wants_notices"]
COUNTS = (
    *("recognised", "messages", "other_symbols", "missed", "unseen_orders", "inferred"),
    *("unknown_types", "malformed", "zero_lengths", "cut_off", "damage"),
)
LOBSTER = "X_2012-06-21_message_1.csv"


class Listener(Player):
    def __init__(self):
        self.events = []

    def wants_notices(self):
        return True


for _name in EVENTS:
    setattr(Listener, _name, lambda self, *given, name=_name: self.events.append((name, *given)))


def result(listener, reading):
    return listener.events, {name: getattr(reading, name) for name in COUNTS}


def read(path, symbols=()):
    play_file(path, listener := Listener(), reading := Reading(symbols))
    return result(listener, reading)


def played(path, symbols=(), meanwhile=lambda: None):
    listener, reading = Listener(), Reading(symbols)
    with closing(RecordingCursor(blocks.blocks_of(Recording(path, symbols)), reading)) as cursor:
        meanwhile()
        cursor.play_through(DAY, listener)
    return result(listener, reading)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BELLCROSS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache/recordings"


@pytest.fixture
def readings(monkeypatch):
    """Grows by one each time that a recording itself is read."""
    calls, encode = [], blocks.encode
    monkeypatch.setattr(blocks, "encode", lambda *given: calls.append(given) or encode(*given))
    return calls


@pytest.fixture(scope="module")
def long_day():
    """It makes several blocks, and about 200 kB."""
    one = framed(add(0))
    return b"".join(one[:13] + n.to_bytes(8) + one[21:] for n in range(8000))


@pytest.fixture
def day(tmp_path, long_day):
    (tmp_path / "day").write_bytes(long_day)
    return tmp_path / "day"


@given(st.lists(st.integers() | st.text() | st.sampled_from(["\ud800"])))
def test_numbers_and_text_come_back(values):
    edges = [sign * (1 << bits) + near for sign in (1, -1) for bits in (31, 61, 63, 200)
             for near in (-2, -1, 0, 1, 2)]  # fmt: skip
    writer = NumberWriter()
    for value in values + edges:
        writer.text(value) if isinstance(value, str) else writer.number(value)
    reader = NumberReader(writer.written.getvalue())
    for value in values + edges:
        assert (reader.text() if isinstance(value, str) else reader.number()) == value


def test_every_kind_of_event_and_fault_comes_back(tmp_path, readings):
    directory = itch50.StockDirectory(
        *HEADER, "ZVZZT", "N", "N", 40, "N", "C", "Z", "P", "N", "N", "2", "Y", 0, "N"
    )
    messages = [
        directory, add(2**64 - 1), add(2, "S", stock="B"), itch.reduce(2, 10), itch.execute(2, 20),
        itch.execute_at(2, 30, TEN, "N"), itch.replace(2, 2**63, 7, 2**32 - 1), itch.delete(3),
        itch50.Trade(*HEADER, 0, "B", 5, "C", TEN, 1), itch.trading_action("P"),
        itch.trading_action("T"), itch50.RegShoRestriction(*HEADER, "B", "1"),
        itch50.Noii(*HEADER, 2**64 - 1, 2, "S", "B", 3, 4, 5, "C", "L"),
        itch50.LuldAuctionCollar(*HEADER, "B", 1, 2, 3, 4),
        itch50.CrossTrade(*HEADER, 6, "B", 7, 1, "O"), b"?unknown", b"Ashort",
    ]  # fmt: skip
    (path := tmp_path / "day").write_bytes(framed(*messages) + b"\0")
    events, counts = expected = read(path)
    assert {event[0] for event in events} == set(EVENTS)
    assert (counts["unknown_types"], counts["malformed"], counts["cut_off"]) == ({"?": 1}, 1, True)
    assert played(path) == played(path) == expected
    assert len(readings) == 1


@pytest.mark.parametrize(
    "name",
    [
        "itch/20191230-snippet.itch50",
        "itch/synthetic-ritch.itch50.gz",
        "captures/itch/Multiple.Packets.pcap",
        "databento/ARL-20250717-mbo.csv",
        "databento/py-xnas.mbo.dbn.zst",
        "lobster/LOBSTER_SampleFile_GOOG_2012-06-21_10.zip",
    ],
)
def test_a_real_recording_comes_back(data, name, readings):
    blocks.prepare(Recording(data / name))
    assert played(data / name) == read(data / name)
    assert len(readings) == 1


def test_the_recordings_own_damage_is_kept_with_it(day, readings):
    day.write_bytes(day.read_bytes() + b"\xff\xffA")
    assert "65,535 bytes" in read(day)[1]["damage"]
    assert played(day) == played(day) == read(day)
    assert len(readings) == 1


def test_a_copy_shares_the_entry_and_other_symbols_content_or_version_do_not(
    day, readings, monkeypatch
):
    played(day)
    played(day := day.rename(day.with_name("moved")))
    assert len(readings) == 1
    assert played(day, ("OTHER",)) == read(day, ("OTHER",))
    day.write_bytes(day.read_bytes().replace(b"ZVZZT", b"ZWZZT"))
    assert played(day) == read(day)
    monkeypatch.setattr(key, "_program", lambda: "the next version")
    played(day)
    assert len(readings) == 4


def test_lobsters_name_and_second_file_are_part_of_the_key(tmp_path):
    (path := tmp_path / LOBSTER).write_text("36000.0,1,1,100,100000,1\n")
    book, found = tmp_path / LOBSTER.replace("message", "orderbook"), [played(path)]
    for offered in (5, 6):
        book.write_text(f"101000,{offered},100000,100\n")
        found.append(played(path))
        assert found[-1] == read(path) != found[-2]
    book.unlink()
    path = path.rename(tmp_path / LOBSTER.replace("X", "Y"))
    assert played(path) == read(path) != found[0]


def test_a_stopped_replay_counts_no_unseen_order_that_it_has_not_reached(tmp_path):
    rows = [f"{36000 + n}.0,3,{n + 1},1,100000,1\n" for n in range(9)]
    (path := tmp_path / LOBSTER).write_text("".join(rows))
    book = tmp_path / LOBSTER.replace("message", "orderbook")
    book.write_text("".join(f"101000,5,100000,{99 - n}\n" for n in range(9)))
    cursor = RecordingCursor(blocks.blocks_of(Recording(path)), reading := Reading())
    cursor.play_through(36_002 * 10**9, Player())
    cursor.close()
    assert 3 <= reading.unseen_orders <= 4 < read(path)[1]["unseen_orders"]


DAMAGE = {
    "empty": lambda data: b"",
    "zeros": lambda data: bytes(len(data)),
    "half": lambda data: data[: len(data) // 2],
    "no end": lambda data: data[:-8],
    "a length": lambda data: b"\xff\xff\xff\xff" + data[4:],
    "a late bit": lambda data: data[:-500] + bytes([data[-500] ^ 1]) + data[-499:],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_made_again(day, cache, damage):
    played(day)
    (entry,) = cache.iterdir()
    entry.write_bytes(DAMAGE[damage](sound := entry.read_bytes()))
    assert played(day) == read(day)
    assert entry.read_bytes() == sound


@pytest.mark.parametrize("gone", [True, False])
def test_damage_that_cannot_be_mended_ends_the_day_and_says_so(day, cache, gone):
    whole, _ = played(day)
    (entry,) = cache.iterdir()
    entry.write_bytes(DAMAGE["a late bit"](entry.read_bytes()))
    other = day.read_bytes().replace(b"ZVZZT", b"ZWZZT")
    events, counts = played(day, meanwhile=day.unlink if gone else lambda: day.write_bytes(other))
    assert 0 < len(events) < len(whole)
    assert events == whole[: len(events)]
    assert "has changed or gone" in counts["damage"]


def test_it_may_be_deleted_while_it_plays(day, cache):
    assert played(day, meanwhile=lambda: next(cache.iterdir()).unlink()) == read(day)


def test_what_a_killed_process_left_is_not_used_and_goes(day, cache):
    played(day)
    (entry,) = cache.iterdir()
    entry.rename(f"{entry}.abc.part").write_bytes(b"half")
    assert played(day) == read(day)
    assert list(cache.iterdir()) == [entry]


def test_a_writer_that_another_overtakes_still_has_its_entry(cache):
    (folder := Cache(cache, 10**6)).create()

    def overtaken():
        yield b"one"
        folder.write("a" * 64, [b"one", b"two"]).close()
        yield b"two"

    with folder.write("a" * 64, overtaken()) as own, folder.open("a" * 64) as kept:
        for entry in (own, kept):
            assert [block for block, _ in read_entry(entry)] == [b"one", b"two"]
    assert os.listdir(cache) == ["a" * 64]


def test_the_least_recently_used_go_and_no_other_file(cache):
    (folder := Cache(cache, 35_000)).create()
    (cache / "notes").write_bytes(bytes(50_000))
    for age, letter in enumerate("abc"):
        folder.write(letter * 64, [bytes(10_000)]).close()
        os.utime(cache / (letter * 64), (age, age))
    folder.open("a" * 64).close()
    folder.write("d" * 64, [bytes(10_000)]).close()
    assert sorted(name[0] for name in os.listdir(cache)) == ["a", "c", "d", "n"]


def test_a_day_beyond_the_bound_is_tried_once(day, cache, readings, monkeypatch):
    monkeypatch.setattr(blocks, "users_cache", lambda: Cache(cache, 50_000))
    for _ in range(2):
        monkeypatch.setattr(blocks, "_not_kept", set())  # As in a new process.
        assert played(day) == read(day)
    assert len(readings) == 3
    assert sum(each.stat().st_size for each in cache.iterdir()) < 100


def test_a_folder_that_cannot_be_made_only_costs_time(day, monkeypatch):
    monkeypatch.setenv("BELLCROSS_CACHE", str(day / "cache"))
    with capture_logs() as lines:
        assert played(day) == played(day) == read(day)
    assert [line["cause"] for line in lines] == [os.strerror(errno.ENOTDIR)]


def test_a_write_that_fails_half_way_only_costs_time(day, cache):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with capture_logs() as lines:
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, before[1]))
        try:
            found = played(day)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert (found, os.listdir(cache)) == (read(day), [])
    assert [line["cause"] for line in lines] == [os.strerror(errno.EFBIG)]


@pytest.mark.parametrize("fault", ["changes", "fails"])
def test_a_reading_that_might_not_repeat_is_not_kept(day, cache, monkeypatch, fault):
    def encode(path, reading, *rest, real=blocks.encode):
        yield from real(path, reading, *rest)
        if fault == "changes":
            path.write_bytes(framed(add(1)))
        reading.failed = fault == "fails"

    monkeypatch.setattr(blocks, "encode", encode)
    assert played(day) == read(day)
    assert os.listdir(cache) == []


def test_what_is_no_recording_leaves_nothing(day, cache):
    day.write_text("Dear Sir,\n")
    with pytest.raises(InputError, match="it is not ITCH"):
        played(day)
    assert os.listdir(cache) == []


def test_a_large_file_is_hashed_until_it_has_settled_and_again_if_it_changes(day, monkeypatch):
    hashed, real = [], key._hash
    monkeypatch.setattr(key, "_hash", lambda path: hashed.append(path) or real(path))
    monkeypatch.setattr(key, "_LARGE_BYTES", 1000)
    (cache := users_cache()).create()
    first, status = key.key_of(Recording(day), cache), day.stat()
    assert key.key_of(Recording(day), cache, quickly=True) is None
    monkeypatch.setattr(key, "_SETTLED_NS", 0)
    while cache.now_ns() <= status.st_ctime_ns:  # One tick of the file system's clock.
        pass
    assert [key.key_of(Recording(day), cache) for _ in range(3)] == [first] * 3
    assert len(hashed) == 2
    day.write_bytes(day.read_bytes().replace(b"ZVZZT", b"ZWZZT"))
    os.utime(day, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert key.key_of(Recording(day), cache) != first


def test_a_large_file_shows_progress_and_a_small_one_none(day, monkeypatch):
    with capture_logs() as lines:
        played(day, ("OTHER",))
        assert lines == []
        monkeypatch.setattr(progress, "_LEAST_STEP_BYTES", 1000)
        played(day)
    shown = [line["percent"] for line in lines if line["event"] == "preparing the recording"]
    assert shown[0] < shown[1] < shown[2] < shown[-1] == 100


def test_the_settings(day, cache, monkeypatch):
    monkeypatch.setenv("BELLCROSS_CACHE_MB", "0")
    assert (played(day), cache.exists()) == (read(day), False)
    monkeypatch.setenv("BELLCROSS_CACHE_MB", "4G")
    with pytest.raises(InputError, match="BELLCROSS_CACHE_MB: '4G' is not a whole number"):
        played(day)


def test_serve_prepares_in_the_users_cache_folder_and_prints_only_its_addresses(day, tmp_path):
    home = {"BELLCROSS_CACHE": "", "XDG_CACHE_HOME": "", "HOME": str(tmp_path / "home")}
    options = ["ci", "--any-ports", "--replay", day]
    command = [sys.executable, "-m", "bellcross.exchange", "serve", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | home) as process:
        first = process.stdout.readline()
        process.terminate()
    assert first.startswith(b"{")
    assert len(list(tmp_path.glob("home/**/bellcross/recordings/*"))) == 1
