"""One side of a FIX 4.2 session, which outlasts its connections. Times are ns since 1970.

The caller feeds `receive`, and calls `poll` once `due_ns` has come. When `ended` is set it sends
what was written, closes the connection, and calls `disconnected`.
"""

from collections.abc import Callable
from typing import Final, final

from ..errors import ProtocolError
from . import tags
from .fields import (
    COMP_ID_PROBLEM,
    NO_CODE,
    OUT_OF_RANGE,
    SENDING_TIME_PROBLEM,
    FieldError,
    Fields,
    parse,
)
from .framing import BEGIN_STRING
from .outbox import Outbox, Resend

__all__ = ["CLOSING", "LOGGED_OUT", "SILENT", "Observer", "Session"]

LOGGED_OUT: Final = "the other side logged out"
CLOSING: Final = "the exchange is closing"
SILENT: Final = "a Test Request went unanswered"

_VERSION: Final = BEGIN_STRING.encode()
_SECOND_NS: Final = 1_000_000_000
_NEVER: Final = 1 << 63
_MAX_HEARTBEAT_S: Final = 86_400
_MAX_AHEAD: Final = 1000  # Messages kept from beyond a gap. Any more come again with the rest.
_MAX_AHEAD_BYTES: Final = 512 * 1024
_ASK_AGAIN_NS: Final = 2 * _SECOND_NS


class Observer:
    """Is told why the message in hand is not simply acted on."""

    def rejected(self, cause: str) -> None:
        """It is answered with a Reject or a Logout."""

    def ignored(self, cause: str) -> None:
        """It is dropped with no answer."""

    def held(self, cause: str) -> None:
        """It is kept until the gap before it closes."""

    def released(self, message: bytes) -> None:
        """This one was held, and is now the message in hand."""


