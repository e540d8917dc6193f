"""An internal error stops the market, and nothing of its step is sent."""

import asyncio
import subprocess
import sys
from pathlib import Path

import pytest
import structlog

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.core.inputs import Disconnect, Login, LogOut, Receive
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.times import SECOND
from bellcross.exchange.engine.watchdog import RunawayError
from bellcross.exchange.tools.batch.run import Run, perform
from bellcross.protocol import ouch42, soup
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix.conftest import links
from tests.gateway.fix.side import LOGON
from tests.gateway.fix.text import order
from tests.gateway.harness import config, enter42, framed
from tests.server.wire import split

__all__ = ["links"]

BROKEN = [sys.executable, "-P", str(Path(__file__).with_name("broken.py"))]


def raising(error):
    def act(*_):
        raise error

    return act


def set_bad_timer(exchange, in_ns, error=None):
    engine = exchange.core.engine
    engine.market.wheel.set(engine.now_ns + in_ns, raising(error or ValueError("a bad timer")))


def break_port(exchange, report, error=None):
    """The latest port's listener raises at this report, in the middle of the engine's work."""
    methods = {report: raising(error or ValueError("a bad listener"))}
    exchange.core.engine.market.ports[-1] = type("Broken", (Reports,), methods)()


def api(exchange):
    return Control(exchange.addresses["control"]).aio


async def get(exchange, path):
    reader, writer = await asyncio.open_connection(*split(exchange.addresses["control"]))
    writer.write(f"GET {path} HTTP/1.0\r\nHost: localhost\r\n\r\n".encode())
    answer = (await reader.read()).decode()
    writer.close()
    return int(answer.split()[1]), answer


def sent(exchange):
    core = exchange.core
    streams = [*core.feeds.values(), *core.drop.firms.values()]
    return [one.count for one in streams + [each.stream for each in core.accounts.values()]]


async def assert_stopped(exchange, cause):
    status, text = await get(exchange, "/healthz")
    assert (status, "internal error" in text, cause in text) == (503, True, True), text


@pytest.fixture
def logged():
    with structlog.testing.capture_logs() as lines:
        yield lambda: [line for line in lines if line["log_level"] == "error"]


@pytest.mark.parametrize("error", [KeyError("x"), ProtocolError("unfit"), RunawayError("on")])
async def test_an_order_that_fails_half_way(serve, sockets, logged, error):
    exchange = await serve()
    await api(exchange).script("symbol ZVZZT", "order REST sell 100@10.00")
    break_port(exchange, "executed", error)
    link, _ = await sockets.login(exchange), await sockets.login(exchange, service="drop")
    await link.reports(1)
    before = sent(exchange)
    await link.send(enter42("HARMLESS", price=90_000), enter42("FATAL"))
    assert await link.rest() == []
    await assert_stopped(exchange, type(error).__name__)
    await sockets.login(exchange, service="drop")
    assert sent(exchange) == before
    assert (await sockets.login(exchange)).answer == soup.LoginRejected("S")
    for path in ("/v1/orders", "/v1/books/ZVZZT", "/v1/timeline", "/dashboard/frame"):
        assert (await get(exchange, path))[0] == 503
    metrics = (await get(exchange, "/metrics"))[1]
    assert ("bellcross_failed 1" in metrics, "accepted" in metrics) == (True, False)
    (line,) = logged()
    assert line["exc_info"] is error
    assert (line["account"], "FATAL" in line["input"]) == ("ouch42/ABCD", True)

    await api(exchange).reset()
    link = await sockets.login(exchange)
    await link.send(enter42("FATAL"))
    assert type((await link.reports(2))[1]) is ouch42.Accepted
    assert (await get(exchange, "/healthz"))[0] == 200


async def test_fix_does_not_take_it_for_the_clients_fault(serve, links):
    exchange = await serve()
    await api(exchange).script("symbol ZVZZT", "order REST sell 100@10.00")
    break_port(exchange, "executed", ProtocolError("unfit"))
    link = await links.log_on(exchange)
    link.send(order("FATAL"))
    assert await link.rest() == []
    await assert_stopped(exchange, "unfit")


async def test_the_log_has_no_password(serve, links, logged):
    exchange = await serve(config('[accounts.ABCD]\npassword = "S3CRET"'))
    await api(exchange).script("symbol ZVZZT", "order REST sell 100@10.00")
    break_port(exchange, "executed")
    link = await links.open(exchange)
    link.send(f"{LOGON}|554=S3CRET", order("FATAL"))
    assert await link.rest() == []
    (line,) = logged()
    assert ("554=******" in line["input"], "S3CRET" in str(line)) == (True, False)


async def test_a_disconnect(serve, sockets, logged):
    exchange = await serve(config("cancel-on-disconnect = true"))
    link = await sockets.login(exchange)
    await link.send(enter42("MINE"))
    await link.reports(2)
    break_port(exchange, "cancelled")
    before, bystander = sent(exchange), await sockets.login(exchange, "OTHER")
    link.socket.close()
    await bystander.rest()
    await assert_stopped(exchange, "a bad listener")
    assert (sent(exchange)[:-1], logged()[0]["step"]) == (before, "disconnect")


