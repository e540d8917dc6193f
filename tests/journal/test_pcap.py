"""`bellcross journal --pcap`, as tshark and `bellcross decode` read it."""

import gzip
import json
import subprocess
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from typer.testing import CliRunner

from bellcross.clients.control import Control
from bellcross.exchange.cli import app
from bellcross.exchange.journal import format as form
from bellcross.exchange.journal.timing import in_time_order
from bellcross.protocol import ouch42, soup
from tests.gateway.fix.text import order
from tests.gateway.harness import enter42
from tests.journal.conftest import kept_in
from tests.journal.test_command import KEPT, bellcross, trade

RULES = ["-d", "tcp.port==15000-15002,soupbintcp", "-d", "udp.port==15011,moldudp64"]
CHECKS = [word for name in ("ip", "tcp", "udp") for word in ("-o", f"{name}.check_checksum:TRUE")]
FLAWS = "_ws.malformed || tcp.analysis.flags || _ws.expert.severity >= warning"


def column(tshark, path, field, only=""):
    command = [tshark, "-n", "-r", path, *RULES, *CHECKS, "-Y", only or field, "-Tfields", "-e"]
    output = subprocess.run([*command, field], capture_output=True, text=True, check=True).stdout
    return [value for line in output.splitlines() for value in line.split(",")]


def decoded(path):
    result = CliRunner().invoke(app, ["decode", str(path), "--json"], catch_exceptions=False)
    assert result.exit_code == 0
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_tshark_reads_the_first_releases_day(tshark, tmp_path):
    bellcross(KEPT, "--pcap", path := tmp_path / "day.pcap")
    assert column(tshark, path, "frame.number", FLAWS) == []
    feed = [bytes.fromhex(one) for one in column(tshark, path, "moldudp64.msgdata")]
    saved = (KEPT / "feed.itch").read_bytes()
    assert b"".join(len(one).to_bytes(2) + one for one in feed) == saved
    assert column(tshark, path, "moldudp64.msgseq") == [str(n + 1) for n in range(len(feed))]
    assert column(tshark, path, "ouch.executed_shares") == ["60", "40"]
    (sent,) = column(tshark, path, "frame.time_epoch", 'fix.MsgType == "D"')
    local = datetime.fromtimestamp(float(sent), ZoneInfo("America/New_York"))
    assert f"{local:%F %T}" == f"{form.Reader(KEPT / 'day-000001.journal').opening.date} 10:00:01"


@pytest.mark.parametrize("name", ["ci", "demo", "mopp"])
def test_decode_finds_every_message_that_the_journal_prints(tmp_path, name):
    (day := tmp_path / "day").write_bytes(
        gzip.decompress((KEPT / f"{name}.journal.gz").read_bytes())
    )
    bellcross(day, "--pcap", tmp_path / "day.pcap")
    printed = [line.split() for line in bellcross(day).stdout.splitlines()]
    kinds = [one[3] for one in printed if one[1] == "in" and one[2] != "script"]
    unpublished = "itto" if name == "ci" else None  # That market has no series.
    kinds += [one[4] for one in printed if one[1] == "out" and one[2] != unpublished]
    found = [one for one in decoded(tmp_path / "day.pcap") if one["protocol"] != "soupbintcp"]
    assert kinds
    assert sorted(one["type"] for one in found if one["protocol"] != "mold") == sorted(kinds)


async def test_a_long_stream_goes_on_over_a_second_connection(
    serve, folder, sockets, tshark, tmp_path
):
    exchange = await serve(kept_in(folder))
    control = Control(exchange.addresses["control"]).aio
    link = await sockets.login(exchange, "GW")
    await link.send(*[enter42(str(number)) for number in range(2000)])
    await link.reports(2001)
    await control.script("symbol ZVZZT", "fault disconnect", "wait 1s", "order S sell 100@10")
    await sockets.login(exchange, "GW", sequence=0)
    await control.script("at 20:05:00")
    bellcross(folder, "--pcap", path := tmp_path / "day.pcap")
    assert column(tshark, path, "frame.number", FLAWS) == []
    assert len(set(column(tshark, path, "tcp.srcport", "tcp.flags == 0x002"))) == 2
    found = decoded(path)
    numbers = [
        one["sequence"] for one in found if one["protocol"] == "ouch42" and "sequence" in one
    ]
    assert numbers == list(range(1, 1 + 2001 + 2000 + 1))
    assert [one["type"] for one in found].count("EndOfSession") >= 2


async def test_a_jump_of_the_clock_leaves_each_message_at_its_own_time(
    serve, folder, sockets, links, tshark, tmp_path
):
    exchange = await serve(kept_in(folder))
    control = Control(exchange.addresses["control"]).aio
    await control.reset(any_login={"latency": {"order": "2200us", "report": "300us"}})
    ouch, fix = await sockets.login(exchange, "GW"), await links.log_on(exchange)
    await ouch.send(enter42("A"))
    fix.send(order("B"))
    await control.script("symbol ZVZZT", "order X buy 100@9 tif=5s", "wait 60s")
    bellcross(folder, "--pcap", path := tmp_path / "day.pcap")

    def seconds(only):
        found = column(tshark, path, "frame.time_epoch", only)
        return [Decimal(one) % 3600 for one in found]  # The day starts on the hour.

    assert seconds("ouch.packet_type == 'O'") == [0]
    assert seconds("ouch.packet_type == 'A'") == [Decimal("0.0022")]
    assert seconds('fix.MsgType == "8"') == [Decimal("0.002")]
    assert seconds("moldudp64.msgdata[0] == 41") == [0, Decimal("0.0022")]
    assert seconds("moldudp64.msgdata[0] == 44") == [5]
    assert column(tshark, path, "frame.number", f"frame.time_delta < 0 || {FLAWS}") == []
    numbers = column(tshark, path, "moldudp64.msgseq")
    assert numbers == [str(n + 1) for n in range(len(numbers))]


def test_a_rounded_time_does_not_put_an_answer_before_its_request():
    event = soup.frame(soup.SequencedData(b"00000007SS"))  # RASH's System Event, at 7 ms.
    request = form.Part(form.RECEIVE, 7_500_000, b"rash/GW", b"")
    sent = form.Part(form.SENT, 9_000_000, b"rash/GW", event)
    assert in_time_order([request, sent], 0, 0) == [request, sent._replace(time_ns=7_500_000)]


async def test_messages_and_their_lines_come_back_after_a_restart(
    serve, folder, crash, sockets, links
):
    first = await serve(kept_in(folder))
    control = await trade(first, sockets, links)
    link = await sockets.login(first, "BUYER")
    await link.send(ouch42.CancelOrder("none", 0), enter42("bad", side="?"))
    before, lines = await control.messages(), await control.timeline()
    assert [one.outcome for one in before[-3:]] == ["ignored", "rejected", "sent"]
    again = Control((await serve(kept_in(crash(first)))).addresses["control"]).aio
    assert (await again.messages(), await again.timeline()) == (before, lines)
