"""The live source of the core's inputs: clients' messages, and the clock."""

from collections.abc import Callable
from typing import final

from bellcross.protocol.errors import LoginError
from bellcross.protocol.soup_server import SESSION_NOT_AVAILABLE

from ..common.failure import InternalError
from ..core.core import Core
from ..core.inputs import ADVANCE, Disconnect, Input, Login, Receive
from ..gateway.fix.port import FixPort
from ..gateway.translator import Translator
from ..journal import format as form
from ..journal.passwords import without_passwords
from ..journal.writer import Writer
from .alarm import Alarm
from .clock import Clock
from .committer import Committer
from .pacer import Pacer


@final
class Driver:
    """The pacer stamps an input, the committer applies and sends it, and the alarm is set anew."""

    def __init__(
        self, core: Core, clock: Clock, day_over: Callable[[], None], journal: Writer | None = None
    ) -> None:
        self.core = core
        self.clock = clock
        self.journal = journal
        self.stopped = False
        self.on_failure: Callable[[], None] = lambda: None
        self.watchers: list[Callable[[], None]] = []  # Told of each batch, and of the stop.
        self._day_over = day_over
        self.committer = Committer(core, journal, self._stop_for_failure)
        self.pacer = Pacer(core, clock, self.committer)
        self.alarm = Alarm(clock, self.wake)

    @property
    def failed(self) -> str:
        """Why the market has stopped for an internal error or a failed write, if it has."""
        return self.committer.failed

    def submit(self, input: Input) -> None:
        """Applies an input now, as one batch. Raises ProtocolError if the core refuses it."""
        try:
            self.committer.step(self.pacer.stamp(), input)
        finally:
            self.flush()

    def login(self, protocol: str, name: str) -> Translator:
        """Returns the account. Raises LoginError."""
        self.submit(Login(protocol, name))
        if self.failed:
            raise LoginError(self.failed, SESSION_NOT_AVAILABLE)
        return self.core.accounts[protocol, name]

    def receive(self, account: Translator, packets: bytes) -> None:
        """Submits a client's messages, in the form in which a journal may store them."""
        journal = self.journal
        if journal is not None and isinstance(account, FixPort):
            packets = without_passwords(packets)
        if journal is None or not journal.suspects.accounts:
            self.submit(Receive(account, packets))
            return
        for suspect, run in journal.suspects.split(journal.outputs.name_of(account), packets):
            self.submit(Receive(account, run, suspect))

    def disconnect(self, account: Translator) -> None:
        if not self.stopped:
            self.submit(Disconnect(account))

    def move_to(self, time_ns: int) -> None:
        """Moves the clock forward, and sends all that happens on the way. Raises InternalError."""
        while not self.pacer.advance_slice(time_ns):
            self.flush()
        self.clock.move_to(max(time_ns, self.clock.now_ns()))
        self.wake()
        if self.failed:
            raise InternalError(self.failed)

    def wake(self) -> None:
        """Brings the market towards the clock, whose time or speed may have changed."""
        self.alarm.cancel()
        if not self.stopped:
            self.pacer.notice_speed()
        self.pacer.behind = False
        self.submit(ADVANCE)

    def flush(self) -> None:
        """Ends the batch, and then the day if it is over, or else waits for the next timer."""
        self.committer.commit()
        if len(self.watchers):
            self._tell_watchers()
        if self.stopped:
            return
        core = self.core
        if core.ended:
            self.stop()
            self._day_over()
        elif core.engine.next_due_ns < self.alarm.due_ns:
            self.alarm.set(core.engine.next_due_ns)

    def stop(self) -> None:
        self.stopped = True
        self.clock.stop()
        self.alarm.cancel()
        self._tell_watchers()

    def _tell_watchers(self) -> None:
        for watcher in self.watchers:
            watcher()

    def suspend(self) -> None:
        """Stops in the middle of a day that the journal will let a later run go on with."""
        if not self.stopped:
            self.committer.step(self.pacer.stamp(), ADVANCE)
            self.committer.note(form.STOP)
            self.flush()
        self.stop()

    def _stop_for_failure(self) -> None:
        self.stop()
        self.on_failure()
