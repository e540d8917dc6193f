"""Backup ports, B lines and ports that are down, as bare sockets see them."""

import socket
import sys
from dataclasses import replace

import pytest
from structlog.testing import capture_logs

from bellcross.clients import ClientError
from bellcross.exchange.config.file import load_config
from bellcross.exchange.config.model import Journal
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import soup
from tests.gateway.harness import enter42
from tests.journal.stored import api
from tests.server.market_data.test_publisher import packet
from tests.server.wire import split


def network(**keys):
    variables = {f"BELLCROSS_NETWORK_{key.upper()}": value for key, value in keys.items()}
    return load_config("ci", variables).on_any_ports().network


BACKUP = network(backup="true")


async def is_refused(sockets, address):
    try:
        await sockets.connect(address)
    except ConnectionRefusedError:
        return True
    return False


async def test_backup_adds_a_port_to_each_order_service_and_a_line_to_each_feed(start):
    plain, both = (await start()).addresses, (await start(network=BACKUP)).addresses
    ports = {f"{name}_backup" for name in ("ouch42", "ouch50", "rash", "flite", "fix")}
    assert both.keys() - plain.keys() == ports | {"mold_b", "quotes_mold_b"}
    assert len(set(both.values())) == len(both)


async def test_a_session_goes_on_at_the_backup_port_and_comes_back(start, sockets):
    exchange = await start(network=BACKUP)
    address = exchange.addresses["ouch42"]
    first, mute = await sockets.login(exchange), await sockets.connect(address)
    await first.send(enter42("A"))
    sent = await first.payloads(2)
    await exchange.control.inject("port-down service=ouch42")
    assert await first.rest() == await mute.rest() == []
    assert await is_refused(sockets, address)
    second = await sockets.login(exchange, service="ouch42_backup")
    assert await second.payloads(2) == sent
    await exchange.control.inject("clear")
    third = await sockets.login(exchange, sequence=3)
    await second.send(enter42("B"))
    assert await third.payloads(1) == await second.payloads(1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps the number")
async def test_no_other_program_can_take_a_port_that_is_down(start):
    exchange = await start()
    await exchange.control.inject("port-down service=ouch42")
    with pytest.raises(OSError, match="in use"):
        socket.create_server(split(exchange.addresses["ouch42"])).close()


async def test_one_port_is_cleared_and_a_reset_restores_the_configs(start, sockets):
    exchange = await start("port-down service=fix", network=BACKUP)

    async def down():
        names = ("fix", "fix_backup", "itch")
        return [name for name in names if await is_refused(sockets, exchange.addresses[name])]

    assert await down() == ["fix"]
    await exchange.control.inject("port-down service=fix_backup", "port-down service=itch")
    await exchange.control.inject("clear port-down service=fix")
    assert await down() == ["fix_backup", "itch"]
    await exchange.control.reset()
    assert await down() == ["fix"]
    await exchange.control.inject("clear", "port-down", "clear", "port-down")
    assert await down() == ["fix", "fix_backup", "itch"]


async def test_a_fault_of_connections_names_one_port(start, sockets):
    exchange = await start("refuse-logins service=ouch42", network=BACKUP)
    assert isinstance((await sockets.login(exchange)).answer, soup.LoginRejected)
    link = await sockets.login(exchange, service="ouch42_backup")
    await exchange.control.inject("disconnect service=ouch42")
    await link.send(enter42("A"))
    await link.payloads(2)
    await exchange.control.inject("disconnect service=ouch42_backup")
    assert await link.rest() == []


@pytest.mark.parametrize(
    ("keys", "fault", "cause"),
    [
        ({}, "port-down service=ouch42_backup", "no ouch42_backup without backup = true"),
        ({}, "drop line=b", "no line b without backup = true"),
        ({}, "drop line=c", "unknown line 'c'"),
        ({}, "port-down service=control", "unknown service 'control'"),
        ({}, "stop-heartbeats line=a account=X", "line is a multicast group"),
        ({}, "delay-reads", "needs a time"),
        ({"backup": "on"}, "skip-sequence service=fix_backup", "write service=fix"),
    ],
)
async def test_mistakes(start, keys, fault, cause):
    exchange = await start(network=network(**keys))
    with pytest.raises(ClientError, match=cause):
        await exchange.control.inject(fault)


@pytest.mark.parametrize(
    ("faults", "on_a", "on_b"),
    [
        (["drop line=a times=1"], 1, 0),
        (["drop feed=itch line=b times=2"], 0, 2),
        (["drop times=1"], 1, 1),
        (["drop line=a times=2", "drop line=b times=1"], 2, 1),
    ],
)
async def test_each_line_loses_its_own_packets(start, sockets, faults, on_a, on_b):
    exchange = await start(network=BACKUP)
    await exchange.control.reset()
    await exchange.control.script("symbol ZVZZT")
    await exchange.control.inject(*faults)
    lines = [sockets.join(exchange.addresses[name]) for name in ("mold", "mold_b")]
    first = exchange.core.feeds["itch"].count + 1
    for number in range(3):
        exchange.day.scripts.play_now(f"order A{number} buy 100@9.00")
    assert [(await packet(line)).sequence_number - first for line in lines] == [on_a, on_b]


async def test_unicast_reaches_a_receiver_that_came_late(start, sockets):
    exchange = await start(network=network(mold="127.0.0.1:0"))
    exchange.day.scripts.play_now("order unheard buy 100@9.00")
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as receiver:
        receiver.setblocking(False)
        receiver.bind(split(exchange.addresses["mold"]))
        exchange.day.scripts.play_now("order heard buy 100@9.00")
        assert (await packet(receiver)).sequence_number == exchange.core.feeds["itch"].count


def test_any_ports_leaves_a_unicast_receiver_its_port():
    chosen = network(mold="127.0.0.1:4000", mold_b="239.192.1.1:4001")
    assert (chosen.mold.port, chosen.mold_b.port) == (4000, 0)


async def test_a_restart_keeps_a_port_down_until_it_is_cleared(serve, sockets, tmp_path):
    kept = Journal(str(tmp_path))
    async with Exchange(replace(load_config("ci").on_any_ports(), journal=kept)) as first:
        await api(first).inject("port-down service=ouch42")
    second = await serve("ci", journal=kept)
    assert await is_refused(sockets, second.addresses["ouch42"])
    await api(second).inject("clear")
    assert isinstance((await sockets.login(second)).answer, soup.LoginAccepted)


async def test_a_restart_without_backups_warns_of_the_faults_on_them(serve, sockets, tmp_path):
    kept = Journal(str(tmp_path))
    config = replace(load_config("ci").on_any_ports(), journal=kept, network=BACKUP)
    async with Exchange(config) as first:
        await api(first).inject("port-down service=ouch42_backup", "drop line=b")
    with capture_logs() as logged:
        second = await serve("ci", journal=kept)
    port, line = [one["cause"] for one in logged if one["event"] == "a fault has no effect"]
    assert "the journal: fault port-down service=ouch42_backup" in port
    assert "no line b" in line
    assert isinstance((await sockets.login(second)).answer, soup.LoginAccepted)
