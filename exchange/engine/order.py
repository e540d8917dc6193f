"""An order, and the entries of it that stand in the book's queues."""

from __future__ import annotations

from enum import IntEnum, auto
from typing import Any, Final, final

from mypy_extensions import mypyc_attr, u16

from .cause import Reason
from .port import Port
from .side import Side
from .terms import PLAIN, Attributes, BboWeight, Cross, Marking, OrderType, State, TimeInForce


class Role(IntEnum):
    """An order's part in a cross."""

    CROSS = auto()  # On-open, on-close and Early Market Hours orders.
    IMBALANCE_ONLY = auto()  # OIO, IO and Late Market Hours orders.
    BOOK = auto()
    BYSTANDER = auto()


_NEW: Final = State.NEW
_UNKNOWN: Final = BboWeight.UNKNOWN
_NO_CROSS: Final = Cross.NONE
_BYSTANDER: Final = Role.BYSTANDER


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class _Rare:
    """What only an order that is more than a limit order at its limit has a use for."""

    priced_by: Reason | None = None
    routed_shares = 0
    away_epoch = 0
    collar = 0
    updates = 0


_USUAL: Final = _Rare()  # Shared, and never changed.


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Order:
    """An order of either market. Once it is entered, the engine alone changes it.

    Compiled, the collector does not know of it, so its ticket must never lead back to it.
    """

    waits_for: Cross = _NO_CROSS  # While it is held off the book.
    role: Role = _BYSTANDER
    _rare: _Rare = _USUAL
    # The small ones stand together, so that compiled they share a word.
    locate: u16  # Its stock's, which saves a search for its symbol. The owner may give it.
    change_refused = False  # It is locked in for a cross, and its owner has been told.
    cancel_pending = False  # What the cross leaves of it will be cancelled.
    tracked: bool  # It may be in one of its stock's collections, off the book's queues.
    managed: bool  # The exchange reprices it, rather than leave it or cancel it.

    def __init__(
        self,
        port: Port,
        symbol: str,
        side: Side,
        shares: int,
        limit: int,
        type: OrderType = OrderType.PRICE_TO_COMPLY,
        time_in_force: TimeInForce = TimeInForce.DAY,
        marking: Marking = Marking.LONG,
        attributes: Attributes = PLAIN,
        firm: str = "",
        ticket: Any = None,
    ) -> None:
        self.port: Final = port
        self.symbol: Final = symbol
        self.side: Final = side
        self.limit = limit  # Zero for a market or pegged order that has none.
        self.type = type
        self.time_in_force = time_in_force
        self.marking = marking
        self.attributes = attributes
        self.firm = firm or port.firm
        self.ticket = ticket  # The owner's own record, which the engine never reads.

        self.state: State = _NEW
        self.open = shares
        self.spent = 0  # Filled, or decremented by self-match prevention, over the replace chain.
        self.reference = 0  # Its number on the feed, renewed whenever it loses priority.
        self.stamp = 0  # Its time priority: lower is earlier.
        self.ranked = limit  # The price at which it queues and trades; zero while it has none.
        self.shown = 0  # The price published for it; zero if hidden.
        self.bbo_weight: BboWeight = _UNKNOWN
        self.entry: BookEntry | None = None  # The first of its entries, if it is on the book.
        self.tracked = self.managed = False
        self.locate = 0
        self.wanted = limit  # Its price before away quotes and the book had their say.
        self.basis = limit  # Its ranked price before its minimum quantity had a say.

    @property
    def minimum(self) -> int:
        """Rule 4703(e): a minimum above what is left becomes what is left."""
        return min(self.attributes.minimum, self.open)

    @property
    def priced_by(self) -> Reason | None:
        """Why it is not simply at its limit."""
        return self._rare.priced_by

    @priced_by.setter
    def priced_by(self, value: Reason | None) -> None:
        if value is not self._rare.priced_by:
            self._own_rare().priced_by = value

    @property
    def routed_shares(self) -> int:
        """Open shares that are at other venues."""
        return self._rare.routed_shares

    @routed_shares.setter
    def routed_shares(self, value: int) -> None:
        if value != self._rare.routed_shares:
            self._own_rare().routed_shares = value

    @property
    def away_epoch(self) -> int:
        """An ISO vouches for the away quotes of this epoch alone."""
        return self._rare.away_epoch

    @away_epoch.setter
    def away_epoch(self, value: int) -> None:
        if value != self._rare.away_epoch:
            self._own_rare().away_epoch = value

    @property
    def collar(self) -> int:
        """Rule 4703(d): the furthest price at which a pegged order may trade, or zero."""
        return self._rare.collar

    @collar.setter
    def collar(self, value: int) -> None:
        if value != self._rare.collar:
            self._own_rare().collar = value

    @property
    def updates(self) -> int:
        """How often it has been repriced."""
        return self._rare.updates

    @updates.setter
    def updates(self, value: int) -> None:
        if value != self._rare.updates:
            self._own_rare().updates = value

    def _own_rare(self) -> _Rare:
        if self._rare is _USUAL:
            self._rare = _Rare()
        return self._rare

    def entries(self) -> list[BookEntry]:
        entries, entry = [], self.entry
        while entry is not None:
            entries.append(entry)
            entry = entry.sibling
        return entries

    def track(self, collection: dict[Order, None]) -> None:
        self.tracked = True
        collection[self] = None


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class BookEntry:
    """A place in a queue. An order has one, or with reserve size a few."""

    __slots__ = (
        "ahead",
        "behind",
        "order",
        "ranked",
        "reference",
        "shares",
        "shown",
        "sibling",
        "stamp",
    )

    def __init__(
        self, order: Order, shares: int, ranked: int, shown: int, reference: int, stamp: int
    ) -> None:
        self.order: Final = order
        self.shares = shares
        self.ranked = ranked
        self.shown = shown
        self.reference = reference
        self.stamp = stamp
        self.ahead: BookEntry | None = None
        self.behind: BookEntry | None = None
        self.sibling: BookEntry | None = None  # The order's next entry. The reserve comes last.
