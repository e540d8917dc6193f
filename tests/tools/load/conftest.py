import pytest

from bellcross.exchange.config.file import load_config
from bellcross.exchange.gateway.registry import OPTIONS_PROTOCOLS
from bellcross.exchange.tools.load.load import Load
from bellcross.exchange.tools.load.plan import Plan
from tests.soak.crowd import SERIES, STOCKS
from tests.soak.server import CONFIG


@pytest.fixture
async def exchange(serve):
    return await serve(load_config(str(CONFIG)))


@pytest.fixture
def start(exchange):
    """`await start()` gives a Load that is logged in and listening."""

    async def start(protocol="ouch42", service="", users=("A", "B"), **terms):
        terms.setdefault("symbols", SERIES if protocol in OPTIONS_PROTOCOLS else STOCKS)
        load = Load(Plan(protocol, exchange.addresses[service or protocol], list(users), **terms))
        await load.open()
        load.listen()
        return load

    return start
