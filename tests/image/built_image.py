"""Tests of the image that build.sh made. Its name keeps it out of `make test`."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
import yaml

from bellcross import Control, ControlError, Feed, OuchClient
from tests.image.bridge import family, listening, printed_token
from tests.server.http.test_fixture import FAILING, SAMPLE, write_recipes

PROJECT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((PROJECT / "compose.yaml").read_text())["services"]
BUILDAH = {
    "PATH": os.environ["PATH"],
    "BUILDAH_ISOLATION": "chroot",
    "CONTAINERS_STORAGE_CONF": str(PROJECT / "build/image/storage.conf"),
}
STEPPING = """
def test_a_step_stops_at_the_close(bellcross):
    assert bellcross.step(until="17:00:00", stop_on=["cross:ZVZZT"]).time.startswith("16:00:00")
"""


def buildah(*words):
    return subprocess.check_output(["buildah", *words], env=BUILDAH, text=True).strip()


class Container:
    def __init__(self, name):
        self.name = name
        self.root = Path(buildah("mount", name))
        self.config = json.loads(buildah("inspect", name))["Docker"]["config"]
        self.default_command = self.config["Entrypoint"] + self.config["Cmd"]

    def run(self, host, command, **settings):
        """buildah applies the image's user, folder and environment."""
        flags = [f"--env={name}={value}" for name, value in settings.items()]
        return host.start(["buildah", "run", *flags, self.name, "--", *command], BUILDAH)

    def run_as_process_1(self, host, command, **settings):
        """As Docker does, and buildah's chroot cannot."""
        user, group = self.config["User"].split(":")
        unshare = [shutil.which("unshare"), "--pid", "--fork", "--mount-proc"]
        unshare += [f"--root={self.root}", f"--wd={self.config['WorkingDir']}"]
        unshare += [f"--setuid={user}", f"--setgid={group}"]
        environment = dict(each.split("=", 1) for each in self.config["Env"])
        return host.start([*unshare, *command], environment | settings)

    def is_healthy(self, host, **settings):
        kind, *command = self.config["Healthcheck"]["Test"]
        assert kind == "CMD"
        return self.run(host, command, **settings).wait() == 0


@pytest.fixture(scope="module")
def container():
    name = buildah("from", "--pull-never", "bellcross")
    yield Container(name)
    buildah("rm", name)


def status(process, field):
    """Of the innermost process, which is the container's."""
    text = Path(f"/proc/{family(process.pid)[-1]}/status").read_text()
    return re.search(f"^{field}:(.*)", text, re.MULTILINE)[1].split()


def stop(process, number=signal.SIGTERM):
    os.kill(family(process.pid)[-1], number)
    return process.wait(10)  # `docker stop` waits as long.


def test_hadolint_passes_the_dockerfile():
    hadolint = Path(sys.executable).with_name("hadolint")
    assert subprocess.call([hadolint, "--failure-threshold=style", PROJECT / "Dockerfile"]) == 0


def follows(schema, path):
    check = [sys.executable, "-m", "check_jsonschema", f"--builtin-schema=vendor.{schema}"]
    return subprocess.call([*check, path]) == 0


