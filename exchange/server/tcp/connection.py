"""One SoupBinTCP connection: it follows a stored stream from wherever its login asked."""

import asyncio
import os
from collections.abc import Callable, Generator, Iterator
from time import monotonic_ns
from typing import cast

import structlog

from bellcross.protocol import soup
from bellcross.protocol.errors import LoginError, ProtocolError
from bellcross.protocol.session_name import ROLLED
from bellcross.protocol.soup_lines import Lines, opens_lines
from bellcross.protocol.soup_server import (
    END_OF_SESSION,
    NOT_AUTHORIZED,
    SESSION_NOT_AVAILABLE,
    Login,
    ServerSession,
)

from ...common.stream import Stream
from ...common.text_file import printable
from ...config.model import Config
from ...gateway.registry import PROTOCOLS
from ...gateway.remark import Remark
from .. import slices
from .batch import Batch
from .connection_log import ConnectionLog, Note
from .impairable import ImpairableConnection

TURN_BYTES = 1 << 16  # After reading or replaying this much, a connection lets the others go.
_MOST_READS_NOW = 4
LINGER_NS = 5_000_000_000  # How long a closing connection may go without reading.
# These services are ASCII, and so speak SoupTCP too.
_WITH_LINES = ["drop", *[name for name, one in PROTOCOLS.items() if one.is_ascii]]

log = structlog.get_logger()


class Connections:
    """The open connections, and the session that they belong to."""

    def __init__(self, config: Config, session: str) -> None:
        self.config = config
        self.session = session
        self.ended = False
        self.open: dict[Connection, None] = {}
        self.empty = asyncio.Event()
        self.empty.set()
        self.on_note: Note | None = None
        # Where faults come in.
        self.ports_down: set[str] = set()
        self.logged_in: Callable[[Connection], None] = lambda connection: None
        self.refuses: Callable[[str, str], bool] = lambda service, account: False

    def note(self, name: str, subject: str, remark: Remark) -> None:
        if self.on_note is not None:
            self.on_note(name, subject, remark)

    def check_welcome(self, service: str, username: str) -> None:
        if self.refuses(service, username.upper()):
            raise LoginError("a fault refuses logins", NOT_AUTHORIZED)

    def roll(self, session: str) -> None:
        self.session = session
        for connection in list(self.open):
            connection.roll()

    def poll(self) -> None:
        for connection in list(self.open):
            connection.poll(monotonic_ns())

    def end_session(self) -> None:
        self.ended = True
        for connection in list(self.open):
            connection.timeline.closed("the session has ended")
            connection.end_session()


