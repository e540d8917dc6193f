"""Runs the core on the event loop: stamps each input, journals, flushes, and wakes for timers."""

import asyncio
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from fractions import Fraction

import structlog

from bellcross.protocol.errors import LoginError
from bellcross.protocol.soup_server import SESSION_NOT_AVAILABLE

from ..common.failure import InternalError, describe
from ..core.core import Core, is_refusal
from ..core.script import Outcome
from ..engine.timer_wheel import NEVER
from ..engine.times import SECOND, format_time
from ..gateway.fix.port import FixPort
from ..gateway.translator import Translator
from ..journal import format as form
from ..journal.outputs import Outputs, account_name
from ..journal.passwords import without_passwords
from ..journal.writer import Writer
from .clock import Clock

_LEAST_WAIT_S = 0.001  # The loop's timers have no finer grain, and would spin on less.
_MOST_WAIT_S = 1.0  # The time of day can jump, as when a laptop wakes.
_SLICE_NS = 5_000_000  # Of wall time, after which a long advance flushes and serves the clients.
# A script's jump is first given this much work, so that a short one is whole on any machine.
_WHOLE_STEPS = 10_000
_WHOLE_MESSAGES = 5_000
_MOST_LEAD_NS = 10 * SECOND  # How far a simulated clock may run ahead of the market.

log = structlog.get_logger()


