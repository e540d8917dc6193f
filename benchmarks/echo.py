"""The least that a uvloop server can do. It prints its address as `bellcross serve` does."""

import asyncio
import json
from typing import cast

import uvloop


class _Echo(asyncio.Protocol):
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        self._transport.write(data)


async def _serve() -> None:
    server = await asyncio.get_running_loop().create_server(_Echo, "127.0.0.1", 0)
    print(json.dumps({"echo": "{}:{}".format(*server.sockets[0].getsockname())}), flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    uvloop.run(_serve())
