"""Nasdaq's own client trades with us, and Wireshark reads what we send."""

import subprocess

import dpkt
from nasdaq_protocols import soup as nasdaq

from bellcross.exchange.engine.times import HOUR
from bellcross.protocol import mold, ouch42, soup
from tests.gateway.flow import random_flow
from tests.gateway.harness import TEN, config, enter42, framed, kinds
from tests.server.wire import datagram, login_request, split


async def test_nasdaqs_client_logs_in_and_trades(serve):
    exchange = await serve()
    session = await nasdaq.connect_async(split(exchange.addresses["ouch42"]), "bot", "pw")
    for order in [enter42("b"), enter42("s", "S")]:
        session.send_unseq_data(ouch42.inbound.encode(order))
    reports = [ouch42.outbound.decode(bytes((await session.receive_msg()).data)) for _ in range(5)]
    await session.close()
    assert kinds(reports) == "SAAEE"
    assert {(fill.token, fill.execution_price) for fill in reports[3:]} == {("b", TEN), ("s", TEN)}


def dissect(tshark, path, segments, rule, *fields):
    loopback = bytes([127, 0, 0, 1])
    with path.open("wb") as file:
        capture = dpkt.pcap.Writer(file, linktype=101, snaplen=65535)
        for segment in segments:
            kind = dpkt.ip.IP_PROTO_TCP if "tcp" in rule else dpkt.ip.IP_PROTO_UDP
            capture.writepkt(bytes(dpkt.ip.IP(src=loopback, dst=loopback, p=kind, data=segment)), 0)
    columns = [word for field in ["_ws.malformed", *fields] for word in ("-e", field)]
    command = [tshark, "-n", "-r", path, "-d", rule, "-T", "fields", *columns]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rows = [line.split("\t") for line in output.splitlines()]
    assert [row[0] for row in rows] == [""] * len(segments)
    return [row[1:] for row in rows]


async def test_tshark_finds_nothing_malformed(serve, sockets, tshark, tmp_path):
    exchange = await serve(config())
    group = sockets.join(exchange.addresses["mold"])
    link = await sockets.login(exchange)
    await link.send(*random_flow(4, 200), enter42("bad", price=0))
    packets = [link.answer]
    while packets[-1].TYPE != "S" or packets[-1].payload[:1] != b"J":
        packets.append(await link.packet())
    exchange.driver.move_to(21 * HOUR)
    packets += await link.rest()

    segments, at = [dpkt.tcp.TCP(sport=9, dport=15000, flags=24, data=login_request())], 1
    segments.append(dpkt.tcp.TCP(sport=9, dport=15000, flags=24, data=framed(enter42("a"))))
    segments[1].seq = segments[0].seq + 49 & 0xFFFFFFFF
    for data in map(soup.frame, packets):
        segments.append(dpkt.tcp.TCP(sport=15000, dport=9, seq=at, flags=8, data=data))
        at += len(data)
    fields = ["soupbintcp.packet_type", "ouch.packet_type", "ouch.order_token"]
    fields.append("ouch.replacement_order_token")
    rows = dissect(tshark, tmp_path / "tcp", segments, "tcp.port==15000,soupbintcp", *fields)[2:]
    assert [row[0].strip("'") for row in rows] == [packet.TYPE for packet in packets]
    reports = [ouch42.outbound.decode(packet.payload) for packet in packets[1:-1]]
    assert set(kinds(reports)) >= set("SAUCEMJ")
    assert all(row[1] for row in rows[1:-1])
    for row, report in zip(rows[1:-1], reports, strict=True):
        assert getattr(report, "token", "") == (row[2] or row[3]).strip()

    sent = [await datagram(group)]
    while sent[-1][18:20] != b"\xff\xff":
        sent.append(await datagram(group))
    segments = [dpkt.udp.UDP(sport=9, dport=15011, ulen=8 + len(each), data=each) for each in sent]
    fields = ["moldudp64.sequence", "moldudp64.count", "moldudp64.msgdata"]
    rows = dissect(tshark, tmp_path / "udp", segments, "udp.port==15011,moldudp64", *fields)
    assert rows == [
        [
            str(each.sequence_number),
            str(each.message_count),
            ",".join(m.hex() for m in each.messages()),
        ]
        for each in map(mold.downstream.decode, sent)
    ]
