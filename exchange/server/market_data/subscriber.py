"""Publishes a stream over SoupBinTCP."""

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.soup_server import Login

from ...common.stream import Stream
from ..tcp.connection import Connection, Connections


class Subscriber(Connection):
    """A feed over SoupBinTCP. Market data is public, so any login will do."""

    def __init__(self, connections: Connections, service: str, stream: Stream) -> None:
        super().__init__(connections, service)
        self._stream = stream

    def admit(self, login: Login) -> Stream:
        return self._stream

    def deliver(self, packets: bytes) -> None:
        raise ProtocolError("a feed takes no Unsequenced Data")
