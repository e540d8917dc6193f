"""The `bellcross` fixture. Every pytest run loads this, so it imports the clients only on use."""

from __future__ import annotations

import inspect
import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from collections.abc import Generator, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .clients.control import Control

_IN_USE: pytest.StashKey[Control] = pytest.StashKey()
_LOG: pytest.StashKey[int] = pytest.StashKey()  # The descriptor of our own exchange's log.
_LOG_START: pytest.StashKey[int] = pytest.StashKey()  # Its size when the test began.
_TIMELINE_EVENTS = 200
_LOG_BYTES = 1 << 20
_LOG_LINES = 100
_ROUTINE = re.compile(r'\S+ \[(info|debug) *\]|\{.*"level": "(info|debug)"')
_STOP_S = 10
_OPTIONS = {
    "config": "The config of the exchange that each worker starts (default: ci).",
    "command": "The command that starts it (default: bellcross).",
    "control": "Use running exchanges instead: a control address for each worker, with commas.",
}


def pytest_addoption(parser: pytest.Parser) -> None:
    for name, about in _OPTIONS.items():
        parser.getgroup("bellcross").addoption(f"--bellcross-{name}", help=about)
        parser.addini(f"bellcross_{name}", about)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "bellcross(start=, speed=, rulebook=, seed=, market=, feeds=, accounts=, any_login=): "
        "the market that the `bellcross` fixture is reset to.",
    )


def _option(config: pytest.Config, name: str) -> str:
    return str(config.getoption(f"bellcross_{name}") or config.getini(f"bellcross_{name}"))


def _config_name(config: pytest.Config) -> str:
    """An ini file's config is looked for beside that file, and then in the working folder."""
    name, ini = _option(config, "config") or "ci", config.inipath
    bundled = name.isidentifier() and (Path(__file__).parent / f"configs/{name}.toml").exists()
    if bundled or config.getoption("bellcross_config") or not ini or ini.parent == Path.cwd():
        return name  # As it is, since the command may run in a container.
    return str(ini.parent / name) if (ini.parent / name).is_file() else name


def _command(config: pytest.Config) -> list[str]:
    places = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    name, *rest = shlex.split(_option(config, "command")) or ["bellcross"]
    if not (found := shutil.which(name, path=places)):
        pytest.fail(f"{name} is not on the PATH: install it, or pass --bellcross-command", False)
    return [found, *rest, "serve", _config_name(config), "--any-ports"]


@pytest.fixture(scope="session")
def bellcross_server(pytestconfig: pytest.Config) -> Iterator[Control]:
    """This worker's exchange. Override it to supply your own, such as a container's."""
    from .clients.control import Control

    token = os.environ.get("BELLCROSS_TOKEN", "")
    if running := _option(pytestconfig, "control"):
        addresses = running.split(",")
        worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
        if worker >= len(addresses):
            pytest.fail("workers cannot share an exchange: give a control address for each", False)
        yield Control(addresses[worker].strip(), token)
        return
    with (
        TemporaryFile("w+") as log,
        subprocess.Popen(_command(pytestconfig), stdout=subprocess.PIPE, stderr=log) as server,
    ):
        try:
            assert server.stdout
            if not (line := server.stdout.readline()):
                log.seek(0)
                pytest.fail(f"bellcross serve did not start:\n{log.read()}", False)
            pytestconfig.stash[_LOG] = log.fileno()
            yield Control(json.loads(line)["control"], token)
        finally:
            if _LOG in pytestconfig.stash:
                del pytestconfig.stash[_LOG]
            server.terminate()
            try:
                server.wait(_STOP_S)
            finally:
                server.kill()


def _overlaid(outer: Any, inner: Any) -> Any:
    """Lays a nearer marker's values over a farther one's, key by key."""
    if not (isinstance(outer, Mapping) and isinstance(inner, Mapping)):
        return inner
    return {**outer, **{key: _overlaid(outer.get(key), value) for key, value in inner.items()}}


@pytest.fixture
def bellcross(bellcross_server: Control, request: pytest.FixtureRequest) -> Control:
    """An exchange that has just been reset, to the market of any `bellcross` markers."""
    from .clients.control import Control, ControlError

    market: dict[str, Any] = {}
    _, *known = inspect.signature(Control.reset).parameters
    for marker in reversed(list(request.node.iter_markers("bellcross"))):
        if wrong := [*marker.args, *(key for key in marker.kwargs if key not in known)]:
            pytest.fail(f"the bellcross marker takes {'=, '.join(known)}=, not {wrong[0]!r}", False)
        market = _overlaid(market, marker.kwargs)
    try:
        bellcross_server.reset(**market)
    except ControlError as error:
        raise pytest.fail.Exception(f"bellcross refused the reset: {error}", False) from None
    request.node.stash[_IN_USE] = bellcross_server
    if _LOG in request.config.stash:
        request.node.stash[_LOG_START] = os.fstat(request.config.stash[_LOG]).st_size
    return bellcross_server


def _warnings(log: int, start: int) -> list[str]:
    """Returns the log's latest warnings and errors, without moving the exchange's offset in it."""
    end = os.fstat(log).st_size
    start = max(start, end - _LOG_BYTES)
    lines = os.pread(log, end - start, start).decode(errors="replace").splitlines()
    return [line for line in lines if not _ROUTINE.match(line)][-_LOG_LINES:]


@pytest.hookimpl(hookwrapper=True)  # `wrapper=True` would stop every run that has pluggy 1.0.
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    outcome = yield
    if _IN_USE in item.stash and (report := outcome.get_result()).failed:
        from .clients.errors import ClientError

        day = None
        try:
            lines = item.stash[_IN_USE].timeline(limit=_TIMELINE_EVENTS)
            day = item.stash[_IN_USE].clock().journal_day
        except ClientError as error:
            lines = [str(error)]
        report.sections.append(("bellcross timeline", "\n".join(lines)))
        if day is not None:
            hint = f"This test is day {day}: bellcross journal DIR --day {day}"
            report.sections.append(("bellcross journal", hint))
        if _LOG in item.config.stash and _LOG_START in item.stash:
            lines = _warnings(item.config.stash[_LOG], item.stash[_LOG_START])
            report.sections += [("bellcross warnings and errors", "\n".join(lines))] * bool(lines)
