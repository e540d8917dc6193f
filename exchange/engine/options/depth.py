"""One side's booked contracts, indexed for the takers that cannot just start at the front.

Those are takers that face All-or-None orders, and in a deep book those under pro-rata or with a
minimum. The index is built only when one of them comes, so that plain orders do not pay for it.
"""

from typing import final

from ..side import Side
from . import allocation
from .allocation import Allotment
from .listing import SeriesListing
from .order_tree import MOST_STALE, Node, OrderTree, key_after, key_of, price_of
from .working_order import WorkingOrder

_Terms = tuple[int, str | None]  # An All-or-None's size, and its firm if it is a market maker's.


@final
class Depth:
    def __init__(self, listing: SeriesListing, side: Side) -> None:
        self._listing = listing
        self._side = side
        self._stale: dict[WorkingOrder, None] = {}
        self._orders = OrderTree()  # In the order of allocation.
        self._by_market_maker: dict[str, OrderTree] = {}
        self._terms: dict[WorkingOrder, _Terms] = {}
        self._by_terms: dict[_Terms, OrderTree] = {}
        self._leaders = OrderTree()
        self._untried = OrderTree()
        self._best_change = 0

    def changed(self, working: WorkingOrder) -> None:
        self._stale[working] = None

    def forget(self, working: WorkingOrder) -> None:
        self._stale.pop(working, None)
        node = self._orders.nodes.get(working)
        if node is not None:
            self._best_change = self._side.best(self._best_change, price_of(node.key))
            self._remove(working)

    def catch_up_if_stale(self) -> None:
        if self._orders.root is not None and len(self._stale) > MOST_STALE:
            self._catch_up()

    def best_change(self) -> int:
        """The best price at which contracts have come or gone since `clear_changes`."""
        self._catch_up()
        return self._best_change

    def clear_changes(self) -> None:
        self._best_change = 0

    def best_divisible(self) -> int:
        """The best price of an order that is not All-or-None."""
        self._catch_up()
        node = self._orders.first(0)
        return 0 if node is None else price_of(node.key)

    def leaders(self) -> OrderTree:
        """The first All-or-None of each size and market maker. If it cannot fill, nor can they."""
        self._catch_up()
        return self._leaders

    def take_untried(self) -> WorkingOrder | None:
        """The first of the leaders that are new, or have changed, since they were last taken."""
        self._catch_up()
        node = self._untried.first()
        if node is None:
            return None
        self._untried.discard(node.working)
        return node.working

    def most_for(self, largest: int, reach: int) -> int:
        """The most that any taker of up to `largest` contracts can get within `reach`."""
        self._catch_up()
        root, end = self._orders.root, key_after(self._side, reach)
        if root is None or root.smallest_indivisible > largest:
            return largest - self._orders.unfilled_before(end, largest)
        return self._orders.total_before(end)

    def allot(
        self, taker: WorkingOrder, reach: int, least: int, own: list[WorkingOrder]
    ) -> list[Allotment]:
        """A taker's fills, or none if under `least`. A market maker's own orders go to `own`."""
        self._catch_up()
        wanted, end = taker.tradable, key_after(self._side, reach)
        firm = taker.market_maker
        mine = None if firm is None else self._by_market_maker.get(firm)
        aside: list[Node] = []
        if mine is not None:
            if self._orders.total_before(end) - mine.total_before(end) < least:
                return []
            aside = self._set_aside(mine, wanted, end)
        allotted: list[Allotment] = []
        if not least or wanted - self._orders.unfilled_before(end, wanted) >= least:
            allotted = self._walk(wanted, end)
            own.extend([node.working for node in aside])
        for node in aside:
            self._orders.put(node.working, node.key, node.size, node.least)
        return allotted

    def _walk(self, wanted: int, end: int) -> list[Allotment]:
        allotted: list[Allotment] = []
        node = self._orders.first(wanted)
        while wanted and node is not None and node.key < end:
            if shares := self._by_size(node, wanted):
                return allotted + shares
            contracts = min(node.size, wanted)
            allotted.append((node.working, contracts))
            wanted -= contracts
            node = self._orders.first_from(node.key + 1, wanted)
        return allotted

    def _set_aside(self, mine: OrderTree, wanted: int, end: int) -> list[Node]:
        """Takes out those that the taker comes to. Under pro-rata it comes to a price at once."""
        pro_rata = self._listing.allocation == "pro-rata"
        aside: list[Node] = []
        node = mine.first()
        while node is not None and node.key < end:
            place = key_of(self._side, price_of(node.key)) if pro_rata else node.key
            if not self._orders.unfilled_before(place, wanted):
                break
            aside.append(self._orders.nodes[node.working])
            self._orders.discard(node.working)
            node = mine.first_from(node.key + 1)
        return aside

    def _by_size(self, first: Node, contracts: int) -> list[Allotment]:
        """Pro-rata fills, if the pool of `first` shares by size and has more than enough."""
        pool = allocation.pool_of(self._listing, first.working)
        if pool not in allocation.BY_SIZE:
            return []
        orders, end = self._orders, key_of(self._side, price_of(first.key), pool + 1)
        size = orders.total_before(end) - orders.total_before(first.key)
        if size <= contracts:
            return []
        # Only two kinds get any: those whose share is a whole contract, and the earliest.
        nodes = orders.between(first.key, end, size=-(-size // contracts))
        sharing = {one.key: one.working for one in nodes}
        node: Node | None = first
        for _ in range(contracts - sum([contracts * one.size // size for one in nodes])):
            assert node is not None
            sharing[node.key] = node.working
            node = orders.first_from(node.key + 1)
        return allocation.in_proportion([sharing[key] for key in sorted(sharing)], contracts, size)

    def _catch_up(self) -> None:
        if self._stale:
            stale, self._stale = self._stale, {}
            for working in stale:
                self.forget(working)
                self._add(working)

    def _add(self, working: WorkingOrder) -> None:
        entry, firm = working.order.entry, working.market_maker
        if entry is None:
            return
        side, size, whole = self._side, entry.shares, working.instructions.all_or_none
        key = key_of(side, entry.ranked, allocation.pool_of(self._listing, working), entry.stamp)
        self._best_change = side.best(self._best_change, entry.ranked)
        self._orders.put(working, key, size, size if whole else 0)
        if firm is not None:
            mine = self._by_market_maker.setdefault(firm, OrderTree())
            mine.put(working, key_of(side, entry.ranked, 0, entry.stamp), size)
        if whole:
            terms = self._terms[working] = size, firm
            alike = self._by_terms.setdefault(terms, OrderTree())
            if (leader := alike.first()) is not None and key < leader.key:
                self._dismiss(leader.working)
            alike.put(working, key, size)
            self._appoint_leader(terms)

    def _remove(self, working: WorkingOrder) -> None:
        self._orders.discard(working)
        firm = working.market_maker
        if firm is not None:
            self._by_market_maker[firm].discard(working)
            if not self._by_market_maker[firm].nodes:
                del self._by_market_maker[firm]
        if working.instructions.all_or_none:
            terms = self._terms.pop(working)
            self._by_terms[terms].discard(working)
            self._dismiss(working)
            self._appoint_leader(terms)

    def _appoint_leader(self, terms: _Terms) -> None:
        leader = self._by_terms[terms].first()
        if leader is None:
            del self._by_terms[terms]
        elif leader.working not in self._leaders.nodes:
            self._leaders.put(leader.working, leader.key, leader.size, leader.size)
            self._untried.put(leader.working, leader.key)

    def _dismiss(self, leader: WorkingOrder) -> None:
        self._leaders.discard(leader)
        self._untried.discard(leader)
