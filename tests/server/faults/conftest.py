import pytest

from bellcross.clients.control import Control
from tests.server.conftest import sockets

__all__ = ["sockets"]


@pytest.fixture
def start(serve):
    """`await start(*faults)` is an exchange with those in its config, and a `control` to await."""

    async def started(*faults, config="ci", **changes):
        exchange = await serve(config, faults=faults, **changes)
        exchange.control = Control(exchange.addresses["control"]).aio
        await exchange.control.script("symbol ZVZZT")
        return exchange

    return started
