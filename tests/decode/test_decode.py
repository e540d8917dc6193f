import gzip
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.decode import lines, sources
from bellcross.exchange.decode.protocols import PROTOCOLS, Identifier
from bellcross.protocol import itch50, ouch42
from bellcross.protocol.fix.framing import frame
from tests.decode.captures import names, packet, pcap, pcapng, records, run, segments, tcp, udp
from tests.gateway import rash_bytes
from tests.gateway.harness import enter42
from tests.protocol.damage import SLOW, mutated, pieces, randoms
from tests.protocol.samples import wire

TIME = (36_000_000_000_001).to_bytes(6)
ADD = b"A\0\1\0\0" + TIME + struct.pack(">QcI8sI", 7, b"B", 100, b"AAPL    ", 2_000_500)
DELETE = b"D\0\1\0\0" + TIME + (7).to_bytes(8)
ITCH_FILE = b"\0\x24" + ADD + b"\0\x13" + DELETE
MOLD = b"DAY       " + struct.pack(">QH", 41, 2) + ITCH_FILE
LOGIN = b"bot   hunter2   " + b" " * 10 + b"1".rjust(20)
ACCEPTED = b"       DAY" + b"5".rjust(20)
ORDER = ouch42.inbound.encode(enter42("a"))
REJECTED = b"J" + bytes(8) + b"a".ljust(14) + b"H"
CLIENT = packet(b"L", LOGIN) + packet(b"U", ORDER) + packet(b"R")
SERVER = packet(b"A", ACCEPTED) + packet(b"S", b"S" + bytes(8) + b"S") + packet(b"S", REJECTED)
RASH = b"L%s\nU%s\nR\n" % (LOGIN, rash_bytes.enter("a"))
FIX = frame(b"35=A\x0134=1\x01554=hunter2\x01") + frame(b"35=D\x0134=2\x0158=\x1b[2J\x01")
STREAMS = {
    CLIENT: ["LoginRequest", "EnterOrder", "ClientHeartbeat"],
    RASH: ["LoginRequest", "EnterOrder", "ClientHeartbeat"],
    FIX: ["Logon", "NewOrder"],
}
MIXED = [udp(MOLD), tcp(1, CLIENT), tcp(1, SERVER, True), tcp(1, RASH, port=1), tcp(1, FIX, port=2)]
LAYOUTS = [
    (option, name, layout)
    for option, directions in PROTOCOLS.items()
    for codecs in directions
    for name, codec in codecs.items()
    for layout in codec.layouts.values()
    if name != "glimpse" or layout.prefix == b"G"
]


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "input").write_bytes(data)
        return tmp_path / "input"

    return save


def test_a_message_as_text_and_as_json(saved):
    path = saved(pcap([udp(MOLD)]))
    assert run(path).stdout.splitlines()[0] == (
        "22:13:20.000250 10.0.0.1:40000 > 10.0.0.2:9001 #41 itch AddOrder stock_locate=1"
        " tracking_number=0 timestamp=10:00:00.000000001 order_reference=7 side=B shares=100"
        " stock=AAPL price=200.0500"
    )
    assert records(path)[1] == {
        "time": "2023-11-14T22:13:20.000250Z", "source": "10.0.0.1:40000",
        "destination": "10.0.0.2:9001", "sequence": 42, "protocol": "itch", "type": "OrderDelete",
        "fields": {
            "stock_locate": 1, "tracking_number": 0, "timestamp": 36_000_000_000_001,
            "order_reference": 7,
        },
    }  # fmt: skip


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (ORDER, "ouch42 EnterOrder token=a side=B shares=100 stock=ZVZZT price=10.0000"),
        (b"X" + struct.pack(">II", 7, 0), "ouch50 CancelOrder user_ref_num=7 quantity=0"),
        (rash_bytes.executed("a", 5, 12, "R", 1), "rash Executed timestamp=10:00:00.000 token=a"),
        (b"G" + b"77".rjust(20), "glimpse EndOfSnapshot sequence_number=77"),
        (b"V\0\0\0\0" + TIME + (312_345_000_000).to_bytes(8) * 3, "level_1=3123.45000000"),
        (MOLD[:18] + b"\0\0", "mold Heartbeat session=DAY sequence_number=41"),
        (MOLD[:18] + b"\xff\xff", "mold EndOfSession"),
        (MOLD[:20], "mold Request session=DAY sequence_number=41 message_count=2"),
        (MOLD, "#42 itch OrderDelete"),
        (SERVER, "#6 ouch42 Rejected"),
        (RASH, "souptcp LoginRequest username=bot password=***"),
        (FIX, "554=*** 10="),
        (FIX, '58="\\u001b[2J"'),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_hex_is_recognised(data, words):
    result = run(data.hex())
    assert (result.exit_code, words in result.stdout) == (0, True), result.stdout


