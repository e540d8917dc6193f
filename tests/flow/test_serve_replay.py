import json
import subprocess
import sys
from itertools import pairwise

import pytest

from bellcross.clients import OuchClient, from_wire
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import load_config
from bellcross.exchange.config.replay import with_replay_options
from bellcross.exchange.engine.times import parse_time
from tests.flow.itch_files import add, delete, framed, unframed
from tests.flow.live import apply, at, levels


def join_of_the_best_bid(real):
    """From Nasdaq's messages alone: a time to join a queue, its price, and when its turn comes."""
    book, joined = {}, None
    for message, following in pairwise(real):
        if joined and message.TYPE == "P" and message.price <= joined["price"]:
            joined = None  # A hidden trade could fill it too, so this queue proves less.
        elif joined and message.TYPE == "E":
            side, price, _ = book[message.order_reference]
            if side == "B" and message.order_reference in joined["ahead"]:
                joined["fills_ahead"] += 1
            elif side == "B" and price <= joined["price"]:
                if joined["fills_ahead"] > 1 and message.timestamp > joined["last_ns"]:
                    return joined["time_ns"], joined["price"], message.timestamp
                joined = None
        apply(book, message)
        if joined:
            joined["last_ns"] = message.timestamp
            if any(side == "S" and price <= joined["price"] for side, price, _ in book.values()):
                joined = None
        elif (bids := levels(book, "B")) and following.timestamp > message.timestamp:
            price = bids[0][0]
            ahead = {key for key, order in book.items() if order[:2] == ["B", price]}
            joined = {"time_ns": message.timestamp, "price": price, "ahead": ahead}
            joined.update(fills_ahead=0, last_ns=message.timestamp)
    raise AssertionError("no queue at the best bid was ever traded through")


async def test_a_bot_that_joins_the_best_bid_in_aapl_waits_for_those_ahead(data, serve):
    path = data / "itch/aapl-20200130-first10k.itch50"
    join_ns, price, turn_ns = join_of_the_best_bid(unframed(path.read_bytes()))
    exchange = await serve(with_replay_options(load_config("ci"), path, None), start_ns=join_ns)
    async with OuchClient.connect(exchange.addresses["ouch42"], "bot", "pw") as client:
        order = await client.buy("AAPL", 1, from_wire(price), tif="system-day")
        exchange.driver.move_to(turn_ns - 1)
        await client.buy("AAPL", 1, "1.00", tif="system-day")  # Its answer follows any fill.
        assert order.filled == 0
        exchange.driver.move_to(turn_ns)
        await order.wait()
        assert (order.filled, order.average_price) == (1, from_wire(price))


@pytest.fixture
def day(tmp_path):
    messages = at("11:00", add(1, stock="AAPL"), delete(9)) + at("11:30", add(2, stock="MSFT"))
    (tmp_path / "day").write_bytes(framed(*messages) + b"\0")
    return tmp_path / "day"


def test_the_recording_takes_the_place_of_the_traders_in_its_symbols(day):
    demo = load_config("demo")
    config = with_replay_options(demo, day, "msft")
    assert config.start_ns == parse_time("11:30")
    assert set(demo.traders) - set(config.traders) == {"MSFT"}
    assert not with_replay_options(demo, day, None).traders


def test_a_config_finds_its_file_beside_itself(day):
    day.with_name("own.toml").write_text('[any-login]\n[replay]\nfile = "day"\nsymbols = ["aapl"]')
    config = load_config(str(day.with_name("own.toml")))
    assert (config.replay.symbols, config.start_ns) == (("AAPL",), parse_time("11:00"))


def test_a_symbol_that_is_not_in_the_file_is_refused(day):
    with pytest.raises(InputError, match="no order or trade in QQQ"):
        with_replay_options(load_config("ci"), day, "QQQ")


def test_serve_logs_its_counts(day):
    day.with_name("own.toml").write_text('[any-login]\n[symbols.X]\n[log]\nformat = "json"')
    options = [day.with_name("own.toml"), "--any-ports", "--replay", day, "--start", "12:00"]
    command = [sys.executable, "-m", "bellcross.exchange", "serve", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.terminate()
        lines = {line["event"]: line for line in map(json.loads, process.stderr)}
    keys = ("skipped", "unknown_orders", "disagreements", "cut_off")
    assert [lines["replay ended"][key] for key in keys] == [3, 1, 0, True]
