"""A SoupBinTCP stream that outlives its connections: each message comes once, in order."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from time import monotonic, monotonic_ns
from typing import Protocol

from bellcross.protocol.errors import GapError, LoginError, SessionTimeout
from bellcross.protocol.session_name import follows
from bellcross.protocol.soup_client import LOGOUT, ClientSession
from bellcross.protocol.soup_lines import Lines

from ..errors import Disconnected
from .opening import Addresses, host_and_port, listed

_POLL_S = 0.25
_FIRST_RETRY_S = 0.02
_LAST_RETRY_S = 1.0


class _Session(Protocol):
    """A ClientSession, or another protocol's session that behaves like one."""

    login: bytes
    session: str
    next_sequence: int
    rolled: bool

    @property
    def logged_in(self) -> bool: ...
    @property
    def ended(self) -> bool: ...
    def receive(self, data: bytes, now_ns: int) -> None: ...
    def messages(self) -> list[bytes]: ...
    def send(self, message: bytes, now_ns: int) -> bytes: ...
    def poll(self, now_ns: int) -> bytes: ...


class _Connection:
    """One socket. Heartbeats have their own task, so they go on while nobody reads."""

    def __init__(
        self,
        session: _Session,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        lines: bool,
    ) -> None:
        self.session = session
        self.writer = writer
        self._reader = reader
        self._lines = Lines() if lines else None
        self._cause = "the server closed the connection"
        self._heartbeats = asyncio.create_task(self._send_heartbeats())
        self.write(session.login)

    def write(self, data: bytes) -> None:
        if data and not self.writer.is_closing():
            self.writer.write(self._lines.to_lines(data) if self._lines else data)

    async def read(self) -> None:
        if self._lines:
            self._lines.check()
        data = await self._reader.read(1 << 16)
        if not data:
            raise ConnectionError(self._cause)
        self.session.receive(self._lines.to_packets(data) if self._lines else data, monotonic_ns())
        self.write(self.session.poll(monotonic_ns()))  # Some messages need an answer at once.

    async def _send_heartbeats(self) -> None:
        try:
            while True:
                await asyncio.sleep(_POLL_S)
                self.write(self.session.poll(monotonic_ns()))
        except SessionTimeout as error:
            self._cause = str(error)
            self.abort()

    def abort(self) -> None:
        self._heartbeats.cancel()
        self.writer.transport.abort()


