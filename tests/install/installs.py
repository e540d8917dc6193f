"""Installs bellcross in new environments, and trades once in each.

It needs a package index, so its name keeps it out of `make test`: run `make test-install`.
"""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.install.project import RELEASED_NAMES, SAME_MODULES, TRADE, Project

pytestmark = pytest.mark.timeout(900)

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
COMMANDS = json.loads((ROOT / "tests/compatibility/released/commands.json").read_text())
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("BELLCROSS_", "PYTEST_", "PYTHONPATH"))
}
OLDEST_PYTEST = "pytest==7.0.0", "pluggy==1.0.0"
TYPED = """
from bellcross import Control, Feed, Missing, OuchClient, reports
from bellcross.protocol.osi import Contract

async def trade(client: OuchClient) -> None:
    reveal_type(await client.buy("AAPL", 100, "200"))
    reveal_type(Control().clock().time)
"""


class Environment(Project):
    """A project with a virtual environment of its own."""

    def __init__(self, folder, python=sys.executable):
        subprocess.run([python, "-m", "venv", folder / "venv"], check=True)
        (folder / "project").mkdir()
        super().__init__(folder / "project", folder / "venv/bin/python", ENVIRONMENT)
        self.command = folder / "venv/bin/bellcross"

    def install(self, *requirements, **variables):
        variables = {"BELLCROSS_COMPILE": "0"} | variables
        self.python("-m", "pip", "install", "--quiet", "--no-compile", *requirements, **variables)

    def check(self, build):
        assert f"bellcross {PROJECT['version']} ({build}, " in self.run(self.command, "--version")
        self.write("test_bot.py", TRADE)
        assert "1 passed" in self.pytest()

    def check_commands(self):
        for name in COMMANDS:
            assert "Usage" in self.run(self.command, *name.split()[1:], "--help")
        assert "Missing argument" in self.run(self.command, "replay", status=2)
        serve = [self.command, "serve", "ci", "--any-ports"]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, env=self.environment) as server:
            try:
                address = json.loads(server.stdout.readline())["ouch42"]
                said = self.run(self.command, "load", address, "--count=100", "--json")
            finally:
                server.terminate()
        assert (json.loads(said)["operations"]["sent"], server.returncode) == (100, 0)


@pytest.fixture
def source(tmp_path):
    """A copy of what a build needs, since a build leaves files behind."""
    folder, ignore = tmp_path / "source", shutil.ignore_patterns("__pycache__")
    for name in ("bellcross", "configs", *RELEASED_NAMES):
        shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=ignore)
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def git_url(source):
    for words in (["init"], ["add", "."], ["commit", "--message=Test"]):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
        subprocess.run(["git", *identity, *words], cwd=source, check=True, capture_output=True)
    return f"git+{source.as_uri()}"


def build(source, kind):
    builder = Project(source, sys.executable, ENVIRONMENT)
    builder.python("-m", "build", f"--{kind}", BELLCROSS_COMPILE="0")
    (built,) = (source / "dist").iterdir()
    return built


def test_a_wheel_from_a_checkout_without_links_has_types(source, tmp_path):
    for link in [path for path in (source / "bellcross").iterdir() if path.is_symlink()]:
        target = os.readlink(link)
        link.unlink()
        link.write_text(target)  # As git does.
    (source / "build/lib/clients").mkdir(parents=True)
    (source / "build/lib/clients/__init__.py").touch()  # As a build of release 0.1 left it.
    (user := Environment(tmp_path)).install(build(source, "wheel"), "pytest")
    user.check("uncompiled")
    user.python("-c", SAME_MODULES)
    user.write("bot.py", TYPED)
    mypy = [sys.executable, "-m", "mypy", "--strict", f"--python-executable={user.executable}"]
    missing, *revealed, _ = user.run(*mypy, "bot.py", status=1).splitlines()
    assert 'has no attribute "Missing"' in missing
    assert [line.split('"')[1] for line in revealed] == ["bellcross.clients.order.Order", "str"]


def test_an_sdist_without_a_compiler(source, tmp_path):
    user = Environment(tmp_path)
    user.install(build(source, "sdist"), "pytest", BELLCROSS_COMPILE="", CC="no-such-compiler")
    user.check("uncompiled")
    user.python("-c", SAME_MODULES)


def test_a_git_url_with_the_lowest_dependencies(source, tmp_path):
    lowest = [one.replace(">=", "==") for one in PROJECT["dependencies"]]
    assert all("==" in one for one in lowest), "each dependency needs a lowest version"
    (user := Environment(tmp_path)).install(git_url(source), *lowest, *OLDEST_PYTEST)
    user.check("uncompiled")
    user.check_commands()


def test_a_git_url_compiled_on_the_newest_python(source, tmp_path):
    python = os.environ.get("NEWEST_PYTHON") or pytest.skip("NEWEST_PYTHON names no Python")
    user = Environment(tmp_path, python)
    user.install(git_url(source), "pytest", BELLCROSS_COMPILE="1", MYPYC_OPT_LEVEL="0")
    user.check("compiled")
    user.python("-c", SAME_MODULES)
    user.check_commands()


def test_editable_beside_a_users_editable_packages(source, tmp_path):
    user = Environment(tmp_path)
    for name in RELEASED_NAMES:
        user.write(f"library/{name}/__init__.py", "MINE = True")
    user.write(
        "library/pyproject.toml",
        f'project = {{name = "mine", version = "1"}}\n'
        f"tool.setuptools.packages = {list(RELEASED_NAMES)}",
    )
    user.install("--editable", source, "pytest")
    user.python("-c", SAME_MODULES)
    Project(source, user.executable, ENVIRONMENT).python("-c", SAME_MODULES)
    user.install("--editable", "./library")
    for name in RELEASED_NAMES:
        user.python("-c", f"from {name} import MINE")
    user.check("uncompiled")
