import asyncio
import gc
import weakref
from contextlib import contextmanager

import pytest

from bellcross.clients import DropCopy, Feed, FixClient, OuchClient, RashClient
from bellcross.exchange.server import collector
from tests.gateway.harness import Market, enter42


class Cycle:
    def __init__(self):
        self.itself = self


@contextmanager
def collections():
    generations = []

    def note(phase, info):
        if phase == "start":
            generations.append(info["generation"])

    gc.callbacks.append(note)
    try:
        with collector.young_only():
            yield generations
    finally:
        gc.callbacks.remove(note)


def old_garbage():
    cycle = Cycle()
    for _ in range(20):
        gc.collect(1)
    return weakref.ref(cycle)


def test_no_full_collection_starts_by_itself():
    with collections() as generations:
        kept = [[] for _ in range(600_000)]
        assert len(kept) > len(generations) > 20
        assert 2 not in generations


def test_old_garbage_waits_for_a_small_book():
    with collections():
        garbage = old_garbage()
        collector.collect_if_cheap(lambda: collector.SMALL_BOOK + 1)
        assert garbage() is not None
        collector.collect_if_cheap(lambda: collector.SMALL_BOOK)
        assert garbage() is None


@contextmanager
def leftovers():
    """Names the kinds of the exchange's objects that only a collection could free."""
    kinds = set()
    gc.collect()
    gc.disable()
    try:
        yield kinds
        gc.set_debug(gc.DEBUG_SAVEALL)
        gc.collect()
        ours = ("bellcross.exchange", "bellcross.protocol.soup_server")
        kinds.update(type(one) for one in gc.garbage if type(one).__module__.startswith(ours))
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
        gc.enable()


def test_finished_orders_leave_no_cycle():
    market = Market()
    trader = market.ouch42()
    with leftovers() as kinds:
        for number, fields in enumerate([{}, {"display": "N"}, {"time_in_force": 30}]):
            trader.send(enter42(f"B{number}", **fields), enter42(f"S{number}", "S"))
        trader.send(enter42("REFUSED", price=0), enter42("IOC", time_in_force=0))
        assert market.core.open_orders() == 0
    market.core.close()
    assert kinds == set()


@pytest.mark.parametrize(
    ("service", "connect"),
    [
        ("ouch42", lambda at: OuchClient.connect(at, "bot")),
        ("rash", lambda at: RashClient.connect(at, "bot")),
        ("fix", lambda at: FixClient.connect(at, "bot")),
        ("drop", lambda at: DropCopy.connect(at, "bot")),
        ("itch", Feed.tcp),
    ],
)
async def test_a_closed_connection_leaves_no_cycle(serve, service, connect):
    exchange = await serve()
    with leftovers() as kinds:
        async with connect(exchange.addresses[service]):
            assert exchange.day.connections.open
        await exchange.day.connections.empty.wait()
        await asyncio.sleep(0)
    assert kinds == set()
