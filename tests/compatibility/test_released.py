"""All that a9c53e8 made public (docs/compatibility.md) still works.

The files in `released` were made from that release. Add to them, but never change or remove a line.
"""

import asyncio
import json
import shutil
import struct
from numbers import Real
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import msgspec
import pytest

from bellcross.clients import pytest_plugin
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.tools.batch.plan import read_plan
from tests.compatibility import surface

RELEASED = Path(__file__).parent / "released"


def released(name):
    text = (RELEASED / name).read_text(encoding="utf-8")
    return json.loads(text) if name.endswith(".json") else text


def test_python_names():
    names = released("names.json")
    outermost = [name for name in names if name.rpartition(".")[0] not in names]
    assert surface.broken(names, surface.python_names(outermost)) == []


def test_what_a_star_imports():
    for module, names in released("exports.json").items():
        exec(f"from {module} import *", found := {})
        assert set(names) <= found.keys()


def test_commands_and_flags():
    assert surface.broken(released("commands.json"), surface.commands()) == []


async def test_routes_and_fields(serve):
    url = f"http://{(await serve()).addresses['control']}/openapi.json"
    with await asyncio.to_thread(build_opener(ProxyHandler({})).open, url) as answer:
        document = json.load(answer)
    assert surface.broken(released("routes.json"), surface.routes(document)) == []


def test_pytest_options():
    pytest_plugin.pytest_addoption(parser := pytest.Parser(_ispytest=True))
    for name in ("config", "command", "control"):
        assert vars(parser.parse([f"--bellcross-{name}=x"]))[f"bellcross_{name}"] == "x"
        assert f"bellcross_{name}" in parser._inidict


@pytest.mark.parametrize("name", ["ci", "closing", "demo"])
def test_bundled_configs(name):
    then, now = load_config(str(RELEASED / f"{name}.toml")), load_config(name)
    assert {one.symbol for one in then.listings} <= {one.symbol for one in now.listings}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current one, with the files that the keys name."""
    (tmp_path / "start.scn").write_text("halt\n")
    add_order = struct.pack(">cH8xQcI8sI", b"A", 1, 1, b"B", 100, b"AAPL    ", 2_000_000)
    (tmp_path / "day.itch").write_bytes(len(add_order).to_bytes(2) + add_order)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def with_line(line):
    """The base config, in which `line` adds a key or replaces one."""
    key = line.partition("=")[0]
    base = [one for one in released("base.toml").splitlines() if not one.startswith(key)]
    return "\n".join([*base, line])


def test_config_keys_and_their_words(folder):
    for line in released("config-keys.txt").splitlines():
        assert parse_config(with_line(line), line).listings


def plain(config):
    """Its values as JSON, since an address compares by identity."""
    return msgspec.json.encode(config, enc_hook=_plain_value)


def _plain_value(value):
    return str(value) if isinstance(value, Real | str) else vars(value)


def test_variables(folder):
    """An unknown variable is ignored, so each must be seen to do what its key does."""
    base = released("base.toml")
    for variable, (value, line) in released("variables.json").items():
        config = plain(parse_config(base, environment={variable: value}))
        assert config == plain(parse_config(with_line(line))), variable
        assert config != plain(parse_config(base)), variable


def test_scenario_words():
    text = released("words.scn")
    assert len(parse(text, "words.scn")) == len(text.splitlines())


def test_batch_plan_keys(folder):
    runs = read_plan(Path(shutil.copy(RELEASED / "plan.toml", folder)))
    assert [(run.day, run.seed) for run in runs] == [("day.itch", "3"), ("day.itch", "5")]
