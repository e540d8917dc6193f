from tests.server.conftest import sockets

__all__ = ["sockets"]
