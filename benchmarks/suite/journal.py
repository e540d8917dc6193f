"""The whole exchange with a journal, against the same without one."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory

from benchmarks.flow import Flow
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.served import exchange_bytes, served
from benchmarks.suite.wire import ouch_packets

_LAST_TOKEN = "THE-LAST-ORDER"


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    packets = ouch_packets(flow.operations, _LAST_TOKEN)

    def trade(*options: str) -> Sample:
        with served("ci", *options) as addresses:
            seconds, answers = exchange_bytes(addresses["ouch42"], packets, _LAST_TOKEN.encode())
        return Sample(len(flow.operations) / seconds, answers)

    def with_journal() -> Sample:
        with TemporaryDirectory(prefix="bellcross-") as folder:
            return trade("--journal", folder)

    title = "OUCH 4.2 over TCP with a journal and no fsync, against no journal"
    yield compare(plan, title, "operations a second", with_journal, trade)