class Connection(ImpairableConnection):
    """A client's connection. A subclass gives a login its stream, and takes the messages.

    It is an `asyncio.Protocol` in all but its base, which a compiled class cannot have.
    """

    def __init__(self, connections: Connections, service: str) -> None:
        super().__init__(ConnectionLog(connections.note))
        sessions = connections.config.sessions
        self.service = service
        self.port_name = service  # Or that of the service's backup port.
        self.peer = ""
        self._user: str | None = None
        self.received = 0  # Bytes.
        self._connections = connections
        self._log = log.bind(service=service)
        self._batch = Batch(self._login)
        self._session = ServerSession(
            self._batch, monotonic_ns(), sessions.login_timeout, sessions.heartbeat_timeout
        )
        self._undecided = service in _WITH_LINES
        self._lines: Lines | None = None
        self._paused = 0  # How many buffers are full: the socket's, and a fault's.
        self._catching_up = False  # A turn of `_catch_up` is on its way.
        self._preparing: asyncio.Task[None] | None = None  # The login waits for this.
        self._ending = False
        self._farewell = END_OF_SESSION
        self._abort_ns = 0

    def prepare(self, login: Login) -> Iterator[None]:
        """Does the work before `admit`, in slices if it pauses. Raises LoginError."""
        return iter(())

    def admit(self, login: Login) -> Stream:
        """Returns the stream that the login follows. Raises LoginError."""
        raise NotImplementedError

    def left(self) -> None:
        """Called once after a login, when the connection no longer follows the stream."""

    @property
    def user(self) -> str | None:
        port = getattr(self, "_port", None)  # FIX logs on by itself.
        return port.account.name if port else self._user

    def fileno(self) -> int:
        """Returns the socket's descriptor, or -1 while it does not read."""
        deaf = self._transport.is_closing() or self._throttled
        return -1 if deaf else int(self._transport.get_extra_info("socket").fileno())

    def progress(self) -> tuple[int, int]:
        """The messages in its stream, and the bytes of them that its socket is yet to take."""
        if not self._following:
            return 0, 0
        waiting = self._transport.get_write_buffer_size()
        return self._stream.count, self._stream.size - self._offset + waiting

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        peer = transport.get_extra_info("peername") or ("unknown", 0)
        self.peer = f"{peer[0]}:{peer[1]}"
        self._log = self._log.bind(peer=self.peer)
        self.timeline.service = self.port_name
        limit = self._connections.config.limits.connections
        self._connections.open[self] = None
        self._connections.empty.clear()
        if len(self._connections.open) > limit:
            self._fail(f"the limit of {limit} connections is reached")
        elif self.port_name in self._connections.ports_down:  # It was accepted just before.
            self._fail("the port is down")

    def connection_lost(self, exc: Exception | None) -> None:
        cause = exc.strerror if isinstance(exc, OSError) else None
        self.timeline.closed(
            cause.lower() if cause else self._own_cause(), self._unfinished_bytes()
        )
        self._connections.open.pop(self, None)
        if not self._connections.open:
            self._connections.empty.set()
        self._session.close()
        self._unfollow()
        # These hold it in cycles, which the collector may not look for while the book is large.
        self._drop_faults()
        self._batch.close()

    def _own_cause(self) -> str:
        return "the client logged out" if self._session.logged_out else "the client closed it"

    def _unfinished_bytes(self) -> int:
        return self._session.unfinished if self._lines is None else len(self._lines.unfinished)

    def eof_received(self) -> bool:
        """Returns whether to stay open, which it does until the delayed messages are in."""
        if self._throttled:
            self._session.close()
        return self._throttled

    def data_received(self, data: bytes) -> None:
        self.received += len(data)
        try:
            try:
                self._receive(data)
            finally:  # What came before a broken frame still counts.
                if packets := self._batch.take():
                    self._deliver(packets)
        except ProtocolError as error:
            self._fail(str(error))
        if self._session.closed:
            self.read_on()
        elif len(data) >= TURN_BYTES:
            self._transport.pause_reading()
            asyncio.get_running_loop().call_soon(self.read_on)

    def read_now(self) -> None:
        """Takes what the client has sent, and its close, without waiting for the loop's turn."""
        for _ in range(_MOST_READS_NOW):
            if not self._following or self._throttled:
                return
            try:
                data = b"" if self._transport.is_closing() else os.read(self.fileno(), TURN_BYTES)
            except BlockingIOError:
                return
            except OSError as error:
                self.timeline.closed(os.strerror(error.errno or 0).lower())
                data = b""
            if data:
                self.data_received(data)
            else:
                self._close()

    def _receive(self, data: bytes) -> None:
        if self._undecided:
            self._undecided = False
            self._lines = Lines() if opens_lines(data) else None
        if self._lines is None:
            self._session.receive(data, monotonic_ns())
        else:
            self._session.receive(self._lines.to_packets(data), monotonic_ns())
            self._lines.check()

    def send(self, packets: bytes) -> None:
        self._transport.write(packets if self._lines is None else self._lines.to_lines(packets))

    def read_on(self) -> None:
        """Goes on reading, or closes after a logout, once all that came before it is in."""
        if self._throttled or self._transport.is_closing():
            return
        if not self._session.closed:
            self._transport.resume_reading()
        elif not self._ending and self._preparing is None:
            self._close()

    def _login(self, login: Login) -> None:
        self._log = self._log.bind(user=printable(login.username))
        self.timeline.user = login.username
        if self._preparing is not None:
            raise ProtocolError("a second Login Request came on one connection")
        name = self._connections.session
        try:
            if self._connections.ended:
                raise LoginError("the session has ended", SESSION_NOT_AVAILABLE)
            if login.session not in ("", name):
                raise LoginError(f"there is no session {login.session!a}", SESSION_NOT_AVAILABLE)
            self._connections.check_welcome(self.port_name, login.username)
            steps = self.prepare(login)
            for _ in steps:
                self._preparing = slices.start(self._accept_after(steps, login))
                return
        except LoginError as error:
            self._reject(error)
            return
        self._accept(login)

    def _accept_after(self, steps: Iterator[None], login: Login) -> Generator[None, None, None]:
        """Accepts the login after `steps`. They stop with the connection: files may then close."""
        try:
            while not self._transport.is_closing():
                if next(steps, True):
                    self._accept(login)
                    if self._ending and self._following:
                        self._end_following()
                    elif self._session.closed:
                        self._close()
                    return
                yield None
        except Exception:
            self.timeline.closed("its login met an internal error")
            self.abort()
            raise
        finally:
            self._preparing = None

    def _reject(self, error: LoginError) -> None:
        self._log.warning("login rejected", cause=str(error))
        self.timeline.login_refused("Login", str(error))
        self.send(self._session.reject(error.code))

    def _accept(self, login: Login) -> None:
        try:
            stream = self._stream = self.admit(login)
        except LoginError as error:
            self._reject(error)
            return
        sequence = login.sequence if 0 < login.sequence <= stream.count else stream.count + 1
        self._log.info("logged in", sequence=sequence)
        self._offset = stream.offset_of(sequence)
        self._user, self._following = login.username.upper(), True
        self._connections.logged_in(self)
        self.send(self._session.accept(self._connections.session, sequence))
        stream.followers.append(self._published)
        self._catch_up()

    def _published(self, data: bytes) -> None:
        if not (self._paused or self._catching_up):
            self._write(data)

    def _write(self, data: bytes) -> None:
        self._offset += len(data)
        if not self._transport.is_closing():
            self._session.sent(monotonic_ns())
            if self._faults is None:
                self.send(data)
            else:
                self._faults.write(data, self._offset - len(data))

    def _catch_up(self) -> None:
        self._catching_up = False
        if self._paused or not self._following:
            return
        if self._ending:
            self._abort_ns = monotonic_ns() + LINGER_NS
        if self._offset < self._stream.size:
            self._write(self._stream.read(self._offset, TURN_BYTES))
        if self._offset < self._stream.size:
            self._catch_up_soon()
        elif self._ending:
            if not self._transport.is_closing():
                self.send(self._farewell)
            self._close()

    def _catch_up_soon(self) -> None:
        if not self._catching_up:
            self._catching_up = True
            asyncio.get_running_loop().call_soon(self._catch_up)

    def pause_writing(self) -> None:
        self._paused += 1

    def resume_writing(self) -> None:
        self._paused -= 1
        self._catch_up_soon()

    def poll(self, now_ns: int) -> None:
        self._watch_unfinished(now_ns)
        if 0 < self._abort_ns <= now_ns:
            self.abort()
            return
        if self._preparing is not None:  # The client has logged in, and the delay is ours.
            return
        try:
            heartbeat = self._session.poll(now_ns)
        except ProtocolError as error:
            self._fail(str(error))
            return
        # One that is behind may be in the middle of a packet.
        busy = self._paused or self._catching_up or self._transport.is_closing()
        if heartbeat and not (busy or (self._faults and self._faults.withholds_heartbeat())):
            self.send(heartbeat)

    def _watch_unfinished(self, now_ns: int) -> None:
        if not (self._throttled or self._session.closed):
            self.timeline.poll(now_ns, self.received, self._unfinished_bytes())

    def end_session(self) -> None:
        """Sends the rest of the stream, then End of Session."""
        if self._following:
            self._end_following()
        elif self._preparing is None:
            self._close()
        else:
            self._ending = True

    def _end_following(self) -> None:
        self._ending = True
        self._abort_ns = monotonic_ns() + LINGER_NS
        self._session.close()
        self._catch_up_soon()

    def refuse(self, stream: Stream, cause: str) -> None:
        """Closes, if it follows `stream`, for a message whose fault showed after its latency."""
        if self._following and self._stream is stream:
            self._close_for(cause)

    def _close_for(self, cause: str) -> None:
        self._fail(cause)

    def abort(self) -> None:
        self._transport.abort()

    def roll(self) -> None:
        if self._following:
            self.timeline.closed("a fault rolled the session")
            self._farewell = soup.frame(soup.ServerDebug(ROLLED)) + END_OF_SESSION
            self.end_session()

    def let_in(self, message: bytes) -> None:
        """Delivers a delayed message. Heartbeats are stuck behind it, so it counts as one."""
        try:
            self._session.receive(b"", monotonic_ns())
            self.deliver(message)
        except ProtocolError as error:
            self._fail(str(error))

    def _fail(self, cause: str) -> None:
        self._log.warning("connection closed", cause=printable(cause))
        self.timeline.closed(cause)
        self._close()

    def _close(self) -> None:
        self.timeline.closed(self._own_cause())
        self._session.close()
        self._abort_ns = self._abort_ns or monotonic_ns() + LINGER_NS
        self._unfollow()
        self._transport.close()

    def _unfollow(self) -> None:
        if self._following:
            self._following = False
            self._stream.followers.remove(self._published)
            self._log.info("logged out" if self._session.logged_out else "disconnected")
            self.left()
