"""A FIX session that outlives its connections: each message comes once, in order."""

import asyncio
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from time import time_ns

from bellcross.protocol.errors import GapError, LoginError, SessionTimeout
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.framing import Framer
from bellcross.protocol.fix.outbox import Resend
from bellcross.protocol.fix.session import CLOSING, LOGGED_OUT, SILENT, Session
from bellcross.protocol.fix.values import is_text

from ..errors import Disconnected
from .opening import Addresses
from .soup_link import SoupLink

_TOO_LOW = re.compile(r"MsgSeqNum too low, expecting (\d{1,9}) ")


class _Initiator:
    """Adapts a FIX Session to the interface of a SoupBinTCP client session."""

    def __init__(self, sender: str, on_resend: Callable[[], None]) -> None:
        self.session, self.next_sequence, self.login = "", 0, b""
        self.rolled = False
        self.fix = Session(sender, self._write, self._deliver, self._resend)
        self.unread: list[Fields] = []
        self.on_receive: Callable[[], None] = lambda: None
        self._on_resend = on_resend
        self._framer = Framer()
        self._unsent: list[bytes] = []
        self._was_logged_on = False

    def begin(self, target: str, heartbeat_s: int, more: str) -> None:
        self.fix.disconnected()
        self._framer, self._was_logged_on = Framer(), False
        self._unsent.clear()
        self.fix.log_on(target, heartbeat_s, more, time_ns())
        self.login = self._take()

    @property
    def logged_in(self) -> bool:
        return self._was_logged_on

    @property
    def ended(self) -> bool:
        return self.fix.ended in (LOGGED_OUT, CLOSING)

    def receive(self, data: bytes, now_ns: int) -> None:
        messages: list[bytes] = []
        self._framer.feed(data, messages)
        for message in messages:
            self.fix.receive(parse(message), time_ns())
            self._was_logged_on |= self.fix.logged_on
        self.on_receive()
        if not self._was_logged_on and (self.fix.ended or self._framer.garbled):
            raise LoginError(f"logon rejected: {self.fix.ended or 'this is not a FIX port'}")

    def messages(self) -> list[bytes]:
        unread, self.unread = self.unread, []
        if not unread and self.fix.ended and not (self.ended or self.fix.ended == SILENT):
            raise Disconnected(f"the session was logged out: {self.fix.ended}")
        return [each.raw for each in unread]

    def send(self, message: bytes, now_ns: int) -> bytes:
        """Returns the bytes to write for `message`, which is a MsgType, a delimiter and a body."""
        kind, _, body = message.decode().partition("\x01")
        if self.fix.logged_on:
            self.fix.out.send(kind, body, time_ns())
        return self._take()

    def poll(self, now_ns: int) -> bytes:
        was_on = self.fix.logged_on
        self.fix.poll(time_ns())
        if was_on and not self.fix.logged_on:
            raise SessionTimeout(self.fix.ended)
        return self._take()

    def _write(self, message: bytes) -> None:
        self._unsent.append(message)

    def _take(self) -> bytes:
        unsent, self._unsent = self._unsent, []
        return b"".join(unsent)

    def _deliver(self, message: Fields) -> None:
        if message.type != tags.LOGOUT:
            self.unread.append(message)
        elif is_text(cause := message.values.get(tags.TEXT, "")):
            self.fix.ended = cause or LOGGED_OUT

    def _resend(self, resend: Resend) -> None:
        """Fills the gap and sends unanswered requests again. A used ClOrdID is ignored."""
        self._unsent += resend.answer([])
        self._on_resend()


class FixLink(SoupLink):
    def __init__(
        self,
        address: Addresses,
        sender: str,
        target: str,
        password: str,
        timeout: float,
        resume: float,
    ) -> None:
        if not (sender and is_text(sender) and is_text(password)):
            raise ValueError("the username and password must be printable ASCII")
        super().__init__(address, sender, password, timeout, resume)
        self._target = target
        self._password_tags = f"95={len(password)}\x0196={password}\x01" if password else ""
        self._initiator = _Initiator(sender, lambda: self.on_resume())

    @property
    def has_unread(self) -> bool:
        return bool(self._initiator.unread)

    @property
    def last_sequence(self) -> int:
        """The MsgSeqNum up to which all has been read, heartbeats included."""
        unread = self._initiator.unread
        return (unread[0].number(tags.MSG_SEQ_NUM) if unread else self._initiator.fix.expected) - 1

    def numbers_of(self, messages: list[bytes]) -> Sequence[int]:
        return [int(message.partition(b"\x0134=")[2].partition(b"\x01")[0]) for message in messages]

    def on_receive(self, call: Callable[[], None]) -> None:
        self._initiator.on_receive = call

    async def open(self, sequence: int) -> None:
        """Logs on, unless it is up. With 1, returns once the day's earlier messages are in."""
        if not self.up.is_set():
            self._initiator.fix.expected = sequence
            await super().open(sequence)
        while self._connection and self._initiator.fix.has_gap:
            try:
                await asyncio.wait_for(self._connection.read(), self._timeout)
            except ConnectionError as error:
                await self._reconnect(error)

    def _new_session(self, name: str, sequence: int) -> _Initiator:
        # Silence ends a connection after 2.4 heartbeats.
        self._initiator.begin(self._target, max(1, int(self._timeout / 2.4)), self._password_tags)
        return self._initiator

    async def _login(self, sequence: int) -> int:
        """Logs on. If an earlier run used our numbers, retries with the one that is expected."""
        fix = self._initiator.fix
        number = fix.out.next_number
        try:
            try:
                await super()._login(sequence)
            except LoginError:
                if not (low := _TOO_LOW.match(fix.ended)):
                    raise
                if not fix.logged_out_by_peer:
                    raise GapError(f"{self.address}: {fix.ended}. Was it restarted?") from None
                fix.out.next_number = int(low[1])
                await super()._login(sequence)
        except ConnectionRefusedError:
            fix.out.next_number = number  # The Logon never left, so it must leave no gap.
            raise
        except ConnectionError:
            raise ConnectionError(
                "it hung up: check the username and password, that nothing else uses them,"
                " and that this is a FIX port"
            ) from None
        return sequence

    async def close(self) -> None:
        """Logs out and waits for the answer, after which the account is free to log on again."""
        try:
            if (connection := self._connection) and self._initiator.fix.logged_on:
                self._initiator.fix.log_out("the client is closed", time_ns())
                connection.write(self._initiator.poll(0))
                with suppress(OSError):
                    async with asyncio.timeout(1):
                        while True:
                            await connection.read()
        finally:
            self._drop()
