"""The benchmark's day holds what its queries ask for. Nothing here is about speed."""

import sys
from importlib import import_module
from pathlib import Path


async def test_each_query_is_answered(monkeypatch, exchange, control):
    monkeypatch.setattr("sys.path", [*sys.path, str(Path(__file__).parents[3])])
    benchmark = import_module("benchmarks.suite.queries")
    benchmark._build_day(exchange, 1000)
    assert [one.order for one in await control.fills(limit=200)][:2] == ["A:1", "B:sweep"]
    assert (await control.order("B:long")).order.filled == 50
    for query in benchmark.QUERIES.values():
        await query(exchange)  # A refusal raises.
    assert (await control.order("A:0")).order.state == "cancelled"
    for build, query in benchmark.OTHER_DAYS.values():
        await benchmark._measure(1000, build, query)
