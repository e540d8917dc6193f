"""The import names and the pytest plugin, as a user's project meets them."""

import sys
from pathlib import Path

import pytest

import bellcross
from bellcross import clients
from bellcross.clients import control
from tests.install.project import RELEASED_NAMES, SAME_MODULES, TRADE, Project

USERS_OWN = """
import importlib.util
import clients.book, protocol.book, exchange.book
assert clients.book.MINE and protocol.book.MINE and exchange.book.MINE
assert not importlib.util.find_spec("clients.feed")
"""


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path, sys.executable)


def test_bellcross_exports_what_the_clients_do():
    public = {name: getattr(one, name) for one in (clients, control) for name in one.__all__}
    assert {name: getattr(bellcross, name) for name in bellcross.__all__} == public
    assert set(public) <= set(dir(bellcross))
    assert not hasattr(bellcross, "Ouch")


def test_the_released_names_are_the_same_modules(project):
    project.write("protocol/notes.txt")  # A folder with no Python is no package.
    project.python("-Werror", "-c", SAME_MODULES)


def test_they_are_the_same_beside_the_real_folders_as_in_a_clone(project):
    (project.folder / "bellcross").symlink_to(package := Path(bellcross.__file__).parent)
    for name in RELEASED_NAMES:
        (project.folder / name).symlink_to(package / name)
    project.python("-Werror", "-c", SAME_MODULES)


def test_a_folder_named_bellcross_hides_nothing(project):
    project.write("bellcross/clients/__init__.py")
    project.python("-c", "from bellcross import OuchClient; from clients import Feed")


def test_the_released_names_run_as_programs(project):
    assert project.python("-m", "exchange", "--version").startswith("bellcross ")
    said = project.python("-m", "clients.examples.first_bot", "15000", status=1)
    assert said.startswith("error: '15000' is not an address")
    assert "No module named clients.none" in project.python("-m", "clients.none", status=1)


@pytest.mark.parametrize("with_init", [True, False])
def test_a_users_own_packages_win_and_the_fixture_still_works(project, with_init):
    for name in RELEASED_NAMES:
        project.write(f"{name}/book.py", "MINE = True")
        if with_init:
            project.write(f"{name}/__init__.py")
    project.write("test_bot.py", USERS_OWN + TRADE)
    assert "1 passed" in project.pytest()


def test_a_run_that_does_not_use_the_fixture_imports_only_the_plugin(project):
    project.write(
        "test_other.py",
        "import sys\n"
        "def test_it():\n"
        "    ours = {name for name in sys.modules if name.startswith(('bellcross', 'msgspec'))}\n"
        "    assert ours == {'bellcross', 'bellcross.pytest_plugin'}\n",
    )
    assert "1 passed" in project.pytest()


@pytest.mark.parametrize(
    ("conftest", "flags", "autoload"),
    [
        ('pytest_plugins = ["clients.pytest_plugin"]', [], True),
        ('pytest_plugins = ["clients.pytest_plugin"]', [], False),
        ('pytest_plugins = ["bellcross.pytest_plugin"]', [], True),
        ("from clients.pytest_plugin import bellcross, bellcross_server", [], True),
        ("", ["-p", "clients.pytest_plugin"], True),
    ],
)
def test_naming_the_plugin_registers_it_once(project, conftest, flags, autoload):
    project.write("conftest.py", conftest)
    project.write("test_bot.py", "def test_it(bellcross): ...")
    flags = [*flags, "--setup-plan", "--bellcross-config=demo"]
    said = project.pytest(*flags, PYTEST_DISABLE_PLUGIN_AUTOLOAD="" if autoload else "1")
    assert "SETUP    S bellcross_server" in said
