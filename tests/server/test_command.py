"""`bellcross serve` as a process, which is also where uvloop runs the loop."""

import asyncio
import json
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

from bellcross.protocol import mold, soup
from tests.gateway.harness import CONFIG, enter42, framed, kinds
from tests.server.wire import datagram

SERVE = [sys.executable, "-m", "bellcross.exchange", "serve"]


@pytest.fixture
def running(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(CONFIG + '[log]\nformat = "json"')
    command = [*SERVE, path, "--any-ports", "--start", "11:00", "--seed", "3"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        yield SimpleNamespace(process=process, addresses=json.loads(process.stdout.readline()))
        process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
async def test_a_signal_ends_the_sessions(running, sockets, number):
    group = sockets.join(running.addresses["mold"])
    links = [await sockets.login(running, service=name) for name in ["ouch42", "ouch50", "itch"]]
    assert (await links[0].reports(1))[0].timestamp == 11 * 3600 * 10**9
    running.process.send_signal(number)
    for link in links:
        assert (await link.rest())[-1] == soup.EndOfSession()
    while mold.downstream.decode(await datagram(group)).message_count != mold.END_OF_SESSION:
        pass
    assert running.process.wait() == 0
    assert "end of session" in [json.loads(line)["event"] for line in running.process.stderr]


async def test_a_flood_does_not_starve_others(running, sockets):
    flooder, other = await sockets.login(running, "FLOOD"), await sockets.login(running)

    async def flood():
        while True:
            await flooder.write(framed(enter42("same")) * 20_000)
            await asyncio.sleep(0)

    task = asyncio.create_task(flood())
    await flooder.reports(2)
    for token in "abc":
        await other.send(enter42(token))
        await other.reports(1)
    assert kinds(await other.reports(1)) == "A"
    assert not task.done()
    task.cancel()


def refusal(*arguments):
    result = subprocess.run([*SERVE, *arguments], capture_output=True, text=True, timeout=60)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    return result.stderr


@pytest.mark.parametrize("name", ["ouch50", "rerequest"])
def test_a_port_in_use_is_one_message(running, tmp_path, name):
    taken = running.addresses[name]
    free = {key: address.split(":")[0] + ":0" for key, address in running.addresses.items()}
    keys = [f'{key.replace("_", "-")} = "{value}"' for key, value in (free | {name: taken}).items()]
    (path := tmp_path / "second.toml").write_text("\n".join([CONFIG, "[network]", *keys]))
    assert f"{name} at {taken}: address already in use" in refusal(path)


@pytest.mark.parametrize(
    ("option", "cause"),
    [(["--speed", "-1"], "--speed: '-1' is not a speed"), (["--start", "22:00"], "day is over")],
)
def test_a_bad_option_is_one_message(option, cause):
    assert cause in refusal("ci", "--any-ports", *option)
