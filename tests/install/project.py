"""A user's project: a folder of files, in which commands of one Python environment run."""

import os
import subprocess
from pathlib import Path

RELEASED_NAMES = ("clients", "protocol", "exchange")
TRADE = """
import asyncio

from bellcross import OuchClient


def test_a_trade(bellcross):
    async def trade():
        async with OuchClient.connect(bellcross.addresses()["ouch42"], "bot") as bot:
            return await (await bot.buy("ZVZZT", 100, "10.05")).wait()

    bellcross.script("symbol ZVZZT", "order S sell 100@10.00")
    order = asyncio.run(trade())
    assert (order.filled, order.average_price) == (100, 10)
"""
SAME_MODULES = """
import importlib, sys
from exchange.flow.recording import Player
from protocol.osi import Contract
from clients.control import Control
import bellcross

assert Control is bellcross.Control
for name in "clients", "clients.examples", "protocol.osi", "exchange.flow.recording":
    module = importlib.import_module(name)
    assert module is sys.modules["bellcross." + name]
    assert module.__name__ == module.__spec__.name == "bellcross." + name
"""


class Project:
    def __init__(self, folder, python, environment=os.environ):
        self.folder, self.executable, self.environment = Path(folder), python, environment

    def write(self, name, text=""):
        (path := self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def run(self, *command, status=0, **variables):
        """Returns what it printed, on either stream."""
        done = subprocess.run(
            command,
            cwd=self.folder,
            env={**self.environment, **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == status, done.stdout
        return done.stdout

    def python(self, *arguments, **options):
        return self.run(self.executable, *arguments, **options)

    def pytest(self, *arguments, **options):
        """Any warning fails it. The plugins that only our own tests use are left out."""
        others = [f"-pno:{name}" for name in ("asyncio", "hypothesispytest", "xdist")]
        return self.python("-m", "pytest", "-Werror", *others, *arguments, **options)
