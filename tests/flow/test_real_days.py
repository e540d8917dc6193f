import csv
from datetime import datetime
from decimal import Decimal
from itertools import groupby

from bellcross.exchange.engine.times import HOUR, SECOND, parse_time
from tests.flow.itch_files import notable, unframed, verify_file
from tests.flow.live import apply, levels

AAPL = "itch/aapl-20200130-first10k.itch50"
ARL = "databento/ARL-20250717-mbo.csv"


def test_the_aapl_feed_rebuilds_nasdaqs_book_after_every_message(data, live):
    day = live(data / AAPL, "04:00:00")
    kinds = "AFUDECXP"
    real = [each for each in unframed((data / AAPL).read_bytes()) if each.TYPE in kinds]
    theirs, ours = {}, {}
    for recorded, sent in zip(real, day.until("10:00:00", kinds), strict=True):
        assert (sent.timestamp, sent.TYPE) == (recorded.timestamp, recorded.TYPE.replace("F", "A"))
        if apply(theirs, recorded) | apply(ours, sent):
            assert list(ours.values()) == list(theirs.values())  # In time priority.
        else:
            assert (sent.shares, sent.price) == (recorded.shares, recorded.price)
    assert (len(ours), day.replay.counts.disagreements) == (215, 0)


def test_a_late_start_gives_the_book_and_none_of_its_history(data, live):
    real, start_ns, theirs = unframed((data / AAPL).read_bytes()), parse_time("07:00:00"), {}
    for message in real:
        if message.timestamp < start_ns:
            apply(theirs, message)
    day = live(data / AAPL, "07:00:00")
    assert len(day.until(start_ns, "AFUDECXP")) == len(theirs) > 20
    assert list(day.book.values()) == list(theirs.values())
    assert day.replay.counts.skipped > 1000


def test_the_arl_feed_equals_the_vendors_book_at_every_sequence_number(data, live):
    def rows(name):
        with (data / name).open() as file:
            return list(csv.DictReader(file))

    def depth(row, side):
        cells = [[row[f"{side}_{kind}_0{n}"] for kind in ("px", "sz", "ct")] for n in range(10)]
        return [(int(Decimal(px) * 10_000), int(sz), int(ct)) for px, sz, ct in cells if px]

    vendor = {row["sequence"]: row for row in rows(ARL.replace("mbo", "mbp10"))}
    day = live(data / ARL, "04:00:00")
    sent, book, compared = iter(day.until("20:00:00", "ADEX")), {}, 0
    for sequence, records in groupby(rows(ARL), lambda row: row["sequence"]):
        for record in records:
            if record["action"] in "AC":  # A fill is one message, where its cancel stands.
                message, stamp = next(sent), record["ts_event"]
                utc = datetime.fromisoformat(stamp)
                seconds = (utc.hour * 60 + utc.minute) * 60 + utc.second
                if utc.day == 17:
                    assert message.timestamp == seconds * SECOND + int(stamp[20:29]) - 4 * HOUR
                apply(book, message)
        if row := vendor.get(sequence):
            compared += 1
            assert levels(book, "B")[:10] == depth(row, "bid")
            assert levels(book, "S")[:10] == depth(row, "ask")
    assert (compared, day.replay.counts.disagreements) == (3360, 0)


def test_the_arl_fills_are_reproduced(data):
    found = verify_file(data / ARL)
    keys = ("messages", "executions", "reproduced", "hidden_trades", "unknown_orders")
    assert [found[key] for key in keys] == [5886, 11, 11, 35, 0]


def test_goog_plays_to_its_end(data):
    found = verify_file(data / "lobster/LOBSTER_SampleFile_GOOG_2012-06-21_10.zip")
    assert (found["messages"], found["hidden_trades"], found["damage"]) == (147_916, 3913, None)
    assert found["executions"] + found["unknown_executions"] == 7765
    assert found["reproduced"] > 0.99 * found["executions"] > 7000


def test_dbn_names_its_symbol_and_gives_new_york_time(data, live):
    day = live(data / "databento/py-xnas.mbo.dbn.zst", "04:00:00")
    sent = day.until("05:00:00", "A")
    assert [(m.stock, m.side, m.shares, m.price) for m in sent] == [
        ("NVDA", "B", 2, 5_020_000),
        ("NVDA", "B", 1, 5_120_100),
        ("NVDA", "S", 17, 5_390_000),
        ("NVDA", "B", 1, 5_100_100),
    ]
    assert sent[0].timestamp == parse_time("04:01:28.297098637")


def test_a_real_capture_whose_headers_are_blank(data):
    found = notable(verify_file(data / "captures/itch/OrderExecuted.pcap"))
    assert found == {"messages": 5, "unknown_orders": 5, "unknown_executions": 5}


def test_the_open_of_many_symbols_keeps_its_cross_prints(data, live):
    path = data / "itch/20191230-snippet.itch50"
    real = [m for m in unframed(path.read_bytes()) if m.TYPE == "Q"]
    sent = live(path, "09:29:59").until("09:31:00", "Q")
    prints = {(m.stock, m.shares, m.cross_price, m.timestamp) for m in sent}
    assert len(real) == 4
    assert {(m.stock, m.shares, m.cross_price, m.timestamp) for m in real} <= prints
