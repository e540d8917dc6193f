import pytest

from tests.gateway.conftest import market
from tests.gateway.fix.link import Links
from tests.server.conftest import causes

__all__ = ["causes", "market"]


@pytest.fixture(params=["flite", "fix"])
def protocol(request):
    return request.param


@pytest.fixture
async def links():
    links = Links()
    yield links
    for link in links.opened:
        link.writer.transport.abort()