@pytest.mark.parametrize(("option", "name", "layout"), LAYOUTS, ids=[x[2].name for x in LAYOUTS])
@settings(max_examples=2)
@given(data=st.data())
def test_every_message_of_every_protocol(option, name, layout, data):
    raw = data.draw(wire(layout))
    inbound = any(layout in codec.layouts.values() for codec in PROTOCOLS[option][0].values())
    found = sources.hex_records(packet(b"U" if inbound else b"S", raw).hex())
    (record,) = Identifier(option, {}).decode(found)
    text, as_json = lines.as_text(record), lines.as_json(record)
    assert text.startswith(f"{name} {layout.kind.__name__}")
    assert all(f'"{field}": ' in as_json for field in layout.fields)
    assert (text + as_json).isascii()
    assert (text + as_json).isprintable()


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", ["{:02x}", "{:02X} ", "0x{:02x},\r\n", "\\x{:02x}", "{:02x}:"])
def test_hex_as_people_save_it(saved, form, encoding):
    text = "".join(map(form.format, ADD))
    assert names(records(saved(text.encode(encoding)))) == ["AddOrder"]


def test_ipv6(saved):
    datagram, loopback = udp(MOLD)[20:], (1).to_bytes(16)
    header = struct.pack(">B3xHBx", 0x60, len(datagram), 17) + loopback * 2
    found = records(saved(pcap([header + datagram], 101, b"")))
    assert [record["destination"] for record in found] == ["[::1]:9001"] * 2


def test_a_doubt_is_told_and_the_option_settles_it():
    event = (b"S" + bytes(8) + b"S").hex()
    assert "ouch50" in run(event).stderr
    assert (run(event, "--protocol", "ouch50").stderr, records(event)[0]["protocol"]) == (
        "", "ouch42",
    )  # fmt: skip


@pytest.mark.parametrize(
    "data",
    [
        pcap(MIXED),
        pcapng(MIXED),
        gzip.compress(pcap(MIXED)),
        pcap(MIXED, header=bytes(12) + b"\x81\x00\0\5\x08\x00"),
        pcap(MIXED, 113, bytes(14) + b"\x08\x00"),
        pcap(MIXED, 276, b"\x08\x00" + bytes(18)),
        pcap(MIXED, 0, b"\2\0\0\0"),
    ],
    ids=["ethernet", "pcapng", "gzip", "vlan", "cooked", "cooked2", "loopback"],
)
def test_each_conversation_of_a_capture_has_its_own_protocol(saved, data):
    found = records(saved(data))
    assert " ".join(record["protocol"] for record in found) == (
        "itch itch soupbintcp ouch42 soupbintcp soupbintcp ouch42 ouch42 souptcp rash souptcp"
        " fix fix"
    )
    assert "hunter2" not in str(found)
    assert names(records(saved(data), "--port", 2)) == STREAMS[FIX]


@pytest.mark.fuzz
@SLOW
@given(st.sampled_from(list(STREAMS)), randoms)
def test_segments_may_be_split_reordered_and_repeated_as_their_numbers_wrap(scratch, data, random):
    some = segments(pieces(data, random), first=-20) * 2
    random.shuffle(some)
    scratch.write_bytes(pcap([tcp(-21, b"", flags=2), *some]))
    assert names(records(scratch)) == STREAMS[data]


