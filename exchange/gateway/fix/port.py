"""An account's FIX session. Its numbers and stored messages follow from its inputs alone."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Final, cast

from librt.strings import read_u16_be
from mypy_extensions import i64

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import FieldError, Fields, parse
from bellcross.protocol.fix.framing import end_of
from bellcross.protocol.fix.outbox import Outbox, Resend
from bellcross.protocol.fix.session import Session

from ...common.failure import InternalError, came_through_engine, describe
from ...common.stream import Stream
from ...engine.order import Order
from ..port_setup import PortSetup
from ..remark import IN_FLIGHT
from ..terms import Ticket
from ..translator import Translator
from .chain import Chain
from .dialect import Dialect
from .remarks import SessionRemarks

MAX_HELD: Final = 100_000  # With this many reports in flight, a request ends the session.
_PAGE_BYTES: Final = 1 << 16
_CHECKSUM_BYTES: Final = 7
_OPEN: Final = "2"  # TradSesStatus (340).
_CLOSED: Final = "3"
# These belong to the session, and take no exchange time.
SESSION_TYPES: Final = (
    *(tags.LOGON, tags.HEARTBEAT, tags.TEST_REQUEST, tags.RESEND_REQUEST),
    *(tags.REJECT, tags.SEQUENCE_RESET, tags.LOGOUT, tags.TRADING_SESSION_STATUS),
)


def unpack(packets: bytes, messages: list[bytes]) -> int:
    """Appends the whole messages of a piece of a stream, and says how many bytes they took."""
    at = 0
    while at + 2 <= len(packets):
        end = at + 2 + int(read_u16_be(packets, at))
        if end > len(packets):
            break
        messages.append(packets[at + 3 : end])
        at = end
    return at


def _stored(stream: Stream, sequence: int) -> Iterator[bytes]:
    offset = stream.offset_of(sequence)
    while offset < stream.size:
        messages: list[bytes] = []
        offset += unpack(stream.read(offset, _PAGE_BYTES), messages)
        yield from messages


class FixPort(Translator):
    def __init__(self, setup: PortSetup, dialect: Dialect) -> None:
        super().__init__(setup.engine, setup.account, setup.stream, setup.log)
        self.live: dict[bytes, Order] = {}  # By ClOrdID.
        self.dialect = dialect
        self.wall = setup.wall
        self.comp_id = setup.comp_id
        # A connection's: it sends these messages once the stream has reached this count.
        self.on_resend: Callable[[int, Iterator[bytes]], None] | None = None
        self.may_reset = dialect.may_reset or setup.account.fix_reset
        self.session = Session(
            setup.comp_id, self.stream.append, self._request, self._resend, self.may_reset
        )
        # Latency lies between the session and the market, so that no heartbeat waits for the clock.
        self.send_on: Callable[[bytes], None] | None = None  # Takes the requests, to delay them.
        self.reports = setup.reports
        self.out = self.session.out if self.reports is self.stream else Outbox(self.hold)
        self.held: deque[bytes] = deque()  # Reports that the session is yet to number.
        self._sent_on = 0
        self._remarks = SessionRemarks(self)
        self.session.observer = self._remarks
        self.before_logon = 0  # Stored messages that the latest connection has to ask for.
        self._unannounced: list[str] = []

    def receive(self, packets: bytes) -> None:
        """Acts on whole, sound messages. With none, it runs the session's timers."""
        now_ns, session = self.engine.now_ns, self.session
        at: i64 = 0
        remarks = self._remarks
        remarks.begin(packets)
        while at < len(packets) and not session.ended:
            end, had_gap = end_of(packets, at), session.has_gap
            handled = self._answers() + self._sent_on
            self._take(message := parse(packets[at:end]))
            self.engine.advance(now_ns)  # What is due at once must not depend on the batching.
            if self.remark is not None or remarks.releasing:
                remarks.log(message.raw, at)
            if self._answers() + self._sent_on == handled:
                self._count_silence(message, had_gap)
            at = end
        if at < len(packets):
            self.account.unanswered.add(len(packets) - at)
            self.ignore_rest(at)
        if packets:
            remarks.end(packets)
        else:
            session.poll(self.wall.now_ns)

    def arrive(self, request: bytes) -> str:
        message, session = parse(request), self.session
        was_on, answers, orders = session.logged_on, self._answers(), len(self.live)
        self._remarks.begin(request)
        try:
            self._act(message)
        except FieldError as bad_field:  # Compiled, a name has one type.
            session.reject(message, bad_field, self.wall.now_ns)
        except ProtocolError as error:
            self.refused(str(error))
            if was_on:
                self.log_out(str(error))
        self.engine.advance(self.engine.now_ns)
        self._remarks.log(request, 0)
        self._remarks.end(request)
        if not was_on:
            return ""
        if self._answers() == answers:
            self._count_silence(message, False)
        elif answers >= self.account.max_messages:
            self._check_limit(orders)
        return session.ended

    def hold(self, report: bytes) -> None:
        self.reports.append(report)
        self.held.append(report)

    def pass_on(self, count: int) -> None:
        """Has the session number and send the held reports, up to number `count` of `reports`."""
        out = self.session.out
        while self.reports.written - len(self.held) < count:
            _, _, kind, _, _, body = self.held.popleft()[:-_CHECKSUM_BYTES].split(b"\x01", 5)
            out.begin(kind + b"\x0134=", self.wall.now_ns).write(body)
            out.end()

    def _answers(self) -> int:
        return self.stream.written + len(self.held)

    def _count_silence(self, message: Fields, had_gap: bool) -> None:
        """Counts an unanswered message. One that closes a gap is spared, so a client can cancel."""
        unanswered = self.account.unanswered
        unanswered.add(len(message.raw))
        if unanswered.over_limit:
            target = message.value(tags.ORIG_CL_ORD_ID).encode()
            cancels = message.type == tags.CANCEL and target in self.live
            needed = had_gap and (cancels or message.type == tags.SEQUENCE_RESET)
            if unanswered.locked_out or not needed:
                self.log_out(unanswered.cause)

    def _take(self, message: Fields) -> None:
        answers, orders = self._answers(), len(self.live)
        if not self.session.logged_on:
            self.before_logon = self.stream.written
        self.session.receive(message, self.wall.now_ns)
        if message.type == tags.LOGON:
            self._announce()
        elif answers >= self.account.max_messages and self._answers() > answers:
            self._check_limit(orders)

    def _check_limit(self, orders_before: int) -> None:
        try:
            if len(self.live) >= orders_before:  # An account that is out of room may still cancel.
                self.check_room()
        except ProtocolError as error:
            self.log_out(str(error))

    def _request(self, message: Fields) -> None:
        if self.send_on is None or message.type in SESSION_TYPES:
            self._act(message)
        else:
            self.send_on(message.raw)
            self._sent_on += 1
            self.remark = IN_FLIGHT

    def _act(self, message: Fields) -> None:
        if len(self.held) >= MAX_HELD and message.type not in SESSION_TYPES:
            raise ProtocolError(f"the account has its limit of {MAX_HELD} reports in flight")
        try:
            self.request(message)
        except ProtocolError as error:
            if came_through_engine(error):  # The session would blame the client, and go on.
                raise InternalError(describe(error)) from error
            raise

    def request(self, message: Fields) -> None:
        raise NotImplementedError

    def live_orders(self) -> list[Order]:
        return list(self.live.values())

    def newest_orders(self) -> Iterator[Order]:
        return reversed(self.live.values())

    def labelled(self, label: bytes) -> Order | None:
        return self.live.get(label)

    def put_live(self, ticket: Ticket, order: Order) -> None:
        self.live[cast(Chain, ticket).name] = order

    def pop_live(self, ticket: Ticket) -> Order | None:
        return self.live.pop(cast(Chain, ticket).name, None)

    def log_out(self, cause: str) -> None:
        self.session.log_out(cause, self.wall.now_ns)

    def reset_session(self) -> None:
        """Starts both sides from 1 again, after a Logout if the client is logged on."""
        if self.session.logged_on:
            self.log_out("the session is reset")
        self.session.expected = self.session.out.next_number = 1

    def skip_numbers(self, count: int) -> None:
        """Skips numbers, storing an empty message for each to keep the stream in step."""
        self.session.out.next_number += count
        for _ in range(count):
            self.stream.append(b"")

    def connection_closed(self) -> None:
        self.session.disconnected()

    def send(self, kind: str, body: str) -> None:
        self.out.send(kind, body, self.wall.now_ns)

    def day_started(self, now_ns: int) -> None:
        self._day_is(_OPEN)

    def day_ended(self, now_ns: int) -> None:
        self._day_is(_CLOSED)

    def _day_is(self, status: str) -> None:
        if self.dialect.announces_day:
            self._unannounced.append(status)
            self._announce()

    def _announce(self) -> None:
        while self._unannounced and self.session.logged_on:
            body = f"336=DAY\x01340={self._unannounced.pop(0)}\x01"
            self.session.out.send(tags.TRADING_SESSION_STATUS, body, self.wall.now_ns)

    def _resend(self, resend: Resend) -> None:
        if self.on_resend is not None:
            before_reset = self.stream.written + 1 - self.session.out.next_number
            sent = _stored(self.stream, before_reset + resend.first)
            self.on_resend(self.stream.written, resend.answer(sent))
