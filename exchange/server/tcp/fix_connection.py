"""One FIX connection. The session is the account's, so this only frames, admits and sends."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from time import monotonic_ns, time_ns
from typing import cast

from bellcross.protocol.errors import LoginError, ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.framing import BEGIN_STRING, Framer, end_of
from bellcross.protocol.fix.session import CLOSING

from ...core.inputs import LogOut
from ...gateway.fix.port import FixPort, unpack
from ..driver import Driver
from .connection import LINGER_NS, TURN_BYTES, Connection, Connections
from .order_entry import authenticate, log_in

_MAX_COMP_ID = 32
_MAX_RESENDS = 100  # That wait for the client to read.
_TURN_MESSAGES = 256
_HEARTBEAT = re.compile(rb"8=FIX\.4\.2\x019=\d+\x0135=0\x01.*?\x0110=\d{3}\x01")


class FixConnection(Connection):
    _port: FixPort

    def __init__(
        self, connections: Connections, protocol: str, comp_id: str, driver: Driver
    ) -> None:
        super().__init__(connections, protocol)
        self.stored_heartbeat = _HEARTBEAT
        self._comp_id = comp_id
        self._driver = driver
        self._framer = Framer()
        self._warned = False
        self._unfinished = b""  # The start of a stored packet.
        self._last = 0  # The stream's size after the Logout.
        self._resends: deque[tuple[int, Iterator[bytes]]] = deque()

    def _receive(self, data: bytes) -> None:
        if self._session.closed:
            return
        messages: list[bytes] = []
        try:
            try:
                self._framer.feed(data, messages)
            finally:  # What came before a message that is too long still counts.
                if messages and self._following:
                    self._deliver(b"".join(messages))
                elif messages:
                    self._log_on(messages)
        except ProtocolError as error:
            if not self._following:
                raise
            self._log_out(str(error))
        if self._framer.garbled:
            self._ignore_garbled()

    def _ignore_garbled(self) -> None:
        cause, self._framer.garbled = self._framer.garbled, ""
        if not self._following:
            raise ProtocolError(cause)
        self.timeline.garbled(cause)
        if not self._warned:
            self._warned = True
            self._log.warning("garbled messages are ignored", cause=cause)

    def _unfinished_bytes(self) -> int:
        return self._framer.unfinished

    def _log_on(self, messages: list[bytes]) -> None:
        try:
            port = self._port = self._admit(parse(messages[0]))
        except LoginError as error:
            self.timeline.login_refused("Logon", str(error))
            raise
        port.on_resend = self._resend
        self._stream = port.stream
        self._enter(b"".join(messages))
        if self._transport.is_closing():  # The day ended just now.
            return
        self._log.info("logged in" if port.session.logged_on else "logon answered")
        self._offset = self._stream.offset_of(port.before_logon + 1)
        self._following = True
        self._connections.logged_in(self)
        self._stream.followers.append(self._published)
        self._catch_up_soon()
        self._notice_end()

    def _admit(self, logon: Fields) -> FixPort:
        """Checks a Logon. A stranger gets no answer, which would take a session's number."""
        if logon.type != tags.LOGON or logon.get(tags.BEGIN_STRING) != BEGIN_STRING:
            raise ProtocolError(f"the first message must be a {BEGIN_STRING} Logon")
        sender = logon.text(tags.SENDER_COMP_ID, _MAX_COMP_ID)
        self._log = self._log.bind(user=sender)
        self.timeline.user = sender
        if logon.text(tags.TARGET_COMP_ID) != self._comp_id:
            raise LoginError(f"TargetCompID (56) must be {self._comp_id}")
        if self._connections.ended:
            raise LoginError("the session has ended")
        password = logon.value(tags.PASSWORD) or logon.value(tags.RAW_DATA)
        self._connections.check_welcome(self.port_name, sender)
        name = authenticate(self._connections.config, sender, password)
        port = cast(FixPort, log_in(self._driver, self._connections, self.service, name))
        if port.stream.followers:
            raise LoginError("the account is logged on from another connection")
        return port

    def _enter(self, packets: bytes) -> None:
        port = self._port
        if packets and port.account.unanswered.over_limit:
            for message in self.split(packets):  # What follows the last is then not journalled.
                if not port.session.ended:
                    self._driver.receive(port, message)
        else:
            self._driver.receive(port, packets)

    def deliver(self, packets: bytes) -> None:
        self._enter(packets)
        if len(self._resends) > _MAX_RESENDS:
            self._resends.clear()
            self._log_out(f"more than {_MAX_RESENDS} Resend Requests are waiting")
        self._notice_end()

    def _log_out(self, cause: str) -> None:
        self._driver.submit(LogOut(self._port, cause))
        self._notice_end()

    def _notice_end(self) -> None:
        cause = self._port.session.ended
        if cause and not self._ending:
            self._session.logged_out = self._port.session.logged_out_by_peer
            if cause != CLOSING and not self._session.logged_out:
                self._log.warning("connection closed", cause=cause)
            self.timeline.closed(self._own_cause() if self._session.logged_out else cause)
            self._last = self._stream.size
            super().end_session()

    def _close_for(self, cause: str) -> None:
        self._notice_end()

    def end_session(self) -> None:
        if self._following:
            self._log_out(CLOSING)
        else:
            super().end_session()

    def poll(self, now_ns: int) -> None:
        if self._ending or not self._following:
            super().poll(now_ns)  # The limits on logging on and on closing.
            return
        self._watch_unfinished(now_ns)
        if self._port.session.ended:  # By a script.
            self._notice_end()
        elif time_ns() >= self._port.session.due_ns and not (self._faults and self._faults.silent):
            self.deliver(b"")

    def roll(self) -> None:
        """Does nothing: a FIX session has no name, and goes on."""

    def _end_of(self, packets: bytes, at: int) -> int:
        return end_of(packets, at)

    def left(self) -> None:
        self._port.on_resend = None
        self._driver.disconnect(self._port)

    def _resend(self, count: int, answer: Iterator[bytes]) -> None:
        self._resends.append((count, answer))
        self._catch_up_soon()

    def _published(self, data: bytes) -> None:
        if not self._ending:
            super()._published(data)

    def send(self, packets: bytes) -> None:
        messages: list[bytes] = []
        packets = self._unfinished + packets
        self._unfinished = packets[unpack(packets, messages) :]
        self._transport.write(b"".join(messages))

    def _catch_up(self) -> None:
        """Sends the stream, with each resend at the point where it was asked for."""
        self._catching_up = False
        if self._paused or not self._following or self._transport.is_closing():
            return
        if self._ending:
            self._abort_ns = monotonic_ns() + LINGER_NS
        end = self._last if self._ending else self._stream.size
        stop = self._stream.offset_of(self._resends[0][0] + 1) if self._resends else end
        if self._offset < stop:
            self._write(self._stream.read(self._offset, min(stop - self._offset, TURN_BYTES)))
        elif self._resends:
            turn = list(islice(self._resends[0][1], _TURN_MESSAGES))
            self._transport.write(b"".join(turn))
            if len(turn) < _TURN_MESSAGES:
                self._resends.popleft()
        if self._resends or self._offset < end:
            self._catch_up_soon()
        elif self._ending:
            self._close()
