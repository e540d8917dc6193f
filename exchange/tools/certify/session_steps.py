"""The steps that every TCP client takes: login, heartbeats, and recovery from a lost connection."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Iterator
from time import monotonic

from .examiner import Examiner, Failed, Step
from .market import ACCOUNT, PASSWORD, Market
from .session import Login, Session
from .tap import Tap

_LATE_S = 1.5  # How long after its interval a heartbeat may come.
_MAX_INTERVAL_S = 60


class TcpCounterparty(ABC):
    """The exchange's side of a checklist for a client that holds a TCP session."""

    def __init__(self, examiner: Examiner, market: Market, service: str, comp_id: str = "") -> None:
        self.examiner = examiner
        self.market = market
        self.session = Session(examiner, service, comp_id)
        market.exchange.day.connections.on_note = self.session.on_note
        self.tap = Tap(market.exchange.addresses[service], self.session)

    async def open(self, host: str, ports: Iterator[int]) -> dict[str, str]:
        await self.tap.open_port("primary", host, next(ports))
        await self.tap.open_port("backup", host, next(ports))
        return self.tap.addresses

    async def close(self) -> None:
        await self.tap.close()

    async def logged_in(self) -> Login:
        return await self.examiner.until(self.session.logged_in, "a login")

    def is_present(self) -> bool:
        return bool(self.session.logged_in())

    def end_step(self) -> None:
        """Undoes what a failed step may have left in force."""
        if self.session.login and self.session.login.connection.muted:
            self.session.login.connection.close()

    @abstractmethod
    async def lose_messages(self) -> Callable[[], Awaitable[None]]:
        """Mutes the connection, and sends messages into it. Returns the check of their recovery."""


async def _login(it: TcpCounterparty) -> None:
    primary, backup = it.tap.addresses["primary"], it.tap.addresses["backup"]
    comp_id = it.session.comp_id
    it.examiner.ask(
        "connect",
        f"Log in at {primary} as {ACCOUNT}, with the password {PASSWORD}"
        + f" and TargetCompID {comp_id}" * bool(comp_id)
        + f". The backup port is {backup}.",
        address=primary, backup=backup, username=ACCOUNT, password=PASSWORD,
        **({"target_comp_id": comp_id} if comp_id else {}),
    )  # fmt: skip
    await it.logged_in()


async def _heartbeats(it: TcpCounterparty) -> None:
    examiner, session = it.examiner, it.session
    login = await it.logged_in()
    if not 0 < login.heartbeat_s <= _MAX_INTERVAL_S:
        raise Failed(f"HeartBtInt (108) is {login.heartbeat_s}, not from 1 to {_MAX_INTERVAL_S}")
    examiner.ask("idle", "Send nothing but heartbeats, and answer any Test Request.")
    examiner.allow(4 * login.heartbeat_s + 2 * _LATE_S)
    session.heartbeats = 0
    await (_fix_heartbeats if session.comp_id else _soup_heartbeats)(examiner, session, login)


async def _soup_heartbeats(examiner: Examiner, session: Session, login: Login) -> None:
    limit_s = login.heartbeat_s + _LATE_S
    while session.heartbeats < 2:
        if (left_s := session.heard_s + limit_s - monotonic()) <= 0:
            raise Failed(f"the client was silent for {limit_s:g} s: a heartbeat is due after 1 s")
        await examiner.until(lambda: examiner.has_time, "two heartbeats")
        await examiner.within(left_s, lambda: session.heartbeats >= 2)


async def _fix_heartbeats(examiner: Examiner, session: Session, login: Login) -> None:
    tests = session.test_requests = []
    login.connection.hold()  # The exchange then hears nothing, and sends a Test Request.
    try:
        await examiner.until(lambda: tests, "the exchange's Test Request")
    finally:
        login.connection.release()
    if not await examiner.within(_LATE_S, lambda: session.test_answer in tests):
        raise Failed(f"no Heartbeat with 112={tests[0]} answered the Test Request")
    await examiner.until(lambda: session.heartbeats or len(tests) > 2, "a Heartbeat")
    if not session.heartbeats:
        raise Failed("the client was silent for three intervals, but for answers to Test Requests")


async def _resume(it: TcpCounterparty) -> None:
    await _recover(it, "The connection will be cut.", lambda login: login.connection.close())


async def _silence(it: TcpCounterparty) -> None:
    await _recover(
        it,
        "The exchange will fall silent, and leave the connection open. Notice that by yourself.",
        lambda login: it.examiner.allow(3 * login.heartbeat_s * bool(it.session.comp_id)),
    )


async def _failover(it: TcpCounterparty) -> None:
    await _recover(
        it,
        "The port that you use will close for good. Turn to the other.",
        lambda login: it.tap.close_port(login.connection.port),
    )


async def _recover(it: TcpCounterparty, warning: str, strike: Callable[[Login], None]) -> None:
    examiner, session = it.examiner, it.session
    await it.logged_in()
    examiner.ask("recover", f"{warning} Log in again, and fetch what you missed.")
    check_recovery = await it.lose_messages()
    lost = session.login
    assert lost
    missed, client_sent, lost_s = session.delivered + 1, session.client_sent, monotonic()
    examiner.transcript.append(f"the connection is lost, with the messages from {missed} on")
    strike(lost)
    login = await examiner.until(
        lambda: session.login if session.login is not lost else None, "a new login"
    )
    examiner.notes.append(
        f"logged in again after {monotonic() - lost_s:.1f} s, on the {login.connection.port} port"
    )
    if session.comp_id:
        await _judge_fix_resume(it, login, missed, client_sent)
    else:
        _judge_soup_resume(examiner, login, missed)
    await check_recovery()


def _judge_soup_resume(examiner: Examiner, login: Login, missed: int) -> None:
    if not 0 < login.sequence <= missed:
        raise Failed(
            f"the login asked for sequence number {login.sequence}, which skips messages: the"
            f" first that the client lacks is {missed}"
        )
    if login.sequence < missed:  # Safe, if it drops the repeats. The follow-up shows that.
        examiner.notes.append(f"asked for {login.sequence}, though it had all before {missed}")
    if not login.session:
        examiner.notes.append("named no session, so it would not notice a new one")


async def _judge_fix_resume(it: TcpCounterparty, login: Login, missed: int, sent: int) -> None:
    if login.sequence <= sent:
        raise Failed(f"the Logon has MsgSeqNum {login.sequence}, but {sent} was already used")
    first = await it.examiner.until(lambda: login.resend_from, f"a Resend Request from {missed}")
    if first > missed:
        raise Failed(f"the Resend Request begins at {first}, but the client lacks {missed}")


OPENING_STEPS = [
    Step("login", "Log in", _login),
    Step("heartbeats", "Keep an idle session alive", _heartbeats),
]
RECOVERY_STEPS = [
    Step("resume", "Resume after a disconnect", _resume),
    Step("silence", "Leave a connection that has gone silent", _silence),
    Step("failover", "Fail over to the other port", _failover),
]
