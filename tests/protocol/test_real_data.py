import gzip

import dpkt
import pytest

from bellcross.protocol import itch50, mold, ouch50, soup
from bellcross.protocol.appendage import Tag
from tests.protocol.real_data import itch_records


def payloads(path):
    with path.open("rb") as file:
        return [dpkt.ethernet.Ethernet(frame).data.data.data for _, frame in dpkt.pcap.Reader(file)]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("aapl-20200130-first10k", 10_000),
        ("20191230-snippet", 1000),
        ("directory-first1MiB", 35_581),
    ],
)
def test_real_itch_round_trips(data, name, count):
    records = list(itch_records(data / "itch" / f"{name}.itch50"))
    assert len(records) == count
    assert [itch50.encode(itch50.decode(record)) for record in records] == records


def test_a_file_without_lengths_splits_by_our_sizes(data):
    raw, at, count = gzip.decompress((data / "itch/synthetic-ritch.itch50.gz").read_bytes()), 0, 0
    while at < len(raw):
        record = raw[at + 2 : at + 2 + itch50.codec.layouts[raw[at + 2 : at + 3]].size]
        assert itch50.encode(itch50.decode(record)) == record
        at, count = at + 2 + len(record), count + 1
    assert count == 12_012


def test_captured_mold_packets_round_trip(data):
    types = set()
    for path in (data / "captures/itch").glob("*.pcap"):
        for datagram in payloads(path):
            packet = mold.downstream.decode(datagram)
            messages = [itch50.decode(raw) for raw in packet.messages()]
            again = map(itch50.encode, messages)
            assert [*mold.packets(packet.session, packet.sequence_number, again, 1452)] == [
                datagram
            ]
            types |= {message.TYPE for message in messages}
    assert types == set("ACDEFHIJLPQSUXY")


def test_captured_ouch50_round_trips(data):
    seen = {}
    for path in (data / "captures/ouch50").glob("*.pcap"):
        [raw] = payloads(path)
        inbound = raw[2:3] in b"UR"
        packet = seen[path.stem] = (soup.inbound if inbound else soup.outbound).decode(raw[2:])
        assert soup.frame(packet) == raw
        if hasattr(packet, "payload"):
            codec = ouch50.inbound if inbound else ouch50.outbound
            seen[path.stem] = codec.decode(packet.payload)
            assert codec.encode(seen[path.stem]) == packet.payload
    assert len(seen) == 6
    accepted, canceled = seen["OrderAcceptedMessage"], seen["CanceledMessage"]
    assert list(accepted.options) == [Tag.FIRM, Tag.BBO_WEIGHT_INDICATOR]
    assert (canceled.user_ref_num, canceled.quantity) == (accepted.user_ref_num, accepted.quantity)
    assert canceled.options is None
