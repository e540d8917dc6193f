"""The parts of one day's exchange, wired together: engine, accounts, feeds and audit."""

from msgspec.structs import asdict

from bellcross.protocol.errors import LoginError
from bellcross.protocol.soup_server import NOT_AUTHORIZED

from ..audit.drop_copy import DropCopy
from ..audit.event_log import OrderEventLog
from ..audit.history import History
from ..audit.positions import FeeSchedule
from ..audit.timeline import Announcer, OrderCache
from ..common.stream import Store, Stream
from ..config.model import Config
from ..engine.engine import Engine
from ..engine.events import SystemEvent
from ..engine.options.options_market import OptionsMarket
from ..feeds.market_data import MarketData
from ..feeds.options_data import OptionsData
from ..flow.replay.replay import Replay
from ..flow.synthetic.traders import Traders, lead_in_ns
from ..gateway.limits import AccountLimits
from ..gateway.message_log import MessageLog
from ..gateway.options_ports import OptionsPorts
from ..gateway.registry import EQUITY_PROTOCOLS
from ..gateway.translator import Translator
from ..gateway.wall_time import WallTime
from .fault_plan import Plan
from .latency.latencies import Latencies, has_latency
from .script_recorder import ScriptRecorder


class ExchangeState:
    """What a step changes, and what queries read. It is empty until `set_up.open_market`."""

    def __init__(self, config: Config, now_ns: int) -> None:
        self.config = config
        self.store = Store()
        self.market_data = MarketData(self.store, bool(config.network.imbalance_feed))
        self.feeds: dict[str, Stream] = self.market_data.streams
        self.accounts: dict[tuple[str, str], Translator] = {}
        self.wall = WallTime()
        limits = config.limits
        self.limits = AccountLimits(limits.open_orders, limits.total_open_orders, limits.messages)
        self.max_accounts: int = limits.accounts
        self.event_log = OrderEventLog()
        self.message_log = MessageLog(self.event_log.stream)
        self.drop = DropCopy(self.event_log, EQUITY_PROTOCOLS)  # It has no room for a series.
        self.history = History(self.event_log)
        self.order_cache = OrderCache(self.history)
        self.announcer = self.market_data.observer = Announcer(self.event_log)
        begin_ns = lead_in_ns(config.traders, config.settings, now_ns)
        self.engine = Engine(self.market_data, config.settings, begin_ns)
        self.feeds["itto"] = Stream(self.store)
        self.options_data = OptionsData(self.feeds["itto"], self.feeds["quotes"])
        self.options = OptionsMarket(self.engine.market, self.options_data)
        self.options_ports = OptionsPorts(self.options, self.options_data)
        rates = {name: int(rate) for name, rate in asdict(config.fees).items()}
        self.fees = FeeSchedule(rates, self.options)
        self.faults = Plan(self.engine, self.accounts)
        self.latencies = Latencies(self.engine, config) if has_latency(config) else None
        self.replay: Replay | None = None
        self.traders = Traders(self.engine, {})
        self.script_recorder: ScriptRecorder | None = None  # Made by the first script.

    @property
    def ended(self) -> bool:
        """Whether the feed has sent its last message of the day."""
        return self.market_data.phase is SystemEvent.END_OF_MESSAGES

    def open_orders(self) -> int:
        """Counts the open orders of accounts and of the replay. Scripts and traders have few."""
        replayed = 0 if self.replay is None else self.replay.open_orders
        return replayed + sum(account.open_count for account in self.accounts.values())

    def check_room_for(self, name: str) -> None:
        """Raises LoginError if no more accounts of this name may be opened."""
        limit = self.max_accounts
        if len(self.accounts) >= limit and name not in self.config.accounts:
            raise LoginError(f"the limit of {limit} accounts is reached", NOT_AUTHORIZED)

    def close(self) -> None:
        if self.replay is not None:
            self.replay.close()
        if self.latencies is not None:
            self.latencies.store.close()
        self.store.close()
        self.event_log.store.close()
        self.message_log.store.close()
        self.drop.store.close()
