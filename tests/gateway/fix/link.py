"""A bare FIX connection."""

import asyncio
from contextlib import suppress

from tests.gateway.fix.side import LOGON
from tests.gateway.fix.text import read, split, wire
from tests.server.wire import split as host_and_port


class FixLink:
    def __init__(self, reader, writer, name, number):
        self.reader, self.writer, self.name, self.number = reader, writer, name, number
        self.heard = []

    def send(self, *texts):
        for text in texts:
            self.writer.write(wire(text, self.number, self.name))
            self.number += 1

    async def take(self, count):
        for _ in range(count):
            start = await self.reader.readuntil(b"\x0110=")
            self.heard.append(start + await self.reader.readexactly(4))
        return [read(message) for message in self.heard[-count:]]

    async def rest(self):
        """All until the exchange hangs up."""
        data = b""
        with suppress(ConnectionResetError):
            while more := await self.reader.read(1 << 16):
                data += more
        self.heard += split(data)
        return [read(message) for message in split(data)]


class Links:
    def __init__(self):
        self.opened = []

    async def open(self, exchange, service="fix", name="ABCD", number=1):
        streams = await asyncio.open_connection(*host_and_port(exchange.addresses[service]))
        self.opened.append(link := FixLink(*streams, name, number))
        return link

    async def log_on(self, exchange, service="fix", name="ABCD", number=1):
        link = await self.open(exchange, service, name, number)
        link.send(LOGON)
        assert (await link.take(1))[0][35] == "A"
        return link
