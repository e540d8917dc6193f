"""One vocabulary, from the config, the API and scenarios."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from bellcross.clients import FixClient
from bellcross.clients.control import ControlError
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config import fault
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.config.model import Journal
from bellcross.exchange.scenario import reader, runner
from bellcross.exchange.server.exchange import Exchange
from tests.gateway.harness import CONFIG, config
from tests.server.market_data.test_publisher import packet

PAGE = (Path(__file__).parents[3] / "docs" / "faults.md").read_text(encoding="utf-8")


async def listed(exchange):
    return [(each.statement, each.active) for each in await exchange.control.faults()]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("dorp", "did you mean 'drop'"),
        ("drop rate=1.5", "rate: '1.5' is not a chance"),
        ("drop account=A", "unknown word 'account'"),
        ("drop feed=itchy", "did you mean 'itch'"),
        ("throttle service=ouch messages=1", "unknown service 'ouch'"),
        ("delay", "needs a time"),
        ("delay-writes by=2m", "more than 60s"),
        ("throttle", "needs a limit"),
        ("disconnect times=2 at=11:00", "go with a number of messages"),
        ("stop-heartbeats feed=itch account=A", "has no service or account"),
    ],
)
async def test_each_door_refuses_alike_and_changes_nothing(start, serve, statement, cause):
    with pytest.raises(InputError, match=cause):
        await serve(config(f'[faults]\ninject = ["{statement}"]'))
    exchange = await start()
    with pytest.raises(ControlError, match=cause):
        await exchange.control.inject("mute", statement)
    with pytest.raises(ControlError, match=f"script:3: .*{cause}"):
        await exchange.control.script("fault mute", "order A buy 1@9", f"fault {statement}")
    assert (await listed(exchange), await exchange.control.orders()) == ([], [])


def test_what_could_have_no_effect_is_refused():
    with pytest.raises(InputError, match=r"faults\.inject: 'roll': .*give it a time"):
        config('[faults]\ninject = ["roll"]')
    with pytest.raises(InputError, match=r"a\.scn:2: a fault acts on the sockets"):
        runner.run(reader.parse("symbol ZVZZT\nfault drop", "a.scn"))


async def test_a_fault_covers_just_the_statements_after_it(start, sockets):
    exchange = await start()
    group, first = sockets.join(exchange.addresses["mold"]), exchange.core.feeds["itch"].count + 1
    script = "order A buy 1@9\nfault drop\norder B buy 1@9\nfault clear\norder C buy 1@9\n"
    with pytest.raises(ControlError, match="script:6: no such account has logged on"):
        await exchange.control.script(script + "fault skip-sequence")
    assert [(await packet(group)).sequence_number - first for _ in range(2)] == [0, 2]


async def test_a_timetable_and_a_reset(start):
    exchange = await start("drop rate=0.5", "clear drop at=10:01", "mute at=10:02")
    at_first = [("drop rate=0.5", True), ("clear drop at=10:01", False), ("mute at=10:02", False)]
    assert await listed(exchange) == at_first
    await exchange.control.script("at 10:02", "fault roll")
    assert await listed(exchange) == [("mute at=10:02", True)]
    await exchange.control.reset()
    assert await listed(exchange) == at_first
    assert exchange.day.connections.session == "BELLCROSS1"
    assert await exchange.control.inject("fault clear") == []


async def test_a_journal_restores_faults_rolls_and_skipped_numbers(start, tmp_path):
    kept = replace(load_config("ci"), journal=Journal(str(tmp_path))).on_any_ports()
    with pytest.raises(InputError, match="unknown feed"):  # It must not spoil the folder.
        Exchange(replace(kept, faults=("drop feed=none",)))
    async with Exchange(kept) as first, FixClient.connect(first.addresses["fix"]) as client:
        await first.day.faults.play("fault mute\nfault roll\nfault skip-sequence\nfault disconnect")
        await client.buy("ZVZZT", 100, "9.00")
    second = await start(config=kept)
    assert await listed(second) == [("mute", True)]
    assert second.day.connections.session == "BELLCRR001"
    async with FixClient.connect(second.addresses["fix"], replay=True) as client:
        assert [order.open for order in client.orders] == [100]


async def test_limits(start):
    exchange = await start()
    with pytest.raises(ControlError, match="script:101: at most 100 faults"):
        await exchange.control.inject(*(f"stop-heartbeats account=A{n}" for n in range(101)))
    with pytest.raises(ControlError, match="script:201: a script has at most 200"):
        await exchange.control.inject(*["clear"] * 201)


async def test_the_manual_has_every_word_and_its_samples_run(start):
    words = {word for kind, keys in fault.KINDS.items() for word in (kind, *keys)}
    assert words - set(re.findall(r"`([\w-]+)`", PAGE)) == set()
    (table,) = re.findall("```toml\n(.*?)```", PAGE, re.DOTALL)
    (script,) = re.findall("```text\n(.*?)```", PAGE, re.DOTALL)
    exchange = await start(*parse_config(CONFIG + table).faults)
    assert len(await listed(exchange)) == 3
    assert (await exchange.control.script(script)).expectations == 1
