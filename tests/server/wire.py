"""Bare sockets, for tests of what is really on the wire."""

import asyncio
import socket
from contextlib import suppress

from bellcross.protocol import ouch42, soup
from tests.gateway.harness import framed


def split(address):
    host, _, port = address.rpartition(":")
    return host, int(port)


def login_request(user="ABCD", password="", session="", sequence=1):
    return soup.frame(soup.LoginRequest(user, password, session, str(sequence).rjust(20)))


class Link:
    def __init__(self, sock):
        self.socket = sock
        self.unread = bytearray()
        self.answer = None

    async def write(self, data):
        await asyncio.get_running_loop().sock_sendall(self.socket, data)

    async def send(self, *messages):
        await self.write(framed(*messages))

    async def packet(self, heartbeats=False):
        """The next packet, or None once the connection is closed."""
        while True:
            end = 2 + int.from_bytes(self.unread[:2])
            if len(self.unread) < end:
                data = b""
                with suppress(ConnectionResetError):
                    data = await asyncio.get_running_loop().sock_recv(self.socket, 1 << 16)
                if not data:
                    return None
                self.unread += data
                continue
            body = bytes(self.unread[2:end])
            del self.unread[:end]
            if body[:1] == b"S":
                return soup.SequencedData(body[1:])
            if heartbeats or body != b"H":
                return soup.outbound.decode(body)

    async def payloads(self, count):
        return [(await self.packet()).payload for _ in range(count)]

    async def reports(self, count):
        return [ouch42.outbound.decode(payload) for payload in await self.payloads(count)]

    async def rest(self):
        packets = []
        while packet := await self.packet():
            packets.append(packet)
        return packets


class Sockets:
    def __init__(self):
        self.opened = []

    def _open(self, kind):
        self.opened.append(sock := socket.socket(socket.AF_INET, kind))
        sock.setblocking(False)
        return sock

    async def connect(self, address, buffer=0):
        sock = self._open(socket.SOCK_STREAM)
        sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if buffer:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, buffer)
        await asyncio.get_running_loop().sock_connect(sock, split(address))
        return Link(sock)

    async def login(self, exchange, *login, service="ouch42", buffer=0, **fields):
        link = await self.connect(exchange.addresses[service], buffer)
        await link.write(login_request(*login, **fields))
        link.answer = await link.packet()
        return link

    def join(self, address):
        (group, port), sock = split(address), self._open(socket.SOCK_DGRAM)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        sock.bind((group, port))
        membership = socket.inet_aton(group) + socket.inet_aton("127.0.0.1")
        sock.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        return sock

    def asker(self, address):
        sock = self._open(socket.SOCK_DGRAM)
        sock.connect(split(address))
        return sock


async def datagram(sock):
    return await asyncio.get_running_loop().sock_recv(sock, 1 << 16)
