from tests.gateway.conftest import market
from tests.server.conftest import causes, sockets

__all__ = ["causes", "market", "sockets"]
