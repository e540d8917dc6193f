import pytest

from bellcross.clients.control import Control
from tests.server.conftest import sockets  # noqa: F401


@pytest.fixture
async def exchange(serve):
    return await serve()


@pytest.fixture
def control(exchange):
    return Control(exchange.addresses["control"]).aio
