"""The plain flow dealt out to 100 connections and 1,000 symbols, against one of each."""

import selectors
import socket
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.flow import SYMBOL, Flow
from benchmarks.measure import Disagreement, Plan, Ratio, Sample, compare
from benchmarks.served import PATIENCE_S, log_in, packets_of, served, write_config
from benchmarks.suite.wire import LAST_SYMBOL, ouch_message, ouch_packets

_CONNECTIONS = 100
_SYMBOLS = 1000
_LAST = "THE-LAST-ORDER"


def run(plan: Plan) -> Iterator[Ratio]:
    """Each symbol has a short flow of its own, and each connection its own ten symbols."""
    symbols = [f"S{number:03d}" for number in range(_SYMBOLS)]
    each = max(plan.operations // _SYMBOLS, 1)
    whole = Flow(Plan(each * _SYMBOLS, seed=plan.seed))
    with TemporaryDirectory() as folder:
        many = write_config(Path(folder, "many.toml"), [*symbols, LAST_SYMBOL])
        one = write_config(Path(folder, "one.toml"), [SYMBOL, LAST_SYMBOL])
        streams = [
            _stream(Random(plan.seed + number), symbols[number::_CONNECTIONS], each)
            for number in range(_CONNECTIONS)
        ]
        yield compare(
            plan,
            f"{_CONNECTIONS} connections and {_SYMBOLS:,} symbols, against one of each",
            "operations a second",
            partial(_measure, many, streams, each * _SYMBOLS),
            partial(_measure, one, [ouch_packets(whole.operations, _LAST)], each * _SYMBOLS),
        )


def _stream(random: Random, symbols: list[str], each: int) -> bytes:
    flows = [Flow(Plan(each, seed=random.getrandbits(32)), resting=20) for _ in symbols]
    messages = (
        ouch_message(
            flow.operations[step]._replace(name=flow.operations[step].name + i * each), name
        )
        for step in range(each)
        for i, (name, flow) in enumerate(zip(symbols, flows, strict=True))
    )
    return packets_of(messages) + ouch_packets([], _LAST)


def _measure(config: str, streams: list[bytes], operations: int) -> Sample:
    with served(config) as server, ExitStack() as stack:
        selector = stack.enter_context(selectors.DefaultSelector())
        clients = []
        for number, stream in enumerate(streams):
            connection = stack.enter_context(log_in(server["ouch42"], f"U{number}")[0])
            connection.setblocking(False)
            clients.append(_Client(connection, stream))
            selector.register(connection, selectors.EVENT_READ | selectors.EVENT_WRITE, clients[-1])
        start = perf_counter()
        while selector.get_map():
            if not (ready := selector.select(PATIENCE_S)):
                raise TimeoutError("the exchange stopped answering")
            for key, events in ready:
                key.data.serve(selector, events)
        seconds = perf_counter() - start
    if any(b"\x00\x19SJ" in client.answers for client in clients):
        raise Disagreement("an order was rejected")
    return Sample(operations / seconds, operations)


class _Client:
    def __init__(self, connection: socket.socket, stream: bytes) -> None:
        self.answers = bytearray()
        self._connection = connection
        self._unsent = memoryview(stream)

    def serve(self, selector: selectors.BaseSelector, events: int) -> None:
        if events & selectors.EVENT_WRITE:
            self._unsent = self._unsent[self._connection.send(self._unsent) :]
            if not self._unsent:
                selector.modify(self._connection, selectors.EVENT_READ, self)
        if events & selectors.EVENT_READ:
            if not (data := self._connection.recv(1 << 18)):
                raise ConnectionError("the exchange closed the connection")
            self.answers += data
            if _LAST.encode() in self.answers[-200:]:
                selector.unregister(self._connection)
