"""`bellcross run --via`: what it reads from the wire, and what it refuses."""

from importlib.resources import files

import pytest
from typer.testing import CliRunner

from bellcross.clients import reports
from bellcross.clients.dialects.ouch42 import Ouch42
from bellcross.exchange.cli import app
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.scenario import runner
from bellcross.exchange.scenario.reader import parse
from bellcross.exchange.tools.via import market_view
from bellcross.exchange.tools.via import runner as via
from tests.tools.via.test_via import EQUITIES

MARKET = "symbol ZVZZT previous-close=10.00\nvenue ARCA latency=5ms\n"
SERIES = "market options\nsymbol XYZ-C50\n"
TRADE = "order A buy 300@10.00\norder B sell 100@10.00\n"


def play(text, protocol, how=via):
    lines = []
    result = how.run(parse(MARKET + text, "x"), lines.append, protocol)
    return result.failures, "\n".join(lines)


def test_fills_and_states_are_what_the_client_received(monkeypatch):
    real = Ouch42.report

    def halved(self, data):
        report = real(self, data)
        if isinstance(report, reports.Executed):
            report.shares //= 2
        return report

    monkeypatch.setattr(Ouch42, "report", halved)
    assert play(TRADE + "expect B state=filled\nexpect fills A 100@10.00", "ouch42")[0] == [
        "x:5: B: expected state=filled, found state=live",
        "x:6: fills A: expected 100@10.00, found 50@10.00",
    ]


def test_the_bbo_is_what_the_feed_said(monkeypatch):
    monkeypatch.setattr(market_view.BookBuilder, "apply", lambda self, message: None)
    failures, _ = play(TRADE + "expect bbo 200@10.00 -", "rash")
    assert failures == ["x:5: bbo: expected 200@10.00 -, found - -"]


def test_a_port_that_names_a_protocol_uses_it():
    _, timeline = play("port P protocol=flite\n" + TRADE.replace("\n", " port=P\n", 1), "rash")
    assert "A receives Accepted over FLITE" in timeline
    assert "B receives Executed 100@10.00 (R) over RASH 1.1" in timeline


@pytest.mark.parametrize("how", [runner, via])
def test_a_replacement_is_live_while_it_waits_for_away_shares(how):
    text = """quote ARCA - 100@10.00
        order A buy 300@10.00 route=scan
        replace A B 400@9.99
        expect B state=live open=400 ranked=none
        wait 5ms
        expect A state=cancelled filled=100
        expect B state=live open=300 ranked=9.99
        replace A C 100@9.98
        expect C state=rejected open=0"""
    assert play(text, "fix", how)[0] == []


@pytest.mark.parametrize(("how", "protocol"), [(runner, "fix"), *[(via, one) for one in EQUITIES]])
def test_a_broken_trade_leaves_its_orders_as_they_are(how, protocol):
    text = TRADE + "break 1 consent\ncancel A leave=0\nexpect A state=cancelled filled=100\n"
    failures, timeline = play(text, protocol, how)
    assert failures == []
    assert "A loses 100@10.00: broken as consent [Rule 11890]" in timeline
    assert ("B receives TradeBroken" in timeline) == (how is via)
    with pytest.raises(InputError, match="x:8: match 1 is already broken"):
        play(text + "break 1", protocol, how)
    with pytest.raises(InputError, match="has a fill with match number 9"):
        play(text + "break 9", protocol, how)


@pytest.mark.parametrize("protocol", ["fix", "otto"])
def test_an_options_order_is_reduced_and_replaced(protocol):
    text = """cancel A leave=150
        expect A state=live filled=100 open=150
        expect bbo 150@10.00 -
        replace A C 50@9.90
        expect A state=cancelled
        expect C state=live filled=0 open=50
        expect bbo 50@9.90 -"""
    assert play(SERIES + TRADE + text, protocol)[0] == []


@pytest.mark.parametrize("options", [[], ["--via", "OUCH42"]])
def test_the_script_for_every_itch_message_plays(options):
    script = files("bellcross.configs") / "every-message.scn"
    result = CliRunner().invoke(app, ["run", "-q", str(script), *options])
    assert (result.exit_code, result.stdout) == (0, "4 of 4 expectations hold\n")


@pytest.mark.parametrize(
    ("protocol", "text", "cause"),
    [
        ("ouch42", "order A buy 100@10.00 route=scan", "3: OUCH 4.2 cannot express route"),
        ("rash", TRADE + "replace A C 100@9.99", "5: RASH 1.1 cannot express a replace"),
        ("rash", "order A buy 1000000@10.00", "3: RASH 1.1 cannot express this request: 1000000"),
        ("fix", "order A buy 100@10.00 tif=250ms", "3: INET FIX cannot express a time in force"),
        ("fix", "order A buy 100@10.00 attributed", "3: INET FIX cannot express a price-to-comply"),
        ("flite", "wait 11h\norder A buy 100@10.00", "4: flite cannot express an order after"),
        (
            "ouch50",
            "order A buy 100@10.00 route=scan\nexpect A state=rejected reason=routing-not-allowed",
            "4: OUCH 5.0 cannot express a rule's reason: the port rejected A",
        ),
        ("otto", TRADE, "3: OTTO cannot express an order for a stock"),
        ("rash", SERIES + TRADE, "5: RASH 1.1 cannot express an order for an options series"),
        ("fix", SERIES + "symbol XYZC50", "5: the wire cannot express XYZC50"),
        ("fix", "cancel A", "3: unknown order 'A'"),
    ],
)
def test_what_cannot_be_sent_ends_the_run(tmp_path, protocol, text, cause):
    (file := tmp_path / "x.scn").write_text(MARKET + text)
    result = CliRunner().invoke(app, ["run", str(file), "--via", protocol])
    assert result.exit_code == 2
    assert result.stderr.startswith(f"bellcross: {file}:{cause}")


@pytest.mark.parametrize("text", ["", "# Only a comment.\n\n"])
def test_a_file_with_no_statements_cannot_be_played(tmp_path, text):
    (file := tmp_path / "x.scn").write_text(text)
    result = CliRunner().invoke(app, ["run", str(file)])
    assert result.exit_code == 2
    assert result.stderr == f"bellcross: {file}: there are no statements in it\n"
