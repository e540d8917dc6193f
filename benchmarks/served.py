"""The real `bellcross serve` in its own process, and a client that costs next to nothing."""

import json
import mmap
import socket
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from threading import Thread
from time import perf_counter

from bellcross.clients.transport.opening import host_and_port
from bellcross.protocol import soup
from bellcross.protocol.layout import Message
from bellcross.protocol.soup_client import ClientSession

PATIENCE_S = 60


class Server(dict[str, str]):
    """Its addresses, by name."""

    pid: int


def write_config(path: Path, symbols: Iterable[str]) -> str:
    """Writes an open market with these symbols and a standing clock, and returns its path."""
    head = '[clock]\nstart = "10:00:00"\nspeed = 0\n[any-login]\n'
    path.write_text(head + "".join(f"[symbols.{name}]\n" for name in symbols))
    return str(path)


def served(*arguments: str) -> AbstractContextManager[Server]:
    return started("bellcross.exchange", "serve", *arguments, "--any-ports")


@contextmanager
def started(module: str, *arguments: str) -> Iterator[Server]:
    command = [sys.executable, "-m", module, *arguments]
    with (
        TemporaryFile("w+") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log) as server,
    ):
        try:
            assert server.stdout
            if not (line := server.stdout.readline()):
                log.seek(0)
                raise RuntimeError(f"{module} did not start:\n{log.read()}")
            addresses = Server(json.loads(line))
            addresses.pid = server.pid
            yield addresses
        finally:
            server.terminate()


def resident_bytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * mmap.PAGESIZE


def log_in(address: str, user: str = "bench") -> tuple[socket.socket, ClientSession]:
    """At the end of the account's stream."""
    session = ClientSession(user, "", 0, sequence=0)
    connection = socket.create_connection(host_and_port(address), PATIENCE_S)
    connection.sendall(session.login)
    while not session.logged_in:
        session.receive(_read(connection), 0)
    return connection, session


def packets_of(messages: Iterable[Message]) -> bytes:
    return b"".join(soup.frame(soup.UnsequencedData(each.LAYOUT.encode(each))) for each in messages)


def exchange_bytes(address: str, packets: bytes, last: bytes) -> tuple[float, list[bytes]]:
    """Logs in, and times sending `packets` until `last` is in the answer, which it returns."""
    connection, session = log_in(address)
    with connection:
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
