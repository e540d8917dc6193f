"""An account's FIX session. Its numbers and stored messages follow from its inputs alone."""

from collections.abc import Callable, Iterator
from typing import Final, cast

from librt.strings import read_u16_be
from mypy_extensions import i64

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.fix.framing import end_of
from bellcross.protocol.fix.outbox import Resend
from bellcross.protocol.fix.session import Session

from ...common.failure import InternalError, came_through_engine, describe
from ...common.stream import Stream
from ...engine.order import Order
from ..port_setup import PortSetup
from ..terms import Ticket
from ..translator import Translator
from .chain import Chain
from .dialect import Dialect

_PAGE_BYTES: Final = 1 << 16
_OPEN: Final = "2"  # TradSesStatus (340).
_CLOSED: Final = "3"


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
        super().__init__(setup.engine, setup.account, setup.stream)
        self.live: dict[bytes, Order] = {}  # By ClOrdID.
        self.dialect = dialect
        self.wall = setup.wall
        self.comp_id = setup.comp_id
        # A connection's: it sends these messages once the stream has reached this count.
        self.on_resend: Callable[[int, Iterator[bytes]], None] | None = None
        self.session = Session(
            setup.comp_id, self.stream.append, self._request, self._resend, dialect.may_reset
        )
        self.before_logon = 0  # Stored messages that the latest connection has to ask for.
        self._unannounced: list[str] = []

    def receive(self, packets: bytes) -> None:
        """Acts on whole, sound messages. With none, it runs the session's timers."""
        now_ns, session = self.engine.now_ns, self.session
        at: i64 = 0
        while at < len(packets) and not session.ended:
            end, written, had_gap = end_of(packets, at), self.stream.written, session.has_gap
            self._take(message := parse(packets[at:end]))
            self.engine.advance(now_ns)  # What is due at once must not depend on the batching.
            if self.stream.written == written:
                self._count_silence(message, had_gap)
            at = end
        if at < len(packets):
            self.account.unanswered.add(len(packets) - at)
        if not packets:
            session.poll(self.wall.now_ns)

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
        written, orders = self.stream.written, len(self.live)
        if not self.session.logged_on:
            self.before_logon = written
        self.session.receive(message, self.wall.now_ns)
        if message.type == tags.LOGON:
            self._announce()
        elif self.stream.written > written >= self.account.max_messages:
            try:
                if len(self.live) >= orders:  # An account that is out of room may still cancel.
                    self.check_room()
            except ProtocolError as error:
                self.log_out(str(error))

    def _request(self, message: Fields) -> None:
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

    def skip_numbers(self, count: int) -> None:
        """Skips numbers, storing an empty message for each to keep the stream in step."""
        self.session.out.next_number += count
        for _ in range(count):
            self.stream.append(b"")

    def disconnected(self) -> None:
        self.session.disconnected()
        super().disconnected()

    def send(self, kind: str, body: str) -> None:
        self.session.out.send(kind, body, self.wall.now_ns)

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
            self.send(tags.TRADING_SESSION_STATUS, f"336=DAY\x01340={self._unannounced.pop(0)}\x01")

    def _resend(self, resend: Resend) -> None:
        if self.on_resend is not None:
            before_reset = self.stream.written + 1 - self.session.out.next_number
            sent = _stored(self.stream, before_reset + resend.first)
            self.on_resend(self.stream.written, resend.answer(sent))
