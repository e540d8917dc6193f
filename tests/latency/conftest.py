from tests.journal.conftest import crash, folder, links, sockets
from tests.server.conftest import causes

__all__ = ["causes", "crash", "folder", "links", "sockets"]
