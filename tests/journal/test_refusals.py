"""A torn tail is dropped. Damage and another market are refused, and no file is touched."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import structlog

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.replay import with_replay_options
from bellcross.exchange.journal.format import Reader
from bellcross.exchange.server.exchange import Exchange
from tests.gateway.harness import config
from tests.journal import by_the_book
from tests.journal.conftest import contents, kept_in
from tests.journal.test_command import KEPT, bellcross


@pytest.fixture
async def file(serve, folder, crash):
    """Three orders, each in a batch of its own, and then a crash."""
    exchange = await serve(kept_in(folder, config()))
    for name in "ABC":
        exchange.day.scripts.play_now(f"symbol ZVZZT\norder {name} buy 100@10.00")
    return crash(exchange) / "day-000001.journal"


def refusal(file, settings=None, **changes):
    before = contents(file.parent)
    with pytest.raises(InputError) as refused:
        Exchange(kept_in(file.parent, settings or config(), **changes))
    assert contents(file.parent) == before
    return str(refused.value)


@pytest.mark.parametrize(
    ("tear", "left"),
    [
        (lambda data: data[:-1], "AB"),
        (lambda data: data[:-30] + bytes(4096), "AB"),
        (lambda data: data + b"\xb1BX", "ABC"),
        (lambda data: data + Random(1).randbytes(500), "ABC"),
    ],
)
async def test_a_torn_tail_is_dropped_with_a_warning(serve, file, tear, left):
    file.write_bytes(tear(file.read_bytes()))
    with structlog.testing.capture_logs() as lines:
        exchange = await serve(kept_in(file.parent, config()))
    assert ["torn tail" in one["event"] for one in lines if one["log_level"] == "warning"] == [True]
    orders = await Control(exchange.addresses["control"]).aio.orders()
    assert "".join(one.id for one in orders) == left
    by_the_book.read(file.read_bytes())


def test_any_cut_is_a_torn_tail_and_any_changed_byte_before_the_last_batch_is_damage(file):
    data = file.read_bytes()
    starts = [offset for offset, _, _ in by_the_book.read(data)]
    for size in range(starts[-1] - 30, starts[-1] + 60):
        file.write_bytes(data[:size])
        list(reader := Reader(file))
        assert reader.end == max(start for start in starts if start <= size)
    for at in [*range(50), *range(starts[-2], starts[-2] + 50), starts[-1] - 1]:
        file.write_bytes(data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :])
        with pytest.raises(InputError, match=r"damaged|version"):
            list(Reader(file))


def test_damage_in_the_middle(file):
    data = file.read_bytes()
    at = by_the_book.read(data)[-2][0]
    file.write_bytes(data[:at] + bytes(40) + data[at + 40 :])
    assert f"damaged: the batch at byte {at} " in refusal(file)


def test_a_later_version(file):
    file.write_bytes(file.read_bytes().replace(b"\n\0\1", b"\n\0\2", 1))
    assert "version 2, and this release reads 1" in refusal(file)


def test_another_market(file):
    seeded = replace(config().settings, seed=7)
    assert "settings.seed was 0, and is now 7" in refusal(file, replace(config(), settings=seeded))
    assert '"AAPL","MORE","ZVZZT"' in refusal(file, config("[symbols.MORE]"))
    assert "cancel_on_disconnect" in refusal(file, config("cancel-on-disconnect = true"))
    assert "another market: script" in refusal(file, script="wait 1s")


async def test_addresses_speed_and_logs_do_not_count(serve, file):
    other = config('[network]\nhost = "127.0.0.2"\n[log]\nlevel = "error"')
    assert (
        len(
            (
                await serve(kept_in(file.parent, other, speed=Fraction(5)))
            ).core.script_runner.sender.recorder.traces
        )
        == 3
    )


async def test_a_replay_that_differs_is_not_refused(serve, file):
    """As if an earlier release's rules had shown 300 shares of the order B."""
    batches = by_the_book.read(file.read_bytes())
    (sent,) = (part for part in batches[-2][2] if part[2] == b"itch")
    sent[3] = sent[3].replace(b"B\0\0\0\x64ZVZZT", b"B\0\0\1\x2cZVZZT")
    file.write_bytes(by_the_book.write(batches) + b"torn")
    with structlog.testing.capture_logs() as lines:
        await serve(kept_in(file.parent, config()))
    assert "no longer matches what was sent on itch at 10:00:00" in lines[0]["cause"]
    assert "shares=300" in bellcross(file).stdout


async def test_a_recording_may_move_but_not_change(serve, folder, crash, tmp_path):
    def playing(name, data):
        (tmp_path / name).write_bytes(data)
        return with_replay_options(config(), tmp_path / name, None)

    day = (KEPT / "feed.itch").read_bytes()
    first = await serve(kept_in(folder, playing("a.itch", day)))
    first.day.scripts.play_now("wait 5s")
    file = crash(first) / "day-000001.journal"
    changed = playing("a.itch", day.replace(b"B\0\0\0\x64ZVZZT", b"B\0\0\1\x2cZVZZT"))
    assert "another market: replay.file" in refusal(file, changed)
    second = await serve(kept_in(file.parent, playing("b.itch", day)))
    assert second.core.replay.counts == first.core.replay.counts


async def test_a_second_exchange_until_the_first_has_stopped(folder):
    async with Exchange(kept_in(folder, config())):
        assert "another exchange is using" in refusal(folder / "day-000001.journal")
    async with Exchange(kept_in(folder, config())):
        assert list(contents(folder)) == ["day-000001.journal"]


def test_a_file_in_place_of_the_folder(file):
    with pytest.raises(InputError, match="cannot hold a journal: Not a directory"):
        Exchange(kept_in(file))


async def test_a_reset_that_cannot_be_journaled_leaves_the_day_running(serve, folder):
    control = Control((await serve(kept_in(folder))).addresses["control"]).aio
    (folder / "day-000002.partial").mkdir()
    await control.script("symbol ZVZZT", "order A buy 100@10.00")
    with pytest.raises(ControlError, match="cannot be written"):
        await control.reset()
    await control.script("expect A state=live", "cancel A")
