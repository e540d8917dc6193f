"""The synthetic traders of every symbol. Once made, they schedule themselves."""

from typing import final

from ...engine.engine import Engine
from ...engine.listeners import Reports
from ...engine.options.options_market import OptionsMarket
from ...engine.order import Order
from ...engine.port import Port, PortKind
from ...engine.settings import Settings
from ...engine.terms import Liquidity
from ...engine.times import MARKET_OPEN_NS, MINUTE, SECOND
from .agents import SymbolAgents
from .option_maker import OptionMaker
from .profile import TraderProfile


def lead_in_ns(profiles: dict[str, TraderProfile], settings: Settings, start_ns: int) -> int:
    """Returns when the engine must begin, for traders to meet the cut-offs of a near cross."""
    if any(each.auction_shares for each in profiles.values()):
        for cross_ns, lead_ns in ((MARKET_OPEN_NS, 2 * MINUTE), (settings.close_ns, 10 * MINUTE)):
            if cross_ns - lead_ns <= start_ns < cross_ns:
                return cross_ns - lead_ns - SECOND
    return start_ns


@final
class Traders(Reports):
    """Every symbol's traders, by `profiles`. Make it once the engine has started."""

    def __init__(self, engine: Engine, profiles: dict[str, TraderProfile]) -> None:
        self.agents: dict[str, SymbolAgents] = {}
        self._engine = engine
        self._option_makers: dict[str, OptionMaker] = {}
        self._options_port = Port(PortKind.MANAGED, "SYNM", market_maker=True)
        if not profiles:
            return
        makers, others = Port(PortKind.FIXED, "SYNM"), Port(PortKind.MANAGED, "SYNT")
        engine.open_port(makers, self)
        engine.open_port(others, Reports())
        for symbol, each in profiles.items():
            self.agents[symbol] = SymbolAgents(engine, engine.stocks[symbol], each, makers, others)

    def make_options(self, options: OptionsMarket) -> None:
        """Gives a maker to each series whose underlying has traders."""
        for series in options.series.values():
            if (agents := self.agents.get(series.listing.underlying)) is not None:
                if self._options_port.number < 0:
                    self._engine.open_port(self._options_port, self)
                port = self._options_port
                maker = OptionMaker(options, series, port, agents.profile, agents.fair, agents.soon)
                self._option_makers[series.listing.symbol] = maker
                agents.followers.append(maker.follow)

    def executed(
        self, now_ns: int, order: Order, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        if order.port is self._options_port:
            self._option_makers[order.symbol].filled(order)
        else:
            self.agents[order.symbol].maker_filled(order, shares)
