"""Ends a TCP connection with RST in place of FIN."""

import asyncio
import socket
import struct
from contextlib import suppress

_NO_LINGER = struct.pack("ii", 1, 0)


def reset_on_close(transport: asyncio.Transport) -> None:
    with suppress(OSError):  # The client may have gone already.
        if own := transport.get_extra_info("socket"):
            own.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
