"""Servers on free loopback ports that say only what a test tells them to."""

import asyncio
import socket

from bellcross.protocol import mold, soup
from bellcross.protocol.soup_server import END_OF_SESSION, Handler, ServerSession


class Connection(asyncio.Protocol):
    def __init__(self, server):
        self.server = server
        self.session = ServerSession(Callbacks(self), 0)

    def connection_made(self, transport):
        self.transport = transport
        self.server.connections.append(self)

    def data_received(self, data):
        if data == b"\0\1R":
            self.server.heartbeat.set()
        self.session.receive(data, 0)
        if self.session.closed:
            self.transport.close()

    def connection_lost(self, error):
        self.server.connections.remove(self)


class Callbacks(Handler):
    def __init__(self, connection):
        self.connection, self.server = connection, connection.server

    def on_login(self, login):
        session, write, server = (
            self.connection.session,
            self.connection.transport.write,
            self.server,
        )
        server.logins.append((login.session, login.sequence))
        if server.refusals:
            write(session.reject(server.refusals.pop()))
            return
        head = len(server.stream) + 1
        sequence = min(login.sequence or head, head)
        write(session.accept("DAY", sequence) + b"".join(server.stream[sequence - 1 :]))

    def on_message(self, data, start, length):
        self.server.on_message(data[start : start + length])


class SoupServer:
    def __init__(self):
        self.stream, self.connections, self.logins, self.refusals = [], [], [], []
        self.received, self.heartbeat = asyncio.Queue(), asyncio.Event()

    async def __aenter__(self):
        loop = asyncio.get_running_loop()
        self.server = await loop.create_server(lambda: Connection(self), "127.0.0.1", 0)
        self.address = f"127.0.0.1:{self.server.sockets[0].getsockname()[1]}"
        return self

    async def __aexit__(self, *_):
        self.server.close()
        self.drop()

    def on_message(self, data):
        self.received.put_nowait(data)

    def say(self, *messages):
        payloads = [m if isinstance(m, bytes) else m.LAYOUT.encode(m) for m in messages]
        packets = [soup.frame(soup.SequencedData(payload)) for payload in payloads]
        self.stream += packets
        self.write(b"".join(packets))

    def write(self, data):
        for each in self.connections:
            if each.session.logged_in and not each.transport.is_closing():
                each.transport.write(data)

    def end(self):
        self.write(END_OF_SESSION)

    def drop(self):
        for each in self.connections:
            each.transport.close()


class MoldServer(asyncio.DatagramProtocol):
    def __init__(self, messages):
        self.messages, self.mute = messages, False

    async def __aenter__(self):
        loop = asyncio.get_running_loop()
        self.transport, _ = await loop.create_datagram_endpoint(lambda: self, ("127.0.0.1", 0))
        sender = self.transport.get_extra_info("socket")
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        self.port = sender.getsockname()[1]
        self.addresses = f"239.192.9.9:{self.port}", f"127.0.0.1:{self.port}"
        return self

    async def __aexit__(self, *_):
        self.transport.close()

    def packet(self, first, count, session="DAY"):
        return next(mold.packets(session, first, self.messages[first - 1 :][:count]))

    def publish(self, datagram):
        self.transport.sendto(datagram, ("239.192.9.9", self.port))

    def end(self):
        packet = mold.Packet("DAY", len(self.messages) + 1, mold.END_OF_SESSION)
        self.publish(mold.downstream.encode(packet))

    def datagram_received(self, data, address):
        request = mold.upstream.decode(data)
        if not self.mute:
            reply = self.packet(request.sequence_number, request.message_count)
            self.transport.sendto(reply, address)
