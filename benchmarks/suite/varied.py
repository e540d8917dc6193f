"""The whole exchange over TCP, with 40 symbols, random tokens and mixed terms."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.liquibook_book import run_liquibooks
from benchmarks.measure import Plan, Ratio, compare
from benchmarks.served import packets_of, write_config
from benchmarks.suite.wire import LAST_SYMBOL, LAST_TOKEN, last_order, run_exchange
from benchmarks.varied_flow import SYMBOLS, VariedFlow


def run(plan: Plan) -> Iterator[Ratio]:
    flow = VariedFlow(plan)
    packets = packets_of([*flow.messages, last_order(LAST_TOKEN)])
    names = {token: name for name, token in enumerate(flow.tokens)}
    with TemporaryDirectory() as folder:
        config = write_config(Path(folder, "varied.toml"), [*SYMBOLS, LAST_SYMBOL])
        yield compare(
            plan,
            f"OUCH 4.2 with {len(SYMBOLS)} symbols, random tokens and mixed terms, "
            "against liquibook in process",
            "operations a second",
            lambda: run_exchange(
                len(flow.operations), packets, config=config, name=lambda fill: names[fill.token]
            ),
            lambda: run_liquibooks(flow.operations, flow.books),
        )
