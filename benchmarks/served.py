"""The real `bellcross serve` in its own process, and a client that costs next to nothing."""

import json
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from threading import Thread
from time import perf_counter

from clients.opening import host_and_port
from protocol.soup_client import ClientSession

PATIENCE_S = 60


@contextmanager
def served(*arguments: str) -> Iterator[dict[str, str]]:
    """Yields its addresses."""
    command = [sys.executable, "-m", "exchange", "serve", *arguments, "--any-ports"]
    with (
        TemporaryFile("w+") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log) as server,
    ):
        try:
            assert server.stdout
            if not (line := server.stdout.readline()):
                log.seek(0)
                raise RuntimeError(f"bellcross serve did not start:\n{log.read()}")
            yield json.loads(line)
        finally:
            server.terminate()


def exchange_bytes(address: str, packets: bytes, last: bytes) -> tuple[float, list[bytes]]:
    """Logs in, and times sending `packets` until `last` is in the answer, which it returns."""
    session = ClientSession("bench", "", 0)
    with socket.create_connection(host_and_port(address), PATIENCE_S) as connection:
        connection.sendall(session.login)
        while not session.logged_in:
            session.receive(_read(connection), 0)
        sender = Thread(target=connection.sendall, args=(packets,))
        pieces, tail = [], b""
        start = perf_counter()
        sender.start()
        while last not in tail:
            pieces.append(_read(connection))
            tail = tail[-len(last) :] + pieces[-1]
        seconds = perf_counter() - start
        sender.join()
    session.receive(b"".join(pieces), 0)
    return seconds, session.messages()


def _read(connection: socket.socket) -> bytes:
    if not (data := connection.recv(1 << 18)):
        raise ConnectionError("the exchange closed the connection")
    return data
