"""The whole market as a function of its inputs, with no socket and no wall clock.

Every input enters by one of a few methods, with its time. Nothing leaves before `flush`.
Each ends by firing what it has made due at once. After any exception but a refusal the state is
unknown, and the core must not be flushed again.
"""

from collections.abc import Iterator
from dataclasses import replace

from msgspec.structs import asdict

from bellcross.protocol.errors import LoginError, ProtocolError
from bellcross.protocol.soup_server import NOT_AUTHORIZED, SESSION_NOT_AVAILABLE

from ..audit.drop_copy import DropCopy
from ..audit.event_log import OrderEventLog
from ..audit.history import History
from ..audit.positions import FeeSchedule
from ..audit.recorder import Recorder
from ..audit.timeline import Announcer, OrderCache
from ..common.errors import InputError
from ..common.failure import came_through_engine
from ..common.stream import Store, Stream
from ..config import fault
from ..config.model import Config
from ..config.port_settings import make_port
from ..engine.engine import Engine
from ..engine.events import SystemEvent
from ..engine.options.options_market import OptionsMarket
from ..feeds.market_data import MarketData
from ..feeds.options_data import OptionsData
from ..flow.replay.replay import Replay
from ..flow.synthetic.traders import Traders, lead_in_ns
from ..gateway.account import Account
from ..gateway.fix.port import FixPort
from ..gateway.fix.wall_time import WallTime
from ..gateway.limits import AccountLimits
from ..gateway.options_ports import OptionsPorts
from ..gateway.registry import EQUITY_PROTOCOLS, PROTOCOLS, open_translator
from ..gateway.translator import Translator
from .fault_plan import Plan
from .script import Outcome, ScriptRunner


def is_refusal(error: Exception) -> bool:
    """Whether `login` or `receive` raised it on purpose. A report that does not fit is not."""
    return isinstance(error, ProtocolError) and not came_through_engine(error)


