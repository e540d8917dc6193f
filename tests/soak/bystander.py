"""A well-behaved client, in a process of its own, that trades slowly throughout."""

from contextlib import asynccontextmanager

import msgspec

from bellcross.exchange.tools.load.result import Result
from tests.soak.findings import require
from tests.soak.server import child

SYMBOL = "MSFT"
RATE = 100
_TIMEOUT_S = 10


class Bystander:
    def __init__(self, process):
        self._process = process

    async def finish(self):
        if self._process.returncode is None:
            self._process.terminate()
        printed, _ = await self._process.communicate()
        require(printed, "the bystander gave no result")
        result = msgspec.json.decode(printed, type=Result)
        require(not result.reconnects, "the bystander was disconnected")
        return result


@asynccontextmanager
async def standing_by(server):
    """It fails by itself if it is ever left without an answer for its timeout."""
    async with child(
        "load", server.addresses["ouch50"], "--protocol", "ouch50", "--users", "BYSTND",
        "--symbols", f"{SYMBOL}@400", "--rate", RATE, "--duration", "5h",
        "--timeout", _TIMEOUT_S, "--json",
    ) as process:  # fmt: skip
        while not await server.control.orders(account="BYSTND", limit=1):
            require(process.returncode is None, "the bystander did not start")
        yield Bystander(process)
