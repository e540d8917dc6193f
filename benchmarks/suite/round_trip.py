"""From sending one OUCH order to reading its Accepted, against an echo of the same bytes.

The client and the server share one core, so a trip waits for all of the server's work, the feeds
included. The plain flow is sent one operation at a time, and its orders are timed.
"""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from statistics import quantiles
from time import perf_counter_ns

from bellcross.clients.transport.opening import host_and_port
from benchmarks.flow import CANCEL, Flow
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.served import PATIENCE_S, log_in, packets_of, served, started
from benchmarks.suite.wire import ouch_message

_Trips = list[tuple[bytes, bool]]


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(Plan(plan.operations // 10, seed=plan.seed))
    trips = [(packets_of([ouch_message(one)]), one.kind != CANCEL) for one in flow.operations]
    title = "One order's round trip against a uvloop echo, on one core: "
    tails = Ratio(title + "99th percentile", "ns", [], [])
    with _one_core():
        ours, theirs = partial(_exchange, trips, tails.ours), partial(_echo, trips, tails.theirs)
        medians = compare(plan, title + "median", "ns", ours, theirs)
    yield from (medians, tails)


@contextmanager
def _one_core() -> Iterator[None]:
    """The servers inherit it."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _exchange(trips: _Trips, tails: list[float]) -> Sample:
    with served("ci") as server, log_in(server["ouch42"])[0] as connection:
        return _measure(connection, trips, tails)


def _echo(trips: _Trips, tails: list[float]) -> Sample:
    with (
        started("benchmarks.echo") as server,
        socket.create_connection(host_and_port(server["echo"]), PATIENCE_S) as connection,
    ):
        return _measure(connection, trips, tails)


def _measure(connection: socket.socket, trips: _Trips, tails: list[float]) -> Sample:
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.settimeout(None)  # A timeout would add a system call to each side's trip.
    times = []
    for packet, is_order in trips:
        start = perf_counter_ns()
        _trip(connection, packet)
        if is_order:
            times.append(perf_counter_ns() - start)
    percentiles = quantiles(times, n=100)
    tails.append(percentiles[98])
    return Sample(percentiles[49], len(times))


def _trip(connection: socket.socket, packet: bytes) -> None:
    token = packet[4:18]
    connection.send(packet)
    while token not in (answer := connection.recv(4096)):
        if not answer:
            raise ConnectionError("the server closed the connection")
