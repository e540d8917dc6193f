"""Follows the client's SoupBinTCP or FIX session on the wire, across its connections."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

from bellcross.protocol import soup
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse
from bellcross.protocol.layout import Message

from ...decode.protocols import read_as
from ...decode.records import Decoded, Fault, Fix, Record, Undecoded
from ...gateway.remark import CLOSED, Remark
from .examiner import Examiner
from .tap import Connection

_FIX_SESSION_TYPES = (
    tags.LOGON, tags.LOGOUT, tags.HEARTBEAT, tags.TEST_REQUEST, tags.RESEND_REQUEST,
    tags.SEQUENCE_RESET, tags.REJECT,
)  # fmt: skip
_LOGIN_REJECTS = {"A": "the user name or password is wrong", "S": "there is no such session"}


@dataclass
class Login:
    connection: Connection
    sequence: int  # The number asked for; on FIX, the Logon's own.
    session: str = ""
    heartbeat_s: int = 1
    accepted: bool = False
    logged_out: bool = False
    resend_from: int = 0  # The lowest number in a FIX Resend Request.


class Session:
    def __init__(self, examiner: Examiner, protocol: str, comp_id: str = "") -> None:
        self.comp_id = comp_id  # The exchange's, if this is FIX.
        self.on_request: Callable[[Connection, Message | Fields], None] = lambda *_: None
        self.on_report: Callable[[bytes], None] = lambda _: None
        self.login: Login | None = None  # The latest.
        self.delivered = 0  # The highest of the exchange's numbers that reached the client.
        self.sent = 0  # The highest that the exchange sent.
        self.client_sent = 0  # The highest of the client's own numbers, on FIX.
        self.heard_s = 0.0
        self.heartbeats = 0
        self.test_requests: list[str] = []  # The exchange's TestReqIDs.
        self.test_answer = ""
        self._examiner = examiner
        self._protocol = protocol
        self._latest_cause = ""
        self._reported: set[int] = set()

    def logged_in(self) -> Login | None:
        login = self.login
        live = login and login.accepted and not (login.connection.closed or login.logged_out)
        return login if live else None

    def from_client(self, connection: Connection, record: Record) -> None:
        if not self._examiner.admits_message():
            connection.close()
            return
        body = record.body
        if isinstance(body, Undecoded) and not self.comp_id:
            body = read_as(self._protocol, body)
        if not isinstance(body, Undecoded):
            self._examiner.record("client", connection.port, body)
        self.heard_s = monotonic()
        try:
            if isinstance(body, Fault):
                raise ProtocolError(body.cause)
            if isinstance(body, Fix) != bool(self.comp_id):
                raise ProtocolError(f"this port speaks {'FIX' if self.comp_id else 'SoupBinTCP'}")
            if isinstance(body, Fix):
                self._client_fix(connection, parse(body.data))
            elif isinstance(body, Decoded):
                self._client_soup(connection, body)
        except ProtocolError as error:
            self._examiner.fail(f"the client sent a malformed message: {error}")

    def _client_soup(self, connection: Connection, body: Decoded) -> None:
        match message := body.message:
            case soup.LoginRequest():
                sequence = soup.number(message.requested_sequence_number, "sequence number")
                self.login = Login(connection, sequence, soup.unpadded(message.requested_session))
            case soup.ClientHeartbeat():
                self.heartbeats += 1
            case soup.LogoutRequest() if login := self._login_on(connection):
                login.logged_out = True
            case _ if body.protocol == self._protocol:
                self.on_request(connection, message)

    def _client_fix(self, connection: Connection, message: Fields) -> None:
        number, login = message.number(tags.MSG_SEQ_NUM), self._login_on(connection)
        self.client_sent = max(self.client_sent, number)
        if message.type == tags.LOGON:
            self.login = Login(connection, number, heartbeat_s=message.number(tags.HEART_BT_INT))
        elif message.type == tags.HEARTBEAT and message.has(tags.TEST_REQ_ID):
            self.test_answer = message.get(tags.TEST_REQ_ID)
        elif message.type == tags.HEARTBEAT:
            self.heartbeats += 1
        elif message.type == tags.RESEND_REQUEST and login:
            first = message.number(tags.BEGIN_SEQ_NO)
            login.resend_from = min(first, login.resend_from or first)
        elif message.type == tags.LOGOUT and login:
            login.logged_out = True
        elif message.type == tags.REJECT:
            self._examiner.fail(f"the client rejected a message: {message.value(tags.TEXT)}")
        elif message.type not in _FIX_SESSION_TYPES:
            self.on_request(connection, message)

    def from_exchange(self, connection: Connection, record: Record) -> None:
        body, number, report = record.body, record.sequence, b""
        login = self._login_on(connection)
        match body:
            case Undecoded():
                report, body = body.data, read_as(self._protocol, body)
            case Decoded(message=soup.LoginAccepted() as accepted) if login:
                login.accepted = True
                self.delivered = soup.number(accepted.sequence_number, "sequence number") - 1
            case Decoded(message=soup.LoginRejected(reject_code=code)):
                self._examiner.fail(f"the login was rejected: {_LOGIN_REJECTS[code]}")
            case Fix():
                message = parse(body.data)
                number = message.number(tags.MSG_SEQ_NUM)
                report = b"" if message.type in _FIX_SESSION_TYPES else body.data
                self._exchange_fix(login, message)
        target = "(lost)" if connection.muted else "client"
        self._examiner.record(connection.port, target, body, record.sequence)
        if number is None:
            return
        self.sent = max(self.sent, number)
        if not connection.muted:
            self.delivered = max(self.delivered, number)
        if report and number not in self._reported:
            self._reported.add(number)
            self.on_report(report)

    def _exchange_fix(self, login: Login | None, message: Fields) -> None:
        if message.type == tags.LOGON and login:
            login.accepted = True
            if message.flag(tags.RESET_SEQ_NUM_FLAG):
                self._reported.clear()
                self.sent = self.delivered = 0
                self.client_sent = login.sequence
        elif message.type == tags.TEST_REQUEST:
            self.test_requests.append(message.get(tags.TEST_REQ_ID))
        elif message.type in (tags.REJECT, "j"):
            self._examiner.fail(f"the exchange refused a message: {message.value(tags.TEXT)}")
        elif message.type == tags.LOGOUT and not (login and login.logged_out):
            self._examiner.fail(f"the exchange logged the client out: {message.value(tags.TEXT)}")

    def ended(self, connection: Connection, by_exchange: bool) -> None:
        examiner, login = self._examiner, self._login_on(connection)
        examiner.transcript.append(f"the {'exchange' if by_exchange else 'client'} hung up")
        examiner.wake()
        if by_exchange and not (connection.muted or (login and login.logged_out)):
            examiner.fail(f"the exchange closed the connection: {self._latest_cause}")

    def on_note(self, name: str, subject: str, remark: Remark) -> None:
        """Takes the exchange's word on a connection, which explains a failure and decides none."""
        self._latest_cause = remark.cause
        if remark.outcome != CLOSED:  # The exchange takes a cut by the tap for the client's own.
            self._examiner.transcript.append(
                f"exchange: {subject} {remark.outcome}: {remark.cause}"
            )

    def _login_on(self, connection: Connection) -> Login | None:
        return self.login if self.login and self.login.connection is connection else None
