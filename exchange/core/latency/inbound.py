"""Carries one account's requests, and its disconnects, to the market."""

from collections.abc import Callable
from functools import partial
from typing import Final, NamedTuple, final

from bellcross.protocol.errors import ProtocolError

from ...common.failure import came_through_engine
from ...engine.events import SystemEvent
from ...gateway.limits import BYTES_PER_COUNT
from ...gateway.remark import AFTER_CLOSE, DAY_ENDED
from ...gateway.translator import Translator
from .arrivals import Arrivals
from .delay import Delay

MAX_IN_FLIGHT: Final = 100_000  # Of one account on one protocol.
MAX_TOTAL_IN_FLIGHT: Final = 1_000_000


class Departure(NamedTuple):
    account: Translator
    due_ns: int
    message: bytes


@final
class Inbound:
    def __init__(
        self,
        account: Translator,
        delay: Delay,
        arrivals: Arrivals,
        departures: list[Departure],
        refuse: Callable[[int, str], None],
    ) -> None:
        """`refuse` is told which connection must close, and why."""
        self.in_flight = 0  # Messages. A long one counts several times.
        self.connection = 0  # How many times the account has disconnected.
        self.suspect = False  # Whether the input in hand is.
        self._account = account
        self._delay = delay
        self._arrivals = arrivals
        self._departures = departures
        self._refuse = refuse
        self._refused = -1  # The latest connection to send a broken message.
        self._ends_in_disconnect = False  # What is in flight does.

    def send(self, message: bytes) -> None:
        """Puts one request on its way. Raises ProtocolError if too many are."""
        arrivals, weight = self._arrivals, _weight(message)
        if self.in_flight + weight > MAX_IN_FLIGHT:
            raise ProtocolError(f"the account has its limit of {MAX_IN_FLIGHT} messages in flight")
        if arrivals.in_flight + weight > MAX_TOTAL_IN_FLIGHT:
            raise ProtocolError(f"the limit of {MAX_TOTAL_IN_FLIGHT} messages in flight is reached")
        self.in_flight += weight
        arrivals.in_flight += weight
        self._ends_in_disconnect = False
        due_ns = self._delay.arrival_ns()
        arrivals.add(due_ns, partial(self._arrive, message, self.connection, self.suspect))
        self._departures.append(Departure(self._account, due_ns, message))

    def disconnect(self) -> None:
        """The market learns of it behind the requests. A second in a row would cancel nothing."""
        self.connection += 1
        if self._ends_in_disconnect:
            self._account.account.unanswered.add(1)
        else:
            self._ends_in_disconnect = True
            self._arrivals.add(self._delay.arrival_ns(), self._disconnected)

    def _disconnected(self) -> None:
        self._ends_in_disconnect = False
        self._account.disconnected()

    def _arrive(self, message: bytes, connection: int, suspect: bool) -> None:
        self.in_flight -= _weight(message)
        self._arrivals.in_flight -= _weight(message)
        if connection == self._refused:  # With no latency, it would not have been read.
            self._account.account.unanswered.add(len(message))
            self._account.log_unread(message, AFTER_CLOSE)
        elif self._account.engine.market.phase is SystemEvent.END_OF_MESSAGES:
            self._account.log_unread(message, DAY_ENDED)
        else:
            self.apply(message, connection, suspect)

    def apply(self, message: bytes, connection: int, suspect: bool) -> None:
        """Gives a request to the market. A broken one closes its connection."""
        terms = self._account.account
        if suspect:
            terms.max_open_orders = 0
        try:
            if cause := self._account.arrive(message):
                self._refuse(self.connection, cause)
        except ProtocolError as error:
            if came_through_engine(error):
                raise
            self._refused = connection
            self._refuse(connection, str(error))
        finally:
            if suspect:
                terms.apply_limits()


def _weight(message: bytes) -> int:
    return (len(message) + BYTES_PER_COUNT - 1) // BYTES_PER_COUNT