@pytest.mark.parametrize("step", ["login", "log out", "wake", "suspend"])
async def test_a_timer_that_is_due_at_any_step(serve, sockets, links, logged, step):
    exchange = await serve()
    fix = await links.log_on(exchange)
    set_bad_timer(exchange, 0)
    if step == "login":
        assert (await sockets.login(exchange)).answer is None
    elif step == "log out":
        exchange.driver.submit(LogOut(exchange.core.accounts["fix", "ABCD"], "enough"))
    else:
        getattr(exchange.driver, step)()
    assert await fix.rest() == []
    await assert_stopped(exchange, "a bad timer")
    assert [line["step"] for line in logged()] == ["timers"]


async def test_a_follower_that_raises_in_the_flush(serve, logged):
    exchange = await serve()
    exchange.core.feeds["itch"].followers.append(raising(OSError("a bad follower")))
    with pytest.raises(ControlError, match="internal error: OSError: a bad follower"):
        await api(exchange).script("symbol ZVZZT", "order A buy 100@10.00")
    assert logged()[0]["step"] == "flush"


@pytest.mark.parametrize(
    ("report", "statement"),
    [
        ("rejected", "wait 2s"),
        ("executed", "order B buy 100@10.10"),
        ("cancelled", "cancel PEG"),
        ("cancelled", "halt"),
        ("repriced", "quote ARCA 100@9.92 100@10.10"),
    ],
)
async def test_a_value_error_in_the_engine_is_not_the_scripts_fault(serve, report, statement):
    exchange = await serve()
    await api(exchange).script(
        "symbol ZVZZT",
        "quote ARCA 100@9.90 100@10.10",
        "order PEG sell 100 non-displayed peg=midpoint",
    )
    break_port(exchange, report)
    set_bad_timer(exchange, SECOND)
    before = sent(exchange)
    with pytest.raises(ControlError, match="internal error: ValueError: a bad") as refused:
        await api(exchange).script(statement)
    assert (refused.value.status, sent(exchange)) == (503, before)


@pytest.mark.parametrize(
    "statement",
    ["cancel NONE", "release", "at 09:00", "quote ARCA 1@1.001 -", "index 1.00", "break 9"],
)
async def test_a_refused_statement_stops_nothing(serve, statement):
    exchange = await serve()
    with pytest.raises(ControlError) as refused:
        await api(exchange).script("symbol ZVZZT", statement)
    assert (refused.value.status, (await get(exchange, "/healthz"))[0]) == (400, 200)


async def test_what_an_input_makes_due_at_once_is_in_its_batch(serve):
    core, fired = (await serve()).core, []
    now_ns = core.engine.now_ns
    core.step(now_ns, Login("ouch42", "ABCD"))
    account = core.accounts["ouch42", "ABCD"]
    account.account.cancel_on_disconnect = True
    core.step(now_ns, Receive(account, framed(enter42("A"))))

    class Listener(Reports):
        def cancelled(self, *_):
            core.engine.market.wheel.set(now_ns, lambda: fired.append(core.engine.now_ns))

    core.engine.market.ports[-1] = Listener()
    core.step(now_ns, Disconnect(account))
    assert fired == [now_ns]


@pytest.mark.parametrize("command", [["run"], ["run", "--via", "ouch42"], ["serve", "ci"]])
def test_a_command_names_the_error_and_exits(tmp_path, command, monkeypatch):
    (script := tmp_path / "day.scn").write_text("symbol ZVZZT\norder A buy 100@10.00\nwait 2s")
    monkeypatch.setenv("BELLCROSS_SCRIPT", str(script))
    last = str(script) if command[0] == "run" else "--any-ports"
    done = subprocess.run([*BROKEN, *command, last], capture_output=True, text=True, timeout=60)
    assert (done.returncode, "Traceback" in done.stderr) == (70, True), done.stderr
    where = "day.scn:3: wait 2s" if command[0] == "run" else "the day cannot start"
    assert done.stderr.endswith(f"{where}: internal error: ValueError: a bad timer\n")


def test_a_batch_run_does_not_wait_for_a_bot_on_a_stopped_market(tmp_path, monkeypatch):
    (python := tmp_path / "python").write_text(f'#!/bin/sh\nshift 3\nexec {" ".join(BROKEN)} "$@"')
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("BELLCROSS_SCRIPT", str(script := tmp_path / "start.scn"))
    script.write_text("symbol ZVZZT")
    serve = ["ci", "--any-ports", "--speed", "100"]
    result = perform(Run("", "", "", str(tmp_path), serve, ["sleep", "99"], "", 60), lambda: False)
    assert result.cause.startswith("the exchange failed: internal error: ValueError: a bad timer")
    assert "Traceback" in result.log
