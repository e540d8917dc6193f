"""The prints of the ITCH feed, newest first, each with its price.

Order Executed has no price: it is that of the message that gave the order its reference. One pass
back through the feed finds both the prints and those messages.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...audit.history import History
from ...common.stream import BLOCK_MESSAGES
from ...common.work import Work
from ...config.values import spelled
from ...core.core import Core
from ...feeds import itch_codes

CROSS_NAMES = {letter: spelled(cross.name) for cross, letter in itch_codes.CROSSES.items()}
_PRINTS = b"ECPQ"
# Where a message has the reference that it gives, and the price, by its type.
NEW_ORDERS = {ord("A"): (11, 32), ord("F"): (11, 32), ord("U"): (19, 31)}


class _Summary(NamedTuple):
    """A summary of a full block of the feed, by which a later query can skip it."""

    has_prints: bool
    lowest: bytes  # Of the references that it gives.
    highest: bytes


_summaries: WeakKeyDictionary[History, dict[int, _Summary]] = WeakKeyDictionary()


class Prints:
    def __init__(self) -> None:
        self.messages: list[tuple[int, bytes]] = []  # With their sequence numbers.
        self.prices: dict[bytes, int] = {}  # By the reference of an order that was executed.


def latest_prints(core: Core, locate: bytes, limit: int, count: int) -> Work[Prints]:
    """Returns the latest prints up to message `count`, of one stock or with no `locate` of all."""
    itch, summaries = core.feeds["itch"], _summaries.setdefault(core.history, {})
    found = Prints()
    unpriced: set[bytes] = set()
    lowest = highest = b""
    for block in reversed(range(0, count, BLOCK_MESSAGES)):
        wants_more = len(found.messages) < limit
        if not (wants_more or unpriced):
            break
        if known := summaries.get(block):
            may_price = unpriced and known.lowest <= highest and lowest <= known.highest
            if not (may_price or (wants_more and known.has_prints)):
                yield
                continue
        messages = itch.messages(block + 1, min(block + BLOCK_MESSAGES, count))
        given = {m[at[0] : at[0] + 8]: m for m in messages if (at := NEW_ORDERS.get(m[0]))}
        prints = [(at, one) for at, one in enumerate(messages, block + 1) if one[0] in _PRINTS]
        if len(messages) == BLOCK_MESSAGES:
            low, high = min(given, default=b""), max(given, default=b"")
            summaries[block] = _Summary(bool(prints), low, high)
        wanted = [
            (n, one)
            for n, one in prints[::-1]
            if one.startswith(locate, 1) and itch_codes.is_trade(one)
        ]
        wanted = wanted[: limit - len(found.messages)]
        found.messages += wanted
        executed = {one[11:19] for _, one in wanted if one[0] == ord("E")}
        unpriced |= executed
        priced = unpriced & given.keys()
        for reference in priced:
            at_price = NEW_ORDERS[given[reference][0]][1]
            found.prices[reference] = int.from_bytes(given[reference][at_price : at_price + 4])
        unpriced -= priced
        if executed or priced:
            lowest, highest = min(unpriced, default=b""), max(unpriced, default=b"")
        yield
    assert not unpriced, "the feed executed an order that it never added"
    return found
