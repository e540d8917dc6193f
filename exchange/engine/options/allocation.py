"""Who gets the contracts that trade at one price: Chapter VI, Section 10."""

from typing import Final

from .instructions import Capacity
from .listing import SeriesListing
from .working_order import WorkingOrder

_CUSTOMERS: Final = 0
_MARKET_MAKERS: Final = 1
_OTHERS: Final = 2
_ALL_OR_NONE: Final = 3  # They cannot take a share, so they come last.
BY_SIZE: Final = (_MARKET_MAKERS, _OTHERS)

Allotment = tuple[WorkingOrder, int]


def share_out(listing: SeriesListing, queue: list[WorkingOrder], contracts: int) -> list[Allotment]:
    """Allocates contracts among the orders at one price. `queue` is in time order."""
    if listing.allocation != "pro-rata":
        return _by_time(queue, contracts)
    pools: list[list[WorkingOrder]] = [[], [], [], []]
    for working in queue:
        pools[pool_of(listing, working)].append(working)
    allotted: list[Allotment] = []
    for index, pool in enumerate(pools):
        shares = _by_size(pool, contracts) if index in BY_SIZE else _by_time(pool, contracts)
        contracts -= total(shares)
        allotted += shares
    return allotted


def total(allotted: list[Allotment]) -> int:
    return sum([contracts for _, contracts in allotted])


def _size(working: WorkingOrder) -> int:
    """Contracts that have just come back count only once they have rejoined the book."""
    entry = working.order.entry
    return working.tradable if entry is None else entry.shares


def pool_of(listing: SeriesListing, working: WorkingOrder) -> int:
    """An order's pool. At a price they fill in turn; under price/time all are in the customers'."""
    if listing.allocation != "pro-rata":
        return _CUSTOMERS
    if working.instructions.all_or_none:
        return _ALL_OR_NONE
    if working.capacity is Capacity.CUSTOMER and listing.customer_priority:
        return _CUSTOMERS
    if working.capacity is Capacity.MARKET_MAKER and listing.market_maker_priority:
        return _MARKET_MAKERS
    return _OTHERS


def _by_time(queue: list[WorkingOrder], contracts: int) -> list[Allotment]:
    allotted = []
    for working in queue:
        size = min(_size(working), contracts)
        if size and (size == _size(working) or not working.instructions.all_or_none):
            allotted.append((working, size))
            contracts -= size
    return allotted


def _by_size(pool: list[WorkingOrder], contracts: int) -> list[Allotment]:
    size = sum([_size(working) for working in pool])
    return _by_time(pool, contracts) if size <= contracts else in_proportion(pool, contracts, size)


def in_proportion(pool: list[WorkingOrder], contracts: int, size: int) -> list[Allotment]:
    """Allocates by size, rounding down. What that leaves goes one contract each, by time.

    `size` is that of the whole pool, so orders that get nothing may be left out of `pool`.
    """
    shares = [contracts * _size(working) // size for working in pool]
    for index in range(contracts - sum(shares)):
        shares[index] += 1
    return [(working, shares[index]) for index, working in enumerate(pool) if shares[index]]