def test_a_lost_segment_is_reported_and_reading_goes_on(saved):
    first, _, *rest = segments([CLIENT[:60], CLIENT[60:70], CLIENT[70:-3], packet(b"U", ORDER)])
    assert names(records(saved(pcap([first, *rest])))) == [
        "LoginRequest", "10 bytes were not captured", "EnterOrder",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("data", "good", "cause"),
    [
        (ITCH_FILE[:-1], 1, "the file ends inside a message"),
        (ITCH_FILE + b"\0", 2, "the file ends inside a message"),
        (ITCH_FILE + b"\xff\xffA", 2, "claims to be 65,535 bytes"),
        (ITCH_FILE + b"\0\3Dxx", 2, "must be 19 bytes, not 3"),
        (gzip.compress(ITCH_FILE * 3)[:-4], 6, "the gzip data is damaged"),
        (pcap([udp(MOLD)] * 2)[:-1], 2, "damaged or cut off"),
        (pcapng([udp(MOLD)] * 2)[:-9], 2, "damaged or cut off"),
        (pcap([udp(MOLD[:-1])]), 0, "ends inside a message"),
        (pcap([tcp(1, CLIENT[:-9])]), 1, "the input ends inside a message"),
        (pcap([tcp(1, FIX[:-1])]), 1, "the input ends inside a message"),
        (pcap([tcp(1, FIX.replace(b"34=2", b"34=3"))]), 1, "CheckSum"),
        (pcap([tcp(1, b"GET / HTTP/1.1\r\n")]), 0, "not SoupBinTCP, SoupTCP or FIX"),
        (pcap([], 105), 0, "link type 105"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_what_comes_before_a_fault_is_printed_and_then_its_cause(saved, data, good, cause):
    found = records(saved(data))
    assert ["error" in record for record in found] == [False] * good + [True]
    assert cause in found[-1]["error"]


def test_input_of_no_use_is_refused(saved, tmp_path):
    for arguments, cause in [
        (["abc"], "no such file, and not pairs of hex digits"),
        ([tmp_path], "cannot be read"),
        ([saved(b"")], "it is empty"),
        (["00", "--protocol", "x"], "must be one of itch"),
    ]:
        with pytest.raises(InputError, match=cause):
            run(*arguments)
    with pytest.raises(InputError, match="not a pcap"):
        run(saved(b"\x89PNG\r\n"))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("decode") / "input"


SOUND = [pcap(MIXED), pcapng(MIXED), ITCH_FILE * 3, gzip.compress(pcap(MIXED), mtime=0)]


@pytest.mark.fuzz
@SLOW
@pytest.mark.parametrize("sound", SOUND, ids=["pcap", "pcapng", "itch", "gzip"])
@given(data=st.data())
def test_a_damaged_file_gives_plain_lines_or_a_refusal(scratch, sound, data):
    scratch.write_bytes(data.draw(mutated(st.just(sound), 6)))
    try:
        found = records(scratch)
    except InputError as error:
        found = [{"error": str(error)}]
    assert all(names([record]) != [None] for record in found)


@pytest.mark.fuzz
@SLOW
@given(mutated(st.sampled_from([*STREAMS, SERVER, MOLD, ADD, ORDER])).filter(bool))
def test_damaged_hex_is_never_passed_over_in_silence(data):
    assert records(data.hex())


def test_the_real_itch_captures_hold_what_their_names_say(data):
    ours = {
        "AddOrderNoMPID": "AddOrder", "AddOrderWithMPID": "AddOrderWithAttribution",
        "LULDAuctionCollar": "LuldAuctionCollar", "NetOrderImbalanceIndicator": "Noii",
        "NonCrossTrade": "Trade", "RegSHORestriction": "RegShoRestriction",
        "Multiple.Packets": "AddOrder",
    }  # fmt: skip
    paths = list((data / "captures/itch").iterdir())
    assert len(paths) == 16
    for path in paths:
        found = records(path)
        assert {record.get("protocol") for record in found} == {"itch"}
        assert ours.get(path.stem, path.stem) in names(found)


def test_the_real_ouch_captures_hold_what_their_names_say(data):
    found = [records(path)[0] for path in sorted((data / "captures/ouch50").iterdir())]
    assert [(record["protocol"], record["type"]) for record in found] == [
        ("ouch50", "CancelOrder"), ("ouch50", "Canceled"), ("soupbintcp", "ClientHeartbeat"),
        ("ouch50", "EnterOrder"), ("ouch50", "Accepted"), ("soupbintcp", "ServerHeartbeat"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("name", "count"), [("20191230-snippet.itch50", 1000), ("synthetic-ritch.itch50.gz", 12_012)]
)
def test_real_itch_files(data, name, count):
    found = list(Identifier(None, {}).decode(sources.file_records(data / "itch" / name, [])))
    assert sum(isinstance(record.body.message, itch50.ItchMessage) for record in found) == count
