"""Publishes a stream over SoupBinTCP."""

from exchange.common.stream import Stream
from exchange.server.tcp.connection import Connection, Connections
from protocol.errors import ProtocolError
from protocol.soup_server import Login


class Subscriber(Connection):
    """A feed over SoupBinTCP. Market data is public, so any login will do."""

    def __init__(self, connections: Connections, service: str, stream: Stream) -> None:
        super().__init__(connections, service)
        self._stream = stream

    def admit(self, login: Login) -> Stream:
        return self._stream

    def deliver(self, packets: bytes) -> None:
        raise ProtocolError("a feed takes no Unsequenced Data")
