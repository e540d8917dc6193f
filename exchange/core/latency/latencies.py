"""All the latency of one day: each account's two directions, and each feed's."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import final

from bellcross.protocol.errors import ProtocolError

from ...common.stream import Store, Stream
from ...config.model import Config
from ...engine.engine import Engine
from ...gateway.fix.port import FixPort
from ...gateway.remark import AFTER_CLOSE, IN_FLIGHT, REJECTED, Remark
from ...gateway.translator import Translator
from .arrivals import Arrivals
from .delay import Delay
from .inbound import Departure, Inbound
from .outbound import Outbound
from .timings import Timings


def has_latency(config: Config) -> bool:
    accounts = [one for one in [*config.accounts.values(), config.any_login] if one is not None]
    delays = [one.order_latency_ns + one.report_latency_ns for one in accounts]
    return bool(config.feed_latency_ns) or any(delays)


@final
class Latencies:
    """Only an exchange that has some latency has one."""

    def __init__(self, engine: Engine, config: Config) -> None:
        self.timings = Timings(config)
        self.arrivals = Arrivals(engine)
        self.store = Store()  # Of FIX reports, which their sessions number only as they arrive.
        self.departures: list[Departure] = []  # Since the last flush.
        self.inbound: dict[Translator, Inbound] = {}
        # Hears, in a flush, that an account's connections must close, and why.
        self.on_refusal: Callable[[Translator, str], None] = lambda account, cause: None
        self._market = engine.market
        self._outbound: dict[Stream, Outbound] = {}
        self._arrived: dict[Stream, int] = {}  # Since the last flush.
        self._refusals: list[tuple[Translator, str]] = []

    def add_feeds(self, feeds: Mapping[str, Stream]) -> None:
        if self.timings.feeds.latency_ns:
            for name, stream in feeds.items():
                delay = Delay(self._market, name, self.timings.feeds)
                self._add_outbound(stream, delay, partial(self._arrive, stream))

    def add_account(self, protocol: str, account: Translator) -> None:
        name = account.account.name
        delays = {
            way: Delay(self._market, f"{protocol}/{name}/{way}", timing)
            for way, timing in self.timings.of_account(name).items()
        }
        if "report" in delays:
            delay = delays["report"]
            if isinstance(account, FixPort):
                self._add_outbound(account.reports, delay, account.pass_on)
            else:
                self._add_outbound(account.stream, delay, partial(self._arrive, account.stream))
        if "order" in delays:
            delay = delays["order"]
            refuse = partial(self._refuse, account)
            inbound = Inbound(account, delay, self.arrivals, self.departures, refuse)
            self.inbound[account] = inbound
            if isinstance(account, FixPort):
                account.send_on = inbound.send

    def receive(self, account: Translator, packets: bytes, suspect: bool) -> None:
        """Takes what a client sent. Raises ProtocolError."""
        inbound = self.inbound.get(account)
        if inbound is not None:
            inbound.suspect = suspect
        has_none = inbound is None and account.stream not in self._outbound
        if has_none or isinstance(account, FixPort):  # A FIX session sends its requests on itself.
            account.receive(packets)
            return
        at = 0
        while at < len(packets):
            start, at = at, at + 2 + int.from_bytes(packets[at : at + 2])
            try:
                self._take(account, inbound, packets[start:at])
            except ProtocolError:
                account.account.unanswered.add(len(packets) - at)
                account.log_unread(packets[at:], AFTER_CLOSE)
                raise

    def _take(self, account: Translator, inbound: Inbound | None, packet: bytes) -> None:
        outbound = self._outbound.get(account.stream)
        is_idle = (inbound is None or not inbound.in_flight) and (
            outbound is None or outbound.is_idle
        )
        if is_idle and account.completes_login(packet):  # Or a standing clock would admit nobody.
            account.receive(packet)
            if outbound is not None:
                outbound.deliver_all()
        elif inbound is None:
            account.receive(packet)
        else:
            try:
                inbound.send(packet)
            except ProtocolError as error:
                account.account.unanswered.add(len(packet))
                account.log_unread(packet, Remark(REJECTED, str(error)))
                raise
            account.log_unread(packet, IN_FLIGHT)

    def disconnect(self, account: Translator) -> None:
        if (inbound := self.inbound.get(account)) is None:
            account.disconnected()
        else:
            inbound.disconnect()

    def deliver_all(self) -> None:
        """Lets all that the market has written arrive now."""
        for outbound in self._outbound.values():
            outbound.deliver_all()

    def in_flight_since(self, stream: Stream) -> int | None:
        """When the oldest message that the stream still holds was written."""
        return self._outbound[stream].oldest_ns if stream in self._outbound else None

    @property
    def has_arrived(self) -> bool:
        """Whether the next flush will send what was held."""
        return bool(self._arrived)

    def flush(self) -> None:
        """Sends what has arrived. The streams must have been flushed."""
        self.store.flush()
        self.departures.clear()
        arrived, self._arrived = self._arrived, {}
        for stream, count in arrived.items():
            stream.release(count)
        refusals, self._refusals = self._refusals, []
        for account, cause in refusals:
            self.on_refusal(account, cause)

    def _add_outbound(self, stream: Stream, delay: Delay, arrive: Callable[[int], None]) -> None:
        self._outbound[stream] = Outbound(stream, delay, self._market.wheel, arrive)

    def _arrive(self, stream: Stream, count: int) -> None:
        self._arrived[stream] = count

    def _refuse(self, account: Translator, connection: int, cause: str) -> None:
        """Closes a connection behind the answers to its earlier requests."""
        close = partial(self._close, account, connection, cause)
        if (outbound := self._outbound.get(account.stream)) is None:
            close()
        else:
            self._market.wheel.set(outbound.delay.arrival_ns(), close)

    def _close(self, account: Translator, connection: int, cause: str) -> None:
        if self.inbound[account].connection == connection:
            self._refusals.append((account, cause))
