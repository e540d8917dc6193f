"""Reports that do not add up are faults."""

import pytest

from bellcross.exchange.tools.load.ledger import Ledger
from bellcross.exchange.tools.load.shapes import Shape
from bellcross.exchange.tools.load.tally import Tally
from bellcross.exchange.tools.load.wire import ReportKind, Templates

ACCEPTED = ReportKind.ACCEPTED, 100


@pytest.mark.parametrize(
    ("reports", "fault"),
    [
        ([(ReportKind.ACCEPTED, 90)], "of 100 shares was accepted for 90"),
        ([(ReportKind.EXECUTED, 100)], "was executed before it was accepted"),
        ([ACCEPTED, ACCEPTED], "was accepted, though nothing asked for that"),
        ([ACCEPTED, (ReportKind.EXECUTED, 101)], "had 101 shares executed, with 100 open"),
        (
            [ACCEPTED, (ReportKind.CANCELLED, 100), (ReportKind.EXECUTED, 1)],
            "was executed, but is not open",
        ),
    ],
)
def test_a_fault_names_the_order(reports, fault):
    ledger = Ledger(tally := Tally(), lambda token: True)
    ledger.enter(b"first", Shape(100, Templates(b"%(new)b", b"", b"")), True, 1)
    for kind, shares in reports:
        ledger.apply((kind, b"first", shares, False, b""), 2)
    assert tally.faults == [f"order first {fault}"]
