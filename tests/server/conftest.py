import pytest
import structlog

from tests.server.wire import Sockets


@pytest.fixture
def sockets():
    sockets = Sockets()
    yield sockets
    for sock in sockets.opened:
        sock.close()


@pytest.fixture
def causes():
    """A function that gives the causes logged so far."""
    with structlog.testing.capture_logs() as lines:
        yield lambda: [line["cause"] for line in lines if "cause" in line]
