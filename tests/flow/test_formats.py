import gzip
import io
import sys

import dpkt
import pytest

from bellcross.exchange.common.errors import InputError
from tests.flow.itch_files import add, delete, execute, framed, notable, verify_file

MBO = """ts_event,rtype,instrument_id,action,side,price,size,order_id,symbol
2025-01-02T15:00:00.000000001Z,160,7,A,B,10.000000000,100,1,ZVZZT
2025-01-02T15:00:00.000000002Z,160,7,A,B,10.000000000,100,2,ZVZZT
2025-01-02T15:00:00.000000003Z,160,7,M,B,10.000000000,200,1,ZVZZT
2025-01-02T15:00:00.000000004Z,160,7,M,B,10.000000000,60,2,ZVZZT
2025-01-02T15:00:01.000000000Z,160,7,T,A,10.000000000,40,0,ZVZZT
2025-01-02T15:00:01.000000000Z,160,7,F,B,10.000000000,40,2,ZVZZT
2025-01-02T15:00:01.000000000Z,160,7,C,B,10.000000000,40,2,ZVZZT
2025-01-02T15:00:02.000000000Z,160,7,T,N,10.005000000,5,0,ZVZZT
"""
MESSAGES = """36000.1,1,11,100,100000,1
36000.2,4,5,30,100000,1
36000.3,4,5,20,100000,1
36000.4,4,11,100,100000,1
36000.5,5,0,7,100050,1
"""
BOOKS = """100100,300,100000,150
100100,300,100000,120
100100,300,100000,100
100100,300,99900,400
100100,300,99900,400
"""
NAME = "ZVZZT_2025-01-02_34200000_57600000_{}_1.csv"


def reversed_columns(text):
    return "".join(",".join(line.split(",")[::-1]) + "\n" for line in text.splitlines())


SAVED = {
    "clean": str.encode,
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "semicolons": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "title": lambda text: f"Orders, January\n\n{text},,,\n".encode(),
    "quoted": lambda text: ('"' + text.replace(",", '", "').replace("\n", '"\n"')[:-1]).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
MBO_SAVED = {
    **SAVED,
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "another order": lambda text: reversed_columns(text).encode(),
    "short prices": lambda text: text.replace("10.000000000", "10").encode(),
    "raw prices": lambda text: text.replace("10.00", "1000").encode(),
}


@pytest.mark.parametrize("name", MBO_SAVED)
def test_databento_however_it_was_saved(tmp_path, live, name):
    (tmp_path / "mbo").write_bytes(MBO_SAVED[name](MBO))
    day = live(tmp_path / "mbo", "10:00:00")
    sent = day.until("10:00:02", "AUXEP")
    assert "".join(message.TYPE for message in sent) == "AAUXEP"
    assert (sent[0].stock, sent[0].timestamp) == ("ZVZZT", 36_000 * 10**9 + 1)
    assert (sent[-1].shares, sent[-1].price) == (5, 100_050)
    assert list(day.book.values()) == [["B", 100_000, 20], ["B", 100_000, 200]]


def test_a_databento_clear_empties_the_book(verify):
    cleared = MBO + "2025-01-02T15:00:03Z,160,7,R,N,,0,0,ZVZZT\n"
    assert "open_orders" not in verify(cleared.encode())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",60,2,", ",60,2E+09,", "line 5: a spreadsheet has rounded the order_id to 2E+09"),
        ("2025-01-02T15:00:02.000000000Z", "1/2/2025 15:00", "line 9: the ts_event '1/2/2025"),
        (",200,1,ZVZZT", "", "line 4: it has too few columns"),
        (",200,", ',"1,000",', "line 4: the size '1,000' is not a plain number"),
    ],
)
def test_a_bad_row_is_named(verify, old, new, cause):
    assert verify(MBO.replace(old, new).encode())["damage"].startswith(cause)


def test_a_csv_that_ends_inside_a_row_is_cut_off(verify):
    found = verify(MBO[:-12].encode())
    assert (found["messages"], found["cut_off"]) == (7, True)


def test_a_missing_column_is_named(verify):
    with pytest.raises(InputError, match="a column order_id, which this file lacks"):
        verify(MBO.replace("order_id", "other").encode())


def test_dbn_without_its_library_says_what_to_install(verify, monkeypatch):
    monkeypatch.setitem(sys.modules, "databento_dbn", None)
    with pytest.raises(InputError, match=r"pip install 'bellcross\[databento\]'"):
        verify(b"DBN\x03" + bytes(200))


@pytest.mark.parametrize("given", ["message", "orderbook"])
@pytest.mark.parametrize("name", SAVED)
def test_a_lobster_pair_however_it_was_saved(tmp_path, live, name, given):
    for kind, text in (("message", MESSAGES), ("orderbook", BOOKS)):
        (tmp_path / NAME.format(kind)).write_bytes(SAVED[name](text))
    day = live(tmp_path / NAME.format(given), "10:00:00")
    fills = day.until("10:00:01", "E")
    assert [fill.executed_shares for fill in fills] == [30, 20, 100]
    assert list(day.book.values()) == [["S", 100_100, 300], ["B", 99_900, 400]]
    assert list(day.core.engine.stocks) == ["ZVZZT"]


def test_inferred_shares_are_never_counted_as_reproduced(tmp_path):
    for kind, text in (("message", MESSAGES), ("orderbook", BOOKS)):
        (tmp_path / NAME.format(kind)).write_text(text)
    found = verify_file(tmp_path / NAME.format("message"))
    keys = ("executions", "reproduced", "unknown_executions", "unknown_orders", "inferred")
    assert [found[key] for key in keys] == [1, 1, 2, 2, 3]


def test_lobster_messages_alone_with_a_header_in_another_order(verify):
    text = reversed_columns("Time,Event Type,Order ID,Size,Price,Direction\n" + MESSAGES)
    halt = "-1,-1,0,0,7,36001\n-1,0,0,0,7,36002\n-1,1,0,0,7,36003\n"
    found = verify((text + halt).encode())
    assert [found[key] for key in ("reproduced", "unknown_orders", "halts")] == [1, 2, 1]


def capture(*packets):
    writer = dpkt.pcap.Writer(file := io.BytesIO())
    for sequence, *messages in packets:
        header = b"SESSION001" + sequence.to_bytes(8) + len(messages).to_bytes(2)
        udp = dpkt.udp.UDP(sport=1, dport=2, data=header + framed(*messages))
        ip = dpkt.ip.IP(p=dpkt.ip.IP_PROTO_UDP, data=udp)
        writer.writepkt(bytes(dpkt.ethernet.Ethernet(data=ip)), 1)
    return file.getvalue()


def test_a_capture_is_played_once_and_in_order(tmp_path):
    first = (1, add(1), add(2))
    content = capture(first, first, (4, execute(2)), (3, execute(1)), (7, add(3)), (8, delete(3)))
    (tmp_path / "day").write_bytes(content[:-5])
    assert notable(verify_file(tmp_path / "day")) == {
        "messages": 5,
        "executions": 2,
        "reproduced": 2,
        "open_orders": 1,
        "missed": 2,
        "cut_off": True,
    }
