"""Finds the live orders that a mass cancel names, without a look at the others."""

from typing import final

from ..engine.order import Order
from .terms import Ticket

# An order's value of each thing that a request can filter by. In a filter, None matches any value.
Traits = tuple[object, ...]


@final
class _Entry:
    def __init__(self, order: Order, traits: Traits, rank: int) -> None:
        self.order = order
        self.traits = traits
        self.rank = rank


@final
class _Table:
    """The entries, grouped by their traits at some positions."""

    def __init__(self, positions: list[int]) -> None:
        self._positions = positions
        self.groups: dict[Traits, dict[_Entry, None]] = {}

    def key(self, traits: Traits) -> Traits:
        return tuple([traits[at] for at in self._positions])

    def add(self, entry: _Entry) -> None:
        self.groups.setdefault(self.key(entry.traits), {})[entry] = None

    def remove(self, entry: _Entry) -> None:
        key = self.key(entry.traits)
        del self.groups[key][entry]
        if not self.groups[key]:
            del self.groups[key]


@final
class OrderIndex:
    """Live orders by their traits, in a table for each combination that a filter has used."""

    def __init__(self) -> None:
        self._entries: dict[Ticket, _Entry] = {}
        self._tables: dict[int, _Table] = {}  # By a mask of the positions.
        self._added = 0

    def add(self, ticket: Ticket, order: Order, traits: Traits, port_number: int) -> None:
        self._added += 1
        entry = self._entries[ticket] = _Entry(order, traits, port_number << 40 | self._added)
        for table in self._tables.values():
            table.add(entry)

    def remove(self, ticket: Ticket) -> None:
        entry = self._entries.pop(ticket)
        for table in self._tables.values():
            table.remove(entry)

    def update(self, ticket: Ticket, traits: Traits) -> None:
        """Changes an order's traits. It keeps its place among the results."""
        entry = self._entries[ticket]
        for table in self._tables.values():
            table.remove(entry)
        entry.traits = traits
        for table in self._tables.values():
            table.add(entry)

    def find(self, *filters: Traits) -> list[Order]:
        """Returns the orders that match any filter, by port number and then oldest first."""
        found: dict[int, Order] = {}
        for wanted in filters:
            table = self._table([at for at in range(len(wanted)) if wanted[at] is not None])
            for entry in table.groups.get(table.key(wanted), {}):
                found[entry.rank] = entry.order
        return [found[rank] for rank in sorted(found)]

    def _table(self, positions: list[int]) -> _Table:
        mask = sum([1 << at for at in positions])
        if mask not in self._tables:
            table = self._tables[mask] = _Table(positions)
            for entry in self._entries.values():
                table.add(entry)
        return self._tables[mask]
