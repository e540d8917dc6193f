"""A validating QuickFIX trades with us, and Wireshark reads what we send."""

import asyncio
import sys
from contextlib import asynccontextmanager
from importlib.util import find_spec
from pathlib import Path

import dpkt
import pytest

from bellcross.clients import OuchClient
from bellcross.exchange.engine.times import HOUR
from tests.gateway.fix.dictionary import dictionary
from tests.gateway.fix.text import cancel, change, check, fields, order, read
from tests.gateway.harness import config
from tests.server.test_other_peoples_code import dissect
from tests.server.wire import split

QUOTED = '[symbols.ZVZZT.quotes]\nARCA = "100@9.90 100@10.10"'
SETTINGS = """[SESSION]
ConnectionType=initiator
BeginString=FIX.4.2
SenderCompID=QFIX
TargetCompID=INET
SocketConnectHost={}
SocketConnectPort={}
HeartBtInt=30
StartTime=00:00:00
EndTime=00:00:00
NonStopSession=Y
FileStorePath={}
UseDataDictionary=Y
DataDictionary={}
"""


class QuickFix:
    def __init__(self, process):
        self.process, self.sent = process, []

    def send(self, *texts):
        self.process.stdin.write("".join(f"{text}\n" for text in texts).encode())

    async def take(self, count, word="app"):
        found = []
        while len(found) < count:
            line = (await self.process.stdout.readline()).decode().removesuffix("\n")
            assert line, "QuickFIX has stopped"
            kind, _, text = line.partition(" ")
            found += [fields(text)] if kind == word else []
            self.sent += [fields(text)[35]] if kind == "sent" else []
            assert "3" not in self.sent, f"QuickFIX rejected a message: {text}"
        return found


@asynccontextmanager
async def quickfix(settings):
    script, pipe = Path(__file__).with_name("quickfix_initiator.py"), asyncio.subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        sys.executable, script, settings, stdin=pipe, stdout=pipe
    )
    try:
        await (engine := QuickFix(process)).take(1, "on")
        yield engine
    finally:
        process.stdin.close()
        await process.wait()


@pytest.mark.skipif(not find_spec("quickfix"), reason="`make test QUICKFIX=1` builds QuickFIX")
@pytest.mark.parametrize("stock", [False, True])
async def test_quickfix_trades_crashes_and_recovers_its_fills(serve, protocol, stock, tmp_path):
    exchange, settings, xml = await serve(config(QUOTED)), tmp_path / "cfg", tmp_path / "xml"
    xml.write_text(dictionary())
    text = SETTINGS.format(*split(exchange.addresses[protocol]), tmp_path, xml)
    if stock:  # QuickFIX's own dictionary, without Nasdaq's tags.
        text = text.replace(str(xml), f"{sys.prefix}/share/quickfix/FIX42.xml")
        text += "ValidateUserDefinedFields=N\n"
    settings.write_text(text)
    async with quickfix(settings) as engine:
        await engine.take(protocol == "flite")
        engine.send(order("a", "109=WXYZ"), change("a", "b", "38=300"), cancel("a", "c"))
        engine.send(order("d", "55=NONE"), "35=H|11=b")
        check(await engine.take(5), "150=0", "150=5", "35=9", "150=8", "35=j")
        engine.send(order("e", "44=10.10|76=SCAN|59=3"))
        check(await engine.take(2), "150=0", "150=2|375=ARCX" if protocol == "fix" else "150=4")
        engine.send("35=1|112=done")  # By its answer, QuickFIX has stored the numbers of the rest.
        await engine.take(1, "admin")
    async with OuchClient.connect(exchange.addresses["ouch42"], "other") as other:
        for _ in range(2):
            await other.sell("ZVZZT", 100, "10.00")
    async with quickfix(settings) as engine:
        check(await engine.take(2), "43=Y|11=b|32=100|14=100", "43=Y|11=b|32=100|14=200")
        engine.send(cancel("b", "f"))
        check(await engine.take(1), "150=4|14=200|43")
        assert engine.sent == ["A", "2"]


async def test_tshark_finds_nothing_malformed(serve, links, tshark, tmp_path):
    exchange, sessions = await serve(config(QUOTED)), []
    for protocol in "flite", "fix":
        link = await links.log_on(exchange, protocol)
        link.send(order("a"), change("a", "b", "38=300"), order("c", "54=2"), cancel("b", "d"))
        link.send(order("e", "44=10.10|76=SCAN|59=3"), order("f", "38=0"), cancel("x", "g"))
        link.send("35=1|112=x", "35=H", "35=D", "35=2|7=1|16=0", "35=0|34=99")
        while (await link.take(1))[0][35] != "2":
            pass
        sessions.append(link)
    exchange.driver.move_to(21 * HOUR)
    sent, segments, at = [], [], 1
    for link in sessions:
        await link.rest()
        sent += link.heard
    for data in sent:
        segments.append(dpkt.tcp.TCP(sport=15004, dport=9, seq=at, flags=8, data=data))
        at += len(data)
    columns = "fix.checksum_good", "fix.MsgType", "fix.MsgSeqNum", "fix.ClOrdID"
    rows = dissect(tshark, tmp_path / "tcp", segments, "tcp.port==15004,fix", *columns)
    assert {row[0] for row in rows} <= {"1", "True"}
    assert [row[1:] for row in rows] == [[m[35], m[34], m.get(11, "")] for m in map(read, sent)]
    assert {row[1] for row in rows} == set("A0234589hj")
