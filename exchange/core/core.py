"""The sequencer: the market as a function of its inputs, with no socket and no wall clock."""

from collections.abc import Iterator
from typing import final

from bellcross.protocol.errors import ProtocolError

from ..common.failure import InternalError, came_through_engine, describe
from ..config.model import Config
from ..gateway.remark import DAY_ENDED
from . import set_up
from .inputs import Advance, Disconnect, Input, Login, LogOut, Receive, Script, SetLimits
from .script import ScriptRunner
from .state import ExchangeState


@final
class Core(ExchangeState):
    """`step` changes the market, and `flush` sends what came of it."""

    def __init__(self, config: Config, now_ns: int) -> None:
        super().__init__(config, now_ns)
        self.failed = ""  # The internal error after which the state is unknown.
        self.script = Script("")  # The latest.
        self.script_runner: ScriptRunner | None = None  # Made by the first script.
        self._rest_of_script: Iterator[None] = iter(())
        self._in_step = False
        set_up.open_market(self, now_ns)

    def step(self, now_ns: int, input: Input, wall_ns: int = 0) -> None:
        """Fires the timers due by `now_ns`, applies the input, and fires what it made due at once.

        FIX stamps what it sends with the latest `wall_ns` that was given.
        A refused login, or a client's first broken packet, raises ProtocolError.
        Any other exception leaves the core `failed`: it takes and sends nothing more.
        """
        if self._in_step and not self.failed:
            self.failed = "internal error: a step began before the last had ended"
        if self.failed:
            raise InternalError(self.failed)
        self._in_step = True
        try:
            if wall_ns:
                self.wall.set(wall_ns)
            latencies = self.latencies
            if latencies is not None:
                latencies.arrivals.advance(now_ns)
            self.engine.advance(now_ns)
            if not isinstance(input, Advance):
                self._apply(input)
                self.engine.advance(now_ns)
            if latencies is not None and self.ended:  # The clock stops here.
                latencies.deliver_all()
        except Exception as error:
            if not _is_refusal(input, error):
                self.failed = describe(error)
            self._in_step = False
            raise
        self._in_step = False

    def flush(self) -> None:
        """Sends what the finished steps have written."""
        if self.failed or self._in_step:
            return
        try:
            self.message_log.note_sent(self.engine.now_ns, self.store.changed)
            self.store.flush()
            if self.latencies is not None:
                self.latencies.flush()
            self.drop.flush()
        except Exception as error:
            self.failed = describe(error)
            raise

    def _apply(self, input: Input) -> None:
        if isinstance(input, Receive):
            if self.ended:
                input.account.log_unread(input.packets, DAY_ENDED)
            elif input.suspect:
                self._receive_suspect(input)
            else:
                self._receive(input)
        elif isinstance(input, Login):
            set_up.log_in(self, input.protocol, input.name)
        elif isinstance(input, LogOut):
            input.account.log_out(input.cause)
        elif isinstance(input, Disconnect):
            input.account.connection_closed()
            if self.latencies is None:
                input.account.disconnected()
            else:
                self.latencies.disconnect(input.account)
        elif isinstance(input, SetLimits):
            set_up.set_limits(self, input.limits)
        else:
            if isinstance(input, Script):
                self.script_runner = runner = self.script_runner or ScriptRunner(self)
                self.script, self._rest_of_script = input, runner.play(input.text, input.outcome)
            next(self._rest_of_script, None)

    def _receive(self, input: Receive) -> None:
        if self.latencies is None:
            input.account.receive(input.packets)
        else:
            self.latencies.receive(input.account, input.packets, input.suspect)

    def _receive_suspect(self, input: Receive) -> None:
        """Takes the packets with no room for an open order, so that each new one is rejected."""
        terms = input.account.account
        terms.max_open_orders = 0
        try:
            self._receive(input)
        finally:
            terms.apply_limits()


def _is_refusal(input: Input, error: Exception) -> bool:
    """Whether the client is at fault. It is not, for a report that does not fit its message."""
    from_client = isinstance(input, Login | Receive)
    return from_client and isinstance(error, ProtocolError) and not came_through_engine(error)