def test_compose_and_the_documented_workflow_follow_their_schemas(tmp_path):
    assert follows("compose-spec", PROJECT / "compose.yaml")
    page, workflow = (PROJECT / "docs/docker.md").read_text(), tmp_path / "workflow.yaml"
    workflow.write_text(re.search("```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert follows("github-workflows", workflow)


def test_compose_publishes_only_exposed_ports_and_only_on_loopback(container):
    published = [port for each in SERVICES.values() for port in each.get("ports", [])]
    assert published
    for address, outside, inside in (each.split(":") for each in published):
        assert (address, outside) == ("127.0.0.1", inside)
        assert {f"{port}/tcp" for port in inside.split("-")} <= {*container.config["ExposedPorts"]}


def test_the_engine_is_compiled_and_the_compiler_is_left_behind(container, bridge):
    script = (
        "import shutil, bellcross.exchange.engine.book as b; print(b.__file__, shutil.which('gcc'))"
    )
    said, _ = container.run(bridge.host(), ["python3", "-c", script]).communicate()
    assert said.endswith(".so None\n")


def test_the_entry_point_trades_with_a_client_and_stops(container, bridge):
    server, client = bridge.host(), bridge.host()
    assert not container.is_healthy(server)
    exchange = container.run(server, container.default_command)
    listening(exchange)
    assert status(exchange, "Uid") == ["10001"] * 4
    assert container.is_healthy(server)

    bot = [sys.executable, "-m", "bellcross.clients.examples.first_bot", f"{server.address}:15000"]
    assert "bought 100 at" in client.start(bot, os.environ).communicate()[0]
    address = f"{server.address}:15080"
    with client.entered():
        with pytest.raises(ControlError, match="token"):
            Control(address).clock()
        fills = Control(address, printed_token(exchange)).fills(account="FIRST")
    assert sum(fill.shares for fill in fills) == 100

    assert stop(exchange) == 0
    assert not container.is_healthy(server)


def test_the_pytest_fixture_drives_it_from_another_host(container, bridge, tmp_path):
    server, settings = bridge.host(), {"BELLCROSS_CONFIG": "ci", "BELLCROSS_TOKEN": "secret"}
    listening(exchange := container.run(server, container.default_command, **settings))
    count = write_recipes(tmp_path)
    (tmp_path / "test_more.py").write_text(SAMPLE + STEPPING + FAILING)
    command = [sys.executable, "-m", "pytest", f"--rootdir={tmp_path}", str(tmp_path)]
    command += ["--asyncio-mode=auto", "-p", "no:hypothesispytest"]
    command += [f"--bellcross-control={server.address}:15080"]
    output, _ = bridge.host().start(command, os.environ | settings).communicate()
    assert f"1 failed, {count + 2} passed" in output, output
    assert "S accepted at 200.00" in output.partition("bellcross timeline")[2]
    assert stop(exchange) == 0


def test_settings_come_from_the_environment(container, bridge):
    server = bridge.host()
    settings = {
        "BELLCROSS_CONFIG": "ci",
        "BELLCROSS_START": "11:22:33",
        "BELLCROSS_TOKEN": "secret",
        "BELLCROSS_NETWORK_CONTROL": "8080",
    }
    listening(container.run(server, container.default_command, **settings))
    assert container.is_healthy(server, **settings)
    ctl = ["bellcross", "ctl", "--control=127.0.0.1:8080", "reset"]
    assert container.run(server, ctl, **settings).communicate()[0].startswith("reset to 11:22:33")


async def test_as_process_1_it_ends_each_session_on_sigterm(container, bridge):
    server = bridge.host()
    exchange = container.run_as_process_1(server, container.default_command, BELLCROSS_CONFIG="ci")
    listening(exchange)
    assert status(exchange, "NSpid")[-1] == "1"
    with bridge.host().entered():
        async with Feed.tcp(f"{server.address}:15010", resume=0) as feed:
            os.kill(family(exchange.pid)[-1], signal.SIGTERM)
            # Without End of Session this raises Disconnected.
            assert [message async for message in feed]
    assert exchange.wait(10) == 0
    assert "Traceback" not in exchange.stderr.read()


def test_watch_hears_multicast_in_the_same_container(container, bridge):
    server = bridge.host()
    listening(container.run(server, container.default_command))
    watch = container.run(server, ["bellcross", "watch", "--interface", "0.0.0.0", "--json"])
    assert json.loads(watch.stdout.readline())["sequence"] == 1


@pytest.mark.parametrize(("journal", "stopped_at"), [("", "11:00:00"), ("/journal", "20:10:00")])
def test_with_no_journal_or_an_ended_day_a_new_day_begins(container, bridge, journal, stopped_at):
    server, control = bridge.host(), Control("127.0.0.1:15080", "secret")
    settings = {"BELLCROSS_CONFIG": "ci", "BELLCROSS_TOKEN": "secret", "BELLCROSS_JOURNAL": journal}
    for _ in range(2):
        exchange = container.run_as_process_1(server, container.default_command, **settings)
        listening(exchange)
        with server.entered():
            assert control.clock().time.startswith("10:00:00")
            control.set_clock(time=stopped_at)
        assert stop(exchange) == 0


async def test_an_order_outlives_a_kill_on_the_journal_volume(container, bridge):
    server, (volume,) = bridge.host(), container.config["Volumes"]
    settings = {"BELLCROSS_CONFIG": "ci", "BELLCROSS_JOURNAL": f"{volume}/killed"}
    with bridge.host().entered():
        exchange = container.run_as_process_1(server, container.default_command, **settings)
        listening(exchange)
        async with OuchClient.connect(f"{server.address}:15000", "seller") as seller:
            await seller.sell("ZVZZT", 100, "10.01")
        stop(exchange, signal.SIGKILL)

        listening(container.run_as_process_1(server, container.default_command, **settings))
        async with OuchClient.connect(f"{server.address}:15000", "buyer") as buyer:
            order = await buyer.buy("ZVZZT", 100, "10.05", tif="ioc")
            await order.wait()
    assert (order.filled, order.average_price) == (100, Decimal("10.01"))


def test_the_services_of_compose_trade_through_the_close(container, bridge):
    hosts = {name: bridge.host() for name in SERVICES}
    names = "".join(f"{host.address} {name}\n" for name, host in hosts.items())
    (container.root / "etc/hosts").write_text(names)

    def up(name):
        service = SERVICES[name]
        command = service.get("entrypoint", container.config["Entrypoint"])
        command = command + service.get("command", container.config["Cmd"])
        settings = service.get("environment", {}).items()
        defaults = {key: re.sub(r"\$\{\w+:-(.*)}", r"\1", value) for key, value in settings}
        return container.run_as_process_1(hosts[name], command, **defaults)

    exchange = up("exchange")
    listening(exchange)
    assert container.is_healthy(hosts["exchange"])
    bot, imbalances = up("bot"), up("imbalances")
    assert "bought 100 at" in bot.communicate()[0]
    assert "waiting" in imbalances.stdout.readline()
    assert re.match(r"\w+: imbalance \d+, so (buy|sell)", imbalances.stdout.readline())
    with hosts["exchange"].entered():
        Control(token=printed_token(exchange)).set_clock(time="16:00:01")
    assert re.search(r"filled \d+ at", imbalances.stdout.read())
    assert (bot.wait(), imbalances.wait(), stop(exchange)) == (0, 0, 0)
