"""The client's side of one SoupBinTCP connection."""

from . import soup
from .errors import LoginError, ProtocolError, SessionTimeout
from .layout import Message
from .session_name import ROLLED

__all__ = ["LOGOUT", "ClientSession"]

LOGOUT = soup.frame(soup.LogoutRequest())

_SECOND_NS = 1_000_000_000
_SEQUENCED = ord(soup.SequencedData.TYPE)
_UNSEQUENCED = soup.UnsequencedData.TYPE.encode()
_REJECTIONS = {"A": "wrong username or password", "S": "the session is not available"}


class ClientSession:
    """A client session. Send `login`, feed `receive`, and call `poll` a few times a second."""

    def __init__(
        self,
        username: str,
        password: str,
        now_ns: int,
        session: str = "",
        sequence: int = 1,
        idle_timeout_ns: int = 15 * _SECOND_NS,
    ) -> None:
        """Makes the login. A blank session is the current one, and sequence 0 skips the past."""
        if len(password) > 10:  # The codec's own error would quote it.
            raise ProtocolError("a SoupBinTCP password has at most 10 characters")
        request = soup.LoginRequest(username, password, session.rjust(10), str(sequence).rjust(20))
        self.login = soup.frame(request)
        self.session = session
        self.next_sequence = sequence
        self.logged_in = False
        self.ended = False
        self.rolled = False  # The server said that another session follows this one.
        self._idle_timeout_ns = idle_timeout_ns
        self._received_ns = self._sent_ns = now_ns
        self._buffer = bytearray()

    def receive(self, data: bytes, now_ns: int) -> None:
        """Stores bytes, and reads the answer to the login if they complete it."""
        self._received_ns = now_ns
        self._buffer += data
        while not self.logged_in and (packet := self._peek()) is not None:
            self._answer(soup.outbound.decode(packet))
            del self._buffer[: 2 + len(packet)]

    def messages(self) -> list[bytes]:
        """Takes the sequenced messages that have arrived, counting each in `next_sequence`."""
        found: list[bytes] = []
        while self.logged_in and not self.ended and (packet := self._peek()) is not None:
            if packet and packet[0] == _SEQUENCED:
                found.append(packet[1:])
            else:
                try:
                    self._control(soup.outbound.decode(packet))
                except ProtocolError:
                    if found:  # The good messages go first; the next call raises.
                        break
                    raise
            del self._buffer[: 2 + len(packet)]
        self.next_sequence += len(found)
        return found

    def _peek(self) -> bytes | None:
        end = 2 + int.from_bytes(self._buffer[:2])
        return bytes(self._buffer[2:end]) if end <= len(self._buffer) else None

    def _control(self, packet: Message) -> None:
        if isinstance(packet, soup.LoginAccepted | soup.LoginRejected):
            raise ProtocolError("the server answered one login twice")
        self.rolled |= isinstance(packet, soup.ServerDebug) and packet.text == ROLLED
        self.ended = isinstance(packet, soup.EndOfSession)

    def _answer(self, packet: Message) -> None:
        match packet:
            case soup.LoginAccepted(session, sequence):
                self.session = soup.unpadded(session)
                self.next_sequence = soup.number(sequence, "sequence number")
                self.logged_in = True
            case soup.LoginRejected(code):
                raise LoginError(f"login rejected: {_REJECTIONS.get(code, ascii(code))}", code)
            case soup.SequencedData() | soup.EndOfSession():
                raise ProtocolError(f"{type(packet).__name__} came before Login Accepted")

    def send(self, message: bytes, now_ns: int) -> bytes:
        """Returns the Unsequenced Data packet for one application message."""
        self._sent_ns = now_ns
        return soup.with_length(_UNSEQUENCED + message)

    def poll(self, now_ns: int) -> bytes:
        """Returns a heartbeat if one is due, or else no bytes. Raises SessionTimeout."""
        if 0 < self._idle_timeout_ns <= now_ns - self._received_ns:
            raise SessionTimeout(f"the server was silent for {self._idle_timeout_ns / 1e9:g} s")
        if not self.logged_in or now_ns - self._sent_ns < _SECOND_NS:
            return b""
        self._sent_ns = now_ns
        return soup.frame(soup.ClientHeartbeat())