class Core:
    def __init__(self, config: Config, now_ns: int) -> None:
        self.config = config
        self.store = Store()
        self.market_data = MarketData(self.store, bool(config.network.imbalance_feed))
        self.feeds: dict[str, Stream] = self.market_data.streams
        self.accounts: dict[tuple[str, str], Translator] = {}
        self._wall = WallTime()
        limits = config.limits
        self._limits = AccountLimits(limits.open_orders, limits.total_open_orders, limits.messages)
        self.event_log = OrderEventLog()
        self.drop = DropCopy(self.event_log, EQUITY_PROTOCOLS)  # It has no room for a series.
        self.history = History(self.event_log)
        self.order_cache = OrderCache(self.history)
        self.announcer = self.market_data.observer = Announcer(self.event_log)
        self.script_runner: ScriptRunner | None = None  # Made by the first script.
        self._script: Iterator[None] = iter(())
        begin_ns = lead_in_ns(config.traders, config.settings, now_ns)
        self.engine = Engine(self.market_data, config.settings, begin_ns)
        self.feeds["itto"] = Stream(self.store)
        options_data = OptionsData(self.feeds["itto"], self.feeds["quotes"])
        self.options = OptionsMarket(self.engine.market, options_data)
        self._options_ports = OptionsPorts(self.options, options_data)
        rates = {name: int(rate) for name, rate in asdict(config.fees).items()}
        self.fees = FeeSchedule(rates, self.options)
        for listing in config.listings:
            self.engine.list_stock(replace(listing))
        try:
            for away in config.venues:
                self.engine.add_venue(away)
        except ValueError as error:
            raise InputError(f"{config.source}: venues: {error}") from None
        try:
            for strategy in config.strategies:
                self.engine.add_strategy(strategy)
            for route, venues in config.routing_tables.items():
                self.engine.set_routing_table(route, venues)
        except ValueError as error:
            raise InputError(f"{config.source}: routes: {error}") from None
        self.engine.start()
        for (symbol, venue), quote in config.quotes.items():
            try:
                self.engine.quote(symbol, venue, *quote)
            except ValueError as error:
                where = f"{config.source}: symbols.{symbol}.quotes.{venue}"
                raise InputError(f"{where}: {error}") from None
        self._start_options()
        self.replay: Replay | None = None
        self.traders = Traders(self.engine, {})
        self.start_flow(resumes=False)
        self.engine.advance(now_ns)
        self.announcer.started = True
        options_data.observers.append(self.announcer.options)
        self.faults = Plan(self.engine, self.accounts)
        for statement in config.faults:
            self.faults.set(fault.parse(statement))

    @property
    def ended(self) -> bool:
        """The feed has sent its last message of the day."""
        return self.market_data.phase is SystemEvent.END_OF_MESSAGES

    def open_orders(self) -> int:
        """Those of accounts and of a replay. Scripts and synthetic traders have few."""
        replayed = 0 if self.replay is None else self.replay.open_orders
        return replayed + sum(len(account.live) for account in self.accounts.values())

    def start_flow(self, resumes: bool) -> None:
        """Starts the recording and the traders. If it `resumes`, this instant has been played."""
        if self.config.replay is not None:
            self.replay = Replay(self.engine, self.config.replay, resumes)
        self.traders = Traders(self.engine, self.config.traders)
        self.traders.make_options(self.options)

    def open_script_runner(self) -> ScriptRunner:
        self.script_runner = script_runner = self.script_runner or ScriptRunner(self)
        return script_runner

    def tell_wall_time(self, epoch_ns: int) -> None:
        """FIX stamps what it sends with the latest, whichever input is the cause."""
        self._wall.set(epoch_ns)

    def advance(self, now_ns: int) -> None:
        self.engine.advance(now_ns)

    def login(self, now_ns: int, protocol: str, name: str) -> Translator:
        """The account, opened at its first login on each protocol. Raises LoginError."""
        self.engine.advance(now_ns)
        if self.ended:
            raise LoginError("the session has ended", SESSION_NOT_AVAILABLE)
        if (protocol, name) not in self.accounts:
            self.check_room_for(name)
            self.open_account(protocol, name)
            self.engine.advance(now_ns)
        return self.accounts[protocol, name]

    def check_room_for(self, name: str) -> None:
        """Raises LoginError if no more accounts of this name may be opened."""
        limit = self.config.limits.accounts
        if len(self.accounts) >= limit and name not in self.config.accounts:
            raise LoginError(f"the limit of {limit} accounts is reached", NOT_AUTHORIZED)

    def receive(self, now_ns: int, account: Translator, packets: bytes) -> None:
        """Whole Unsequenced Data packets. Raises ProtocolError at the first broken one.

        For FIX they are whole messages, or none when the session's timers are due.
        """
        self.engine.advance(now_ns)
        if not self.ended:
            account.receive(packets)
            self.engine.advance(now_ns)

    def receive_suspect(self, now_ns: int, account: Translator, packets: bytes) -> None:
        """As `receive`, but each new order is rejected: these once caused an internal error."""
        terms = account.account
        limit, terms.max_open_orders = terms.max_open_orders, 0
        try:
            self.receive(now_ns, account, packets)
        finally:
            terms.max_open_orders = limit

    def log_out(self, now_ns: int, account: FixPort, cause: str) -> None:
        """Ends a FIX connection from our side. The Logout takes a number, even after the day."""
        self.engine.advance(now_ns)
        account.log_out(cause)
        self.engine.advance(now_ns)

    def disconnect(self, now_ns: int, account: Translator) -> None:
        """The account's last connection has closed."""
        self.engine.advance(now_ns)
        account.disconnected()
        self.engine.advance(now_ns)

    def control(self, now_ns: int, script: str) -> Outcome:
        """Every control action that changes the market. It may leave the engine's clock later."""
        self.begin_script(now_ns, script, outcome := Outcome())
        while outcome.waits_until_ns:
            self.go_on(outcome.waits_until_ns)
        return outcome

    def begin_script(self, now_ns: int, script: str, outcome: Outcome) -> None:
        """`control` in steps: `go_on` at each `outcome.waits_until_ns`, until there is none."""
        self.engine.advance(now_ns)
        self._script = self.open_script_runner().play(script, outcome)
        self.go_on(now_ns)

    def go_on(self, now_ns: int) -> None:
        self.engine.advance(now_ns)
        next(self._script, None)
        self.engine.advance(now_ns)

    def flush(self) -> None:
        self.store.flush()
        self.drop.flush()

    def close(self) -> None:
        if self.replay is not None:
            self.replay.close()
        self.store.close()
        self.event_log.store.close()
        self.drop.store.close()

    def _start_options(self) -> None:
        config = self.config
        for listing in config.options.series:
            self.options.list_series(replace(listing))
        self.options.start()
        for (symbol, venue), quote in config.options.quotes.items():
            try:
                self.options.quote(symbol, venue, *quote)
            except ValueError as error:
                where = f"{config.source}: series.{symbol}.quotes.{venue}"
                raise InputError(f"{where}: {error}") from None

    def open_account(self, protocol: str, name: str) -> None:
        terms = self.config.accounts.get(name) or self.config.any_login
        if terms is None:
            raise LoginError("there is no such account", NOT_AUTHORIZED)
        port = make_port(PROTOCOLS[protocol].port_kind, terms.firm_of(name), terms.port)
        account = Account(name, port, terms.firms, terms.cancel_on_disconnect, self._limits)
        stream, holder = Stream(self.store), self.event_log.add_holder(name, protocol)
        translator = open_translator(
            protocol, account, stream, self.engine, self._options_ports, self._wall
        )
        self.engine.open_port(port, Recorder(translator, stream, holder, self.event_log, self.fees))
        translator.day_started(self.engine.now_ns)
        if self.market_data.phase >= SystemEvent.END_OF_SYSTEM_HOURS:
            translator.day_ended(self.engine.now_ns)
        self.accounts[protocol, name] = translator