class SoupLink:
    """A client's SoupBinTCP session, or with `lines` its SoupTCP 3.0 session.

    Of several addresses, `address` is the one in use. Any failure moves it on to the next.
    """

    def __init__(
        self,
        address: Addresses,
        username: str,
        password: str,
        timeout: float,
        resume: float,
        lines: bool = False,
    ) -> None:
        self._lines = lines
        self._addresses = listed(address)
        self.address = self._addresses[0]
        self.session = ""
        self.next_sequence = 0
        self.drops = 0
        self.up = asyncio.Event()
        self.on_resume: Callable[[], None] = lambda: None
        # Whether a request that was sent again at the last resume is still unanswered.
        self.stalled: Callable[[], bool] = lambda: False
        self._retry_s = _FIRST_RETRY_S
        self._resumed_at, self._resumed_sequence = 0.0, 0
        self._credentials = username, password
        self._timeout = timeout
        self._resume = resume
        self._connection: _Connection | None = None

    @property
    def last_sequence(self) -> int:
        """The number up to which all has been read."""
        return self.next_sequence - 1

    def numbers_of(self, messages: list[bytes]) -> Sequence[int]:
        """The numbers of the messages that `read` has just returned."""
        return range(self.next_sequence - len(messages), self.next_sequence)

    async def open(self, sequence: int) -> None:
        """Logs in and asks for `sequence`; 0 is for new messages only."""
        failures: dict[str, Exception] = {}
        if (accepted := await self._login_anywhere(sequence, failures)) is None:
            for error in failures.values():
                if not isinstance(error, OSError):  # An answer says more than a dead port does.
                    raise error
            raise Disconnected(f"cannot log in to {self._explain(failures)}")
        self.next_sequence = accepted

    async def _login_anywhere(self, sequence: int, failures: dict[str, Exception]) -> int | None:
        """Tries each address once, and notes why it failed. Returns the next number, or None."""
        for _ in self._addresses:
            try:
                return await self._login(sequence)
            except (OSError, LoginError, SessionTimeout) as error:
                failures[self.address] = error
                self._move_on()
        return None

    def _move_on(self) -> None:
        following = self._addresses.index(self.address) + 1
        self.address = self._addresses[following % len(self._addresses)]

    def _explain(self, failures: dict[str, Exception]) -> str:
        return "; ".join(f"{address}: {self._why(error)}" for address, error in failures.items())

    def _why(self, error: Exception) -> str:
        if isinstance(error, ConnectionRefusedError):
            return "nothing listens there. Is the exchange running?"
        return str(error) or f"no answer in {self._timeout:g} s"

    def _new_session(self, name: str, sequence: int) -> _Session:
        idle_ns = int(max(self._timeout, 2) * 1e9)  # Heartbeats are a second apart.
        return ClientSession(*self._credentials, monotonic_ns(), name, sequence, idle_ns)

    async def _login(self, sequence: int) -> int:
        """Logs in and returns the next number. After a roll, the new session goes on from it."""
        try:
            session = await self._connect(self.session, sequence)
        except LoginError as error:
            if error.code != "S" or not self.session:
                raise
            session = await self._connect("", sequence)
            if not follows(self.session, session.session):
                self._drop()
                raise
        self.session = session.session
        self.up.set()
        return session.next_sequence

    async def _connect(self, name: str, sequence: int) -> _Session:
        self._drop()
        session = self._new_session(name, sequence)
        try:
            async with asyncio.timeout(self._timeout):
                streams = await asyncio.open_connection(*host_and_port(self.address))
                self._connection = connection = _Connection(session, *streams, self._lines)
                while not session.logged_in:
                    await connection.read()
        except BaseException:
            self._drop()
            raise
        return session

    async def read(self) -> list[bytes]:
        """Returns the next messages, resuming as needed. An empty list is End of Session."""
        while connection := self._connection:
            if messages := connection.session.messages():
                self.next_sequence += len(messages)
                return messages
            if connection.session.ended and not connection.session.rolled:
                self._drop()
                break
            try:
                if connection.session.ended:
                    raise ConnectionError("the session was rolled")
                await connection.read()
            except (OSError, SessionTimeout) as error:
                await self._reconnect(error)
        return []

    async def _reconnect(self, cause: Exception) -> None:
        self._drop()
        self.drops += 1
        failures = {self.address: cause}
        self._move_on()  # A port that has gone silent may still accept a login.
        # The delay goes on growing while each login succeeds and then achieves nothing.
        lasted = monotonic() - self._resumed_at > _LAST_RETRY_S
        if (lasted or self.next_sequence != self._resumed_sequence) and not self.stalled():
            self._retry_s = _FIRST_RETRY_S
        deadline = monotonic() + self._resume
        while monotonic() < deadline:
            await asyncio.sleep(self._retry_s)
            self._retry_s = min(2 * self._retry_s, _LAST_RETRY_S)
            if (sequence := await self._login_anywhere(self.next_sequence, failures)) is None:
                if all(isinstance(e, LoginError) and e.code == "S" for e in failures.values()):
                    break
                continue
            if sequence != self.next_sequence:
                self._drop()
                raise GapError(
                    f"{self.address} resumed at message {sequence}, not {self.next_sequence}:"
                    " was the exchange restarted?"
                )
            self._resumed_at, self._resumed_sequence = monotonic(), sequence
            self.on_resume()
            return
        raise Disconnected(f"lost the connection to {self._explain(failures)}")

    def send(self, *messages: bytes) -> None:
        """Sends the messages, or drops them if the link is down: see `on_resume`."""
        if self._connection and self.up.is_set():
            pack, now_ns = self._connection.session.send, monotonic_ns()
            self._connection.write(b"".join([pack(message, now_ns) for message in messages]))

    def _drop(self) -> None:
        self.up.clear()
        if self._connection:
            self._connection.abort()
            self._connection = None

    async def close(self) -> None:
        try:
            if connection := self._connection:
                connection.write(LOGOUT)
                connection.writer.close()
                with suppress(OSError):
                    await asyncio.wait_for(connection.writer.wait_closed(), 1)
        finally:
            self._drop()