@final
class Session:
    def __init__(
        self,
        name: str,
        write: Callable[[bytes], None],
        deliver: Callable[[Fields], None],
        resend: Callable[[Resend], None],
        may_reset: bool = False,
    ) -> None:
        """Takes `deliver`, which gets each application message, Reject and Logout once, in order.

        If it raises FieldError, that is answered with a Reject; if ProtocolError, with a Logout.
        """
        self.out = Outbox(write)
        self.expected = 1  # Zero takes the number of the next Logon, and skips all before it.
        self.logged_on = False
        self.ended = ""  # Why this connection is over.
        self.logged_out_by_peer = False
        self.observer = Observer()
        self._name = name.encode()
        self._peer = b""
        self._deliver = deliver
        self._resend = resend
        self._may_reset = may_reset
        self._initiated = False
        self._interval_ns = 0
        self._heard_ns = 0
        self._tested_ns = 0
        self._valid_time = b""
        self._ahead: dict[int, bytes] = {}  # An empty one was acted on when it came.
        self._ahead_bytes = 0
        self._gap_end = 0
        self._gap_ns = 0  # When the gap was last asked for, or shrank.

    @property
    def has_gap(self) -> bool:
        return self.expected <= self._gap_end

    def log_on(self, peer: str, heartbeat_s: int, more: str, now_ns: int) -> None:
        """Sends a Logon, from the side that connects. `more` is further fields for it."""
        self._address(peer)
        self._initiated = True
        self.out.send(tags.LOGON, f"98=0\x01108={heartbeat_s}\x01{more}", now_ns)

    def log_out(self, cause: str, now_ns: int) -> None:
        if not self.ended:
            self.out.send(tags.LOGOUT, f"58={cause}\x01", now_ns)
            self.logged_on, self.ended = False, cause

    def reject(self, message: Fields, error: FieldError, now_ns: int) -> None:
        """Rejects a message whose fault was found only after `deliver` had returned."""
        self._reject(message, message.number(tags.MSG_SEQ_NUM), error, now_ns)

    def disconnected(self) -> None:
        self.logged_on, self._initiated, self.ended = False, False, ""
        self.logged_out_by_peer = False
        self._ahead.clear()
        self._ahead_bytes = self._gap_end = 0

    @property
    def due_ns(self) -> int:
        if not (self.logged_on and self._interval_ns):
            return _NEVER
        return min(self.out.sent_ns + self._interval_ns, self._silence_ends_ns())

    def _silence_ends_ns(self) -> int:
        return (self._tested_ns or self._heard_ns) + self._interval_ns * 6 // 5

    def poll(self, now_ns: int) -> None:
        if now_ns < self.due_ns:
            return
        if now_ns < self._silence_ends_ns():
            self.out.send(tags.HEARTBEAT, "", now_ns)
        elif self._tested_ns:
            self.log_out(SILENT, now_ns)
        else:
            self._tested_ns = now_ns
            self.out.send(tags.TEST_REQUEST, f"112={self.out.next_number}\x01", now_ns)

    def receive(self, message: Fields, now_ns: int) -> None:
        if self.ended:
            return
        self._heard_ns, self._tested_ns = now_ns, 0
        try:
            if self.logged_on:
                self._sequence(message, self._number_of(message, now_ns), now_ns)
            else:
                self._first(message, now_ns)
        except ProtocolError as error:
            self.observer.rejected(str(error))
            self.log_out(str(error), now_ns)

    def _address(self, peer: str) -> None:
        self._peer = peer.encode()
        self.out.address(self._name.decode(), peer)

    def _number_of(self, message: Fields, now_ns: int) -> int:
        number = message.number(tags.MSG_SEQ_NUM)
        if not message.holds(tags.BEGIN_STRING, _VERSION):
            raise ProtocolError(f"BeginString (8) must be {BEGIN_STRING}")
        sender = message.holds(tags.SENDER_COMP_ID, self._peer)
        if not sender or not message.holds(tags.TARGET_COMP_ID, self._name):
            tag = tags.TARGET_COMP_ID if sender else tags.SENDER_COMP_ID
            error = FieldError(tag, COMP_ID_PROBLEM, "is not this session's CompID")
            self.expected += int(number == self.expected)
            self._reject(message, number, error, now_ns)
            raise error
        return number

    def _first(self, logon: Fields, now_ns: int) -> None:
        if not self._initiated:
            self._address(logon.text(tags.SENDER_COMP_ID))
        elif logon.type == tags.LOGOUT:
            self.logged_out_by_peer, self.ended = True, logon.get(tags.TEXT, LOGGED_OUT)
            return
        if logon.type != tags.LOGON:
            raise ProtocolError("the first message must be a Logon")
        number, seconds = self._number_of(logon, now_ns), logon.number(tags.HEART_BT_INT)
        self._check(logon)
        if logon.number(tags.ENCRYPT_METHOD) or seconds > _MAX_HEARTBEAT_S:
            raise ProtocolError(f"tag 98 must be 0, and tag 108 at most {_MAX_HEARTBEAT_S}")
        reset = self._may_reset and logon.flag(tags.RESET_SEQ_NUM_FLAG)
        if reset and number != 1:
            raise ProtocolError("a Logon with ResetSeqNumFlag (141) must have MsgSeqNum 1")
        if reset:
            self.expected = self.out.next_number = 1
        self.expected = self.expected or number
        if number < self.expected:
            raise self._too_low(number)
        self.logged_on, self._interval_ns = True, seconds * _SECOND_NS
        if not self._initiated:  # Ahead of any Resend Request, which a peer would refuse.
            self.log_on(self._peer.decode(), seconds, "141=Y\x01" if reset else "", now_ns)
        if number > self.expected:
            self._hold(b"", number, now_ns)
        else:
            self.expected += 1

    def _too_low(self, number: int) -> ProtocolError:
        return ProtocolError(f"MsgSeqNum too low, expecting {self.expected} but received {number}")

    def _sequence(self, message: Fields, number: int, now_ns: int) -> None:
        kind = message.type
        if kind == tags.SEQUENCE_RESET and message.value(tags.GAP_FILL_FLAG, "N") == "N":
            self._act(message, number, now_ns)  # Its own number does not count.
        elif number == self.expected:
            self.expected += 1
            self._act(message, number, now_ns)
        elif number < self.expected:
            if message.value(tags.POSS_DUP_FLAG) != "Y":
                raise self._too_low(number)
            self.observer.ignored(f"PossDupFlag (43) is set, and message {number} has come before")
            return
        else:
            # These cannot wait: the peer may have a gap too, and be waiting for us.
            urgent = kind == tags.RESEND_REQUEST or kind == tags.LOGOUT
            if urgent and number not in self._ahead:
                self._act(message, number, now_ns)
            else:
                self._explain_gap(number, not urgent and self._has_room(message.raw, number))
            self._hold(b"" if urgent else message.raw, number, now_ns)
            return
        if self._ahead:
            self._release(now_ns)

    def _explain_gap(self, number: int, held: bool) -> None:
        gap = f"MsgSeqNum too high, expecting {self.expected} but received {number}"
        if held:
            self.observer.held(f"{gap}, so it waits for the gap to be filled")
        else:
            self.observer.ignored(f"{gap}, and it is held already or too many are")

    def _has_room(self, message: bytes, number: int) -> bool:
        fits = len(message) <= _MAX_AHEAD_BYTES - self._ahead_bytes
        return fits and len(self._ahead) < _MAX_AHEAD and number not in self._ahead

    def _hold(self, message: bytes, number: int, now_ns: int) -> None:
        if self._has_room(message, number):
            self._ahead[number] = message
            self._ahead_bytes += len(message)
        if self.logged_on and (not self.has_gap or now_ns >= self._gap_ns + _ASK_AGAIN_NS):
            self._gap_end, self._gap_ns = number, now_ns
            self.out.send(tags.RESEND_REQUEST, f"7={self.expected}\x0116=0\x01", now_ns)

    def _release(self, now_ns: int) -> None:
        self._gap_ns = now_ns
        while self.logged_on and self.expected in self._ahead:
            message = self._ahead.pop(self.expected)
            self.expected += 1
            self._ahead_bytes -= len(message)
            if message:
                self.observer.released(message)
                self._act(parse(message), self.expected - 1, now_ns)

    def _check(self, message: Fields) -> None:
        message.check()
        message.require(tags.MSG_TYPE)
        if not (self._valid_time and message.holds(tags.SENDING_TIME, self._valid_time)):
            message.time(tags.SENDING_TIME)
            self._valid_time = message.encoded(tags.SENDING_TIME)
        if message.flag(tags.POSS_DUP_FLAG) and message.type != tags.SEQUENCE_RESET:
            first = tags.ORIG_SENDING_TIME
            if message.time(first) > message.time(tags.SENDING_TIME):
                raise FieldError(first, SENDING_TIME_PROBLEM, "is later than tag 52")

    def _act(self, message: Fields, number: int, now_ns: int) -> None:
        kind = message.type
        try:
            self._check(message)
            if kind == tags.TEST_REQUEST:
                self.out.send(tags.HEARTBEAT, f"112={message.text(tags.TEST_REQ_ID)}\x01", now_ns)
            elif kind == tags.RESEND_REQUEST:
                self._resend_request(message, now_ns)
            elif kind == tags.SEQUENCE_RESET:
                self._sequence_reset(message)
            elif kind == tags.LOGOUT:
                self.out.send(tags.LOGOUT, "", now_ns)
                self.logged_on, self.logged_out_by_peer, self.ended = False, True, LOGGED_OUT
                self._deliver(message)
            elif kind == tags.LOGON:
                raise ProtocolError("the session is already logged on")
            elif kind != tags.HEARTBEAT:
                self._deliver(message)
        except FieldError as error:
            self._reject(message, number, error, now_ns)
            if error.code == SENDING_TIME_PROBLEM:
                raise

    def _resend_request(self, request: Fields, now_ns: int) -> None:
        first, last = request.number(tags.BEGIN_SEQ_NO), request.number(tags.END_SEQ_NO)
        newest = self.out.next_number - 1
        if not 0 < first <= newest:
            raise FieldError(tags.BEGIN_SEQ_NO, OUT_OF_RANGE, f"must be from 1 to {newest}")
        if 0 < last < first:
            raise FieldError(tags.END_SEQ_NO, OUT_OF_RANGE, "is below tag 7")
        self._resend(Resend(first, min(last or newest, newest), self.out.parties, now_ns))

    def _sequence_reset(self, reset: Fields) -> None:
        reset.flag(tags.GAP_FILL_FLAG)
        number = reset.number(tags.NEW_SEQ_NO)
        if number < self.expected:
            raise FieldError(tags.NEW_SEQ_NO, OUT_OF_RANGE, f"is below {self.expected}")
        few = number - self.expected < len(self._ahead)
        for held in list(range(self.expected, number)) if few else list(self._ahead):
            if held < number:
                self._ahead_bytes -= len(self._ahead.pop(held, b""))
        self.expected = number

    def _reject(self, message: Fields, number: int, error: FieldError, now_ns: int) -> None:
        self.observer.rejected(f"session Reject: {error}")
        kind = message.type
        body = f"45={number}\x01" + (f"371={error.tag}\x01" if error.tag else "")
        body += f"372={kind}\x01" if len(kind) <= 8 and kind.isascii() and kind.isalnum() else ""
        body += f"373={error.code}\x01" if error.code != NO_CODE else ""
        self.out.send(tags.REJECT, f"{body}58={error}\x01", now_ns)
