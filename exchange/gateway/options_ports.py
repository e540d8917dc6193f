"""What the options ports share: the market, its series by their terms, and the kill switch."""

from typing import Final, final

from bellcross.protocol.osi import Contract

from ..engine.cause import Cause, Reason
from ..engine.options.feed import OptionsFeed
from ..engine.options.instructions import Capacity, Instructions
from ..engine.options.listing import SeriesListing
from ..engine.options.options_market import OptionsMarket
from ..engine.order import Order
from ..engine.terms import Marking
from ..feeds.itto import contract_of
from ..feeds.options_data import OptionsData
from .order_index import OrderIndex, Traits
from .refusal import Refusal
from .reject_codes import REJECT
from .terms import MarkedSide, Ticket, side_of
from .translator import Translator

KILL_SWITCH: Final = Reason("kill-switch", Cause.SYSTEM, "VI.6", "its firm used the kill switch")
# The letters of both protocols. Only this exchange's own market makers have their priority.
CAPACITIES: Final = {
    "C": Capacity.CUSTOMER,
    "P": Capacity.PROFESSIONAL,
    "B": Capacity.BROKER_DEALER,
    "O": Capacity.BROKER_DEALER,
    "F": Capacity.FIRM,
    "J": Capacity.FIRM,
    "M": Capacity.MARKET_MAKER,
}

_MAX_PRODUCT: Final = 0xFFFF


@final
class OptionsPorts(OptionsFeed):
    """All options ports. It hears of each series, so make it before any is listed."""

    def __init__(self, market: OptionsMarket, data: OptionsData) -> None:
        self.market = market
        self.data = data
        self.contracts: dict[Contract, SeriesListing] = {}
        self.products: dict[str, int] = {}  # Each underlying's number. Past the last, it is 0.
        self.underlyings: dict[int, str] = {}  # By number.
        self.ports: list[Translator] = []
        self.killed: set[str] = set()  # Firms.
        self.cross_fills = 0
        self._index = OrderIndex()  # A port joins it when a mass cancel first concerns its orders.
        self._unindexed: dict[str, dict[Translator, None]] = {}  # By each firm that they named.
        data.observers.append(self)

    def add_port(self, port: Translator) -> None:
        port.port_number = len(self.ports)
        self.ports.append(port)

    def listed(self, now_ns: int, listing: SeriesListing) -> None:
        self.contracts.setdefault(contract_of(listing), listing)
        number = len(self.products) + 1
        self.products.setdefault(listing.underlying, number if number <= _MAX_PRODUCT else 0)
        self.underlyings[self.products[listing.underlying]] = listing.underlying

    def enter(
        self,
        port: Translator,
        ticket: Ticket,
        side: MarkedSide | None,
        limit: int,
        how: Instructions,
    ) -> None:
        """Raises Refusal."""
        if side is None or side.marking is not Marking.LONG:
            raise Refusal(Cause.BAD_SIDE)
        if ticket.firm.name in self.killed:
            raise Refusal(Cause.KILL_SWITCH_ON)
        port.check_open_orders()
        if port.index is None:
            self._unindexed.setdefault(ticket.firm.name, {})[port] = None
        order, faults = port.new_order(ticket, side, limit), port.faults
        if faults is None or (reason := faults.strike(REJECT)) is None:
            self.market.enter(order, how)
        elif not self.market.reject(order, how, reason):
            faults.take_back()

    def replace(
        self, port: Translator, previous: Order, ticket: Ticket, limit: int, how: Instructions
    ) -> None:
        """Raises Refusal."""
        order = port.replacement(previous, ticket, side_of(previous), limit)
        if not port.fault_rejects_replace(previous, order):
            self.market.replace(previous, order, how)

    def purge(self, firm: str, underlying: str, reason: Reason) -> None:
        """Cancels the firm's orders on every port. With no underlying, it is all of them."""
        for port in self._unindexed.pop(firm, {}):
            port.join_index(self._index)
        for order in self._index.find((None, firm, underlying or None, None)):
            self.market.cancel(order, 0, reason)

    def orders_of(
        self, port: Translator, firm: str, underlying: str, option_id: int
    ) -> list[Order]:
        """Returns a port's orders for a firm, oldest first. An empty underlying or ID is any."""
        port.join_index(self._index)
        return self._index.find((port.port_number, firm, underlying or None, option_id or None))

    def traits(self, port: Translator, order: Order) -> Traits:
        listing = self.market.series[order.symbol].listing
        return port.port_number, order.firm, listing.underlying, listing.option_id
