"""The server's side of one SoupBinTCP connection. The stored stream is the caller's.

The caller feeds `receive` and calls `poll` a few times a second. When either raises
ProtocolError, or `closed` becomes true, it closes the socket.
"""

from typing import Final, final

from librt.strings import read_u16_be
from mypy_extensions import i64, mypyc_attr

from . import soup
from .errors import ProtocolError, SessionTimeout

__all__ = [
    "END_OF_SESSION",
    "HEARTBEAT",
    "NOT_AUTHORIZED",
    "SESSION_NOT_AVAILABLE",
    "Handler",
    "Login",
    "ServerSession",
]

HEARTBEAT: Final = soup.frame(soup.ServerHeartbeat())
END_OF_SESSION: Final = soup.frame(soup.EndOfSession())
NOT_AUTHORIZED: Final = "A"
SESSION_NOT_AVAILABLE: Final = "S"

_SECOND_NS: Final = 1_000_000_000
_UNSEQUENCED: Final = 0x55  # Literals, because mypyc folds them into the loop.


@final
class Login:
    """A Login Request without its padding. Case is kept, though it must not count."""

    def __init__(self, request: soup.LoginRequest) -> None:
        self.username = soup.unpadded(request.username)
        self.password = soup.unpadded(request.password)
        self.session = soup.unpadded(request.requested_session)
        self.sequence = soup.number(request.requested_sequence_number, "sequence number")
        self.heartbeat_timeout_ms = soup.number(request.heartbeat_timeout or "", "timeout")


@mypyc_attr(allow_interpreted_subclasses=True)
class Handler:
    """The callbacks that a session makes from inside `receive`."""

    def on_login(self, login: Login) -> None:
        """Answers a login: it must send what the session's `accept` or `reject` returns."""
        raise NotImplementedError

    def on_message(self, data: bytes, start: i64, length: i64) -> None:
        """Handles a message of at least a byte, at `data[start : start + length]`."""
        raise NotImplementedError


@final
class ServerSession:
    def __init__(
        self,
        handler: Handler,
        now_ns: int,
        login_timeout_ns: int = 30 * _SECOND_NS,
        idle_timeout_ns: int = 15 * _SECOND_NS,
    ) -> None:
        """Starts a session. A timeout of 0 never expires."""
        self.logged_in = False
        self.logged_out = False
        self.closed = False
        self._handler = handler
        self._login_timeout_ns = login_timeout_ns
        self._idle_timeout_ns = idle_timeout_ns
        self._opened_ns = now_ns
        self._received_ns = now_ns
        self._sent_ns = now_ns
        self._partial = b""

    @property
    def unfinished(self) -> int:
        """The bytes that have come of a packet that is not whole yet."""
        return len(self._partial)

    def receive(self, data: bytes, now_ns: int) -> None:
        """Handles each whole packet in turn, and keeps an unfinished one for the next call."""
        self._received_ns = now_ns
        if self._partial:
            data = self._partial + data
        at: i64 = 0
        end: i64 = len(data)
        try:
            while at + 2 <= end and not self.closed:
                length: i64 = int(read_u16_be(data, at))
                if length == 0:
                    raise ProtocolError("a SoupBinTCP packet has length 0")
                if at + 2 + length > end:
                    if at + 2 < end:
                        self._check_type(data[at + 2])
                    break
                if data[at + 2] == _UNSEQUENCED and self.logged_in and length > 1:
                    self._handler.on_message(data, at + 3, length - 1)
                else:
                    self._control(data[at + 2 : at + 2 + length])
                at += 2 + length
        except ProtocolError:
            self.close()
            raise
        self._partial = b"" if self.closed else data[at:]

    def _check_type(self, letter: int) -> None:
        """Refuses another protocol at once, instead of waiting for its supposed length."""
        if letter != _UNSEQUENCED and bytes([letter]) not in soup.inbound.layouts:
            raise ProtocolError(f"{soup.inbound.name} has no message type {chr(letter)!a}")

    def _control(self, data: bytes) -> None:
        packet = soup.inbound.decode(data)
        if isinstance(packet, soup.LoginRequest):
            if self.logged_in:
                raise ProtocolError("a second Login Request came on one connection")
            login = Login(packet)
            if self._idle_timeout_ns:  # A 4.1 client may ask for more patience, but not for less.
                asked_ns = login.heartbeat_timeout_ms * 1_000_000
                self._idle_timeout_ns = max(self._idle_timeout_ns, asked_ns)
            self._handler.on_login(login)
        elif isinstance(packet, soup.LogoutRequest):
            self.logged_out = True
            self.close()
        elif isinstance(packet, soup.UnsequencedData):
            cause = "holds no message" if self.logged_in else "came before the login"
            raise ProtocolError(f"Unsequenced Data {cause}")

    def accept(self, session: str, sequence: int) -> bytes:
        """Returns Login Accepted. `sequence` is the number of the next Sequenced Data packet."""
        self.logged_in = True
        self._sent_ns = self._received_ns
        return soup.frame(soup.LoginAccepted(session.rjust(10), str(sequence).rjust(20)))

    def reject(self, code: str) -> bytes:
        """Returns Login Rejected, with NOT_AUTHORIZED or SESSION_NOT_AVAILABLE."""
        self.close()
        return soup.frame(soup.LoginRejected(code))

    def close(self) -> None:
        """Ignores all further input, even the rest of the bytes that are being handled."""
        self.closed = True
        self._partial = b""

    def sent(self, now_ns: int) -> None:
        """Notes that the caller wrote something, which puts off the next heartbeat."""
        self._sent_ns = now_ns

    def poll(self, now_ns: int) -> bytes:
        """Returns a heartbeat if one is due, or else no bytes. Raises SessionTimeout."""
        if self.closed:
            return b""
        if not self.logged_in:
            self._expire(now_ns - self._opened_ns, self._login_timeout_ns, "no login")
            return b""
        self._expire(now_ns - self._received_ns, self._idle_timeout_ns, "no data or heartbeat")
        if now_ns - self._sent_ns < _SECOND_NS:
            return b""
        self._sent_ns = now_ns
        return HEARTBEAT

    def _expire(self, waited_ns: int, timeout_ns: int, missing: str) -> None:
        if 0 < timeout_ns <= waited_ns:
            self.close()
            raise SessionTimeout(f"{missing} came from the client in {timeout_ns / 1e9:g} s")