class Driver:
    def __init__(
        self, core: Core, clock: Clock, day_over: Callable[[], None], journal: Writer | None = None
    ) -> None:
        self.core = core
        self.clock = clock
        self.journal = journal
        self.stopped = False
        self.failed = ""  # Why nothing more is sent: an internal error, or the journal's.
        self.on_failure: Callable[[], None] = lambda: None
        self._day_over = day_over
        self._alarm: asyncio.TimerHandle | None = None
        self._alarm_ns = NEVER
        self._wall_ns = journal.recovered_ns if journal else 0  # Of the batch in hand, if any.
        self._speed = _speed_of(clock)
        self._held = False  # Inputs take the engine's time, and not the clock's.
        self._behind = False  # Likewise, until the alarm has caught up with the clock.
        self._one_script = asyncio.Lock()

    def login(self, protocol: str, name: str) -> Translator:
        if not self.failed:
            source = account_name(protocol, name)
            try:
                account = self.core.login(self._input(form.LOGIN, source), protocol, name)
            except Exception as error:
                if is_refusal(error):
                    raise
                self._crash(error, form.LOGIN, source)
            finally:
                self.flush()
        if self.failed:
            raise LoginError(self.failed, SESSION_NOT_AVAILABLE)
        return account

    def receive(self, account: Translator, packets: bytes) -> None:
        journal = self.journal
        if journal is None:
            self._receive(account, packets, False)
            return
        if isinstance(account, FixPort):
            packets = without_passwords(packets)
        if not journal.suspects.accounts:
            self._receive(account, packets, False)
            return
        for suspect, run in journal.suspects.split(journal.outputs.name_of(account), packets):
            self._receive(account, run, suspect)

    def _receive(self, account: Translator, packets: bytes, suspect: bool) -> None:
        if self.failed:
            return
        kind = form.RECEIVE_SUSPECT if suspect else form.RECEIVE
        try:
            now_ns = self._input(kind, account, packets)
            if suspect:
                self.core.receive_suspect(now_ns, account, packets)
            else:
                self.core.receive(now_ns, account, packets)
        except Exception as error:
            if is_refusal(error):
                raise
            stored = without_passwords(packets) if isinstance(account, FixPort) else packets
            self._crash(error, kind, account, stored)
        finally:
            self.flush()

    def log_out(self, account: FixPort, cause: str) -> None:
        if not self.failed:
            try:
                now_ns = self._input(form.LOG_OUT, account, cause.encode())
                self.core.log_out(now_ns, account, cause)
            except Exception as error:
                self._crash(error, form.LOG_OUT, account)
            self.flush()

    def disconnect(self, account: Translator) -> None:
        if not self.stopped:
            try:
                self.core.disconnect(self._input(form.DISCONNECT, account), account)
            except Exception as error:
                self._crash(error, form.DISCONNECT, account)
            self.flush()

    def control(self, script: str) -> Outcome:
        """In one step, however far it moves the clock."""
        assert not self._one_script.locked(), "another script is paused"
        outcome = Outcome()
        for _ in self._play(script, outcome):
            pass
        return outcome

    async def play(self, script: str) -> Outcome:
        """One script at a time. Clients are served between the slices of a long jump."""
        outcome = Outcome()
        async with self._one_script:
            with closing(self._play(script, outcome)) as slices:
                for _ in slices:
                    await asyncio.sleep(0)
        return outcome

    def _play(self, script: str, outcome: Outcome) -> Generator[None, None, None]:
        whole, text = True, script.encode(errors="surrogatepass")
        try:
            if not self._cut_off():
                self.core.begin_script(self._input(form.SCRIPT, b"", text), script, outcome)
            while outcome.waits_until_ns and not self._cut_off():
                if self._advance_slice(outcome.waits_until_ns, whole):
                    self._note(form.GO_ON, outcome.waits_until_ns)
                    self.core.go_on(outcome.waits_until_ns)
                    continue
                whole = False
                with self.time_held():
                    self._pull_clock()
                    self.flush()
                    yield
        except Exception as error:
            self._crash(error, form.SCRIPT, b"", text)
        finally:
            self._pull_clock()
            self._disarm()
            self.flush()
        outcome.error = self._cut_off() or outcome.error

    def _cut_off(self) -> str:
        """A day that merely ended still answers expectations."""
        early = self.stopped and not self.core.ended
        return self.failed or ("the exchange was reset or stopped meanwhile" if early else "")

    def move_to(self, time_ns: int) -> None:
        """Moves the clock forward, and sends all that happens on the way. Raises InternalError."""
        try:
            while not (self.failed or self._advance_slice(time_ns)):
                self.flush()
        except Exception as error:
            self._crash(error, form.ADVANCE)
        self.clock.move_to(max(time_ns, self.clock.now_ns()))
        self.wake()
        if self.failed:
            raise InternalError(self.failed)

    def wake(self) -> None:
        self._disarm()
        if self.failed:
            return
        if (speed := _speed_of(self.clock)) != self._speed and not self.stopped:
            self._speed, now_ns = speed, self.core.engine.now_ns
            self._note(form.SPEED, now_ns, b"", str(speed).encode())
            if self._behind:  # A pause takes effect where the market is.
                self.clock.move_to(now_ns)
        self._behind = False
        self._advance()
        self.flush()

    def _advance(self) -> None:
        try:
            self.core.advance(self._input(form.ADVANCE))
        except Exception as error:
            self._crash(error, form.ADVANCE)

    def flush(self) -> None:
        core = self.core
        if self.failed:
            return
        wall_ns, self._wall_ns = self._wall_ns, 0
        try:
            if self.journal:
                try:
                    self.journal.commit(wall_ns or time.time_ns())
                except OSError as error:
                    self._fail(f"the journal cannot be written: {error.strerror}")
                    log.error(self.failed)
                    return
            core.flush()
        except Exception as error:
            self._crash(error, form.SENT)
        if self.stopped:
            return
        if core.ended:
            self.stop()
            self._day_over()
        elif core.engine.next_due_ns < self._alarm_ns:
            self._arm(core.engine.next_due_ns)

    def stop(self) -> None:
        self.stopped = True
        self.clock.stop()
        self._disarm()

    def suspend(self) -> None:
        """Stops in the middle of a day that the journal will let a later run go on with."""
        if not self.stopped:
            self._advance()
            self._note(form.STOP, self.core.engine.now_ns)
            self.flush()
        self.stop()

    @contextmanager
    def time_held(self) -> Iterator[None]:
        self._held = True
        try:
            yield
        finally:
            self._held = False

    def _crash(
        self, error: Exception, kind: bytes, source: Translator | bytes = b"", data: bytes = b""
    ) -> None:
        """Stops the market for an internal error. The first to hear of it names the input."""
        if self.failed:
            return
        cause, now_ns = describe(error), self.core.engine.now_ns
        name = source if isinstance(source, bytes) else Outputs(self.core).name_of(source)
        self._fail(cause)
        log.error(
            self.failed, step=form.STEPS[kind], time=format_time(now_ns),
            account=name.decode(errors="replace"), input=repr(data), exc_info=error,
        )  # fmt: skip
        if self.journal:
            self.journal.fail(time.time_ns(), cause, form.Part(kind, now_ns, name, data))

    def _fail(self, cause: str) -> None:
        """The core is now ahead of what was sent, so only a restart or a reset can go on."""
        self.failed = f"{cause}: order entry is stopped until a restart or a reset"
        self.stop()
        self.on_failure()

    def _input(self, kind: bytes, source: Translator | bytes = b"", data: bytes = b"") -> int:
        """Notes it for the journal, and gives its time."""
        self._read_wall()
        engine, now_ns = self.core.engine, self.clock.now_ns()
        if self._held or self._behind:
            now_ns = engine.now_ns
        elif now_ns >= engine.next_due_ns and not self._advance_slice(now_ns):
            now_ns, self._behind = engine.now_ns, True
            if not self.clock.is_wall:  # It slows to what the machine can do.
                self.clock.move_to(min(self.clock.now_ns(), now_ns + _MOST_LEAD_NS))
        if journal := self.journal:
            name = source if isinstance(source, bytes) else journal.outputs.name_of(source)
            journal.note(kind, now_ns, name, data)
        return now_ns

    def _note(self, kind: bytes, now_ns: int, name: bytes = b"", data: bytes = b"") -> None:
        if self.journal:
            self.journal.note(kind, now_ns, name, data)

    def _read_wall(self) -> None:
        """Once for each batch, since the journal keeps one wall time for it."""
        if not self._wall_ns:
            self._wall_ns = time.time_ns()
            self.core.tell_wall_time(self._wall_ns)

    def _advance_slice(self, to_ns: int, whole: bool = False) -> bool:
        """Fires what is due by `to_ns`, and says whether that all fitted in one slice."""
        self._read_wall()
        core, engine, steps = self.core, self.core.engine, 0
        ends_ns = time.monotonic_ns() + _SLICE_NS
        try:
            while engine.next_due_ns <= to_ns:
                if not whole and steps and time.monotonic_ns() > ends_ns:
                    return False
                if whole and (steps == _WHOLE_STEPS or _unsent(core) >= _WHOLE_MESSAGES):
                    return False
                core.advance(engine.next_due_ns)
                steps += 1
            return True
        except Exception as error:
            self._crash(error, form.ADVANCE)  # Not the fault of the input that was waiting.
            raise
        finally:
            self._note(form.ADVANCE, engine.now_ns)

    def _pull_clock(self) -> None:
        if self.core.engine.now_ns > self.clock.now_ns():
            self.clock.move_to(self.core.engine.now_ns)

    def _arm(self, due_ns: int) -> None:
        self._disarm()
        self._alarm_ns = due_ns
        wait_s = self.clock.seconds_until(due_ns)
        if wait_s is not None:
            wait_s = wait_s and min(max(wait_s, _LEAST_WAIT_S), _MOST_WAIT_S)
            self._alarm = asyncio.get_running_loop().call_later(wait_s, self.wake)

    def _disarm(self) -> None:
        if self._alarm is not None:
            self._alarm.cancel()
        self._alarm, self._alarm_ns = None, NEVER


def _unsent(core: Core) -> int:
    return sum(stream.written - stream.count for stream in core.store.changed)


def _speed_of(clock: Clock) -> Fraction:
    return Fraction(0) if clock.standing else clock.speed
