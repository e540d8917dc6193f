import shutil
from dataclasses import replace

import pytest

from bellcross.exchange.config.file import load_config
from bellcross.exchange.config.model import Journal
from tests.gateway.fix.conftest import links
from tests.server.conftest import sockets

__all__ = ["links", "sockets"]


def kept_in(folder, config="ci", **changes):
    config = load_config(config) if isinstance(config, str) else config
    return replace(config, **{"journal": Journal(str(folder))} | changes).on_any_ports()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "journal"


@pytest.fixture
def crash(tmp_path):
    """Gives a copy of a running exchange's folder, which is what a kill would leave."""

    def copy(exchange):
        target = tmp_path / f"crash{len(list(tmp_path.iterdir()))}"
        return shutil.copytree(exchange.config.journal.folder, target)

    return copy
