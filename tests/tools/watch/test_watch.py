"""`bellcross watch`, as a process, against `bellcross serve`."""

import asyncio
import json
import os
import pty
import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from subprocess import PIPE

import pytest
from rich.console import Console

from bellcross.clients import BookBuilder, OuchClient
from bellcross.exchange.tools.watch.views import FeedEvent, Messages
from bellcross.protocol import itch50


@contextmanager
def bellcross(*arguments, stdout=PIPE):
    command = [sys.executable, "-m", "bellcross.exchange", *arguments]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(
        command, stdout=stdout, stderr=PIPE, text=True, env=environment
    ) as process:
        try:
            yield process
        finally:
            process.kill()


async def trade(address):
    async with OuchClient.connect(address, "bot", "pw") as client:
        await client.buy("MSFT", 300, "399.00")
        await client.buy("AAPL", 100, "199.99")
        await client.sell("AAPL", 1500, "200.05")
        await (await client.buy("AAPL", 40, "200.05")).wait()


@contextmanager
def traded_exchange():
    with bellcross("serve", "ci", "--any-ports") as server:
        addresses = json.loads(server.stdout.readline())
        asyncio.run(trade(addresses["ouch42"]))
        yield server, addresses


@pytest.fixture(scope="module")
def addresses():
    with traded_exchange() as (_, addresses):
        yield addresses


@pytest.fixture(scope="module")
def multicast(addresses):
    return "--group", addresses["mold"], "--rerequest", addresses["rerequest"]


def lines_until(process, text):
    lines = []
    for line in process.stdout:
        lines.append(line.rstrip("\n"))
        if text in line:
            return lines
    raise AssertionError(process.stderr.read())


def test_multicast_shows_one_symbols_fills_and_ends_cleanly_on_ctrl_c(multicast):
    with bellcross("watch", "aapl", *multicast) as watch:
        lines = lines_until(watch, " trade ")
        watch.send_signal(signal.SIGINT)
        assert (watch.wait(), watch.stderr.read()) == (0, "")
    assert [re.sub(r"#\d+", "#", line) for line in lines[-3:]] == [
        "10:00:00.000000000  AAPL      add        buy 100 at 199.99  #",
        "10:00:00.000000000  AAPL      add        sell 1,500 at 200.05  #",
        "10:00:00.000000000  AAPL      trade      40 at 200.05  against sell #",
    ]
    assert not any("MSFT" in line for line in lines)


def test_json_over_tcp_has_every_message_until_the_session_ends():
    with (
        traded_exchange() as (server, addresses),
        bellcross("watch", "--json", "--tcp", addresses["itch"]) as watch,
    ):
        messages = [json.loads(line) for line in lines_until(watch, "executed_shares")]
        server.terminate()
        assert (watch.wait(), watch.stderr.read()) == (0, "")
    assert [each["sequence"] for each in messages] == list(range(1, len(messages) + 1))
    assert [messages[-1][key] for key in ("type", "symbol", "executed_shares")] == ["E", "AAPL", 40]


def test_a_piped_book_is_a_line_a_change_and_stops_when_the_pipe_closes(addresses):
    with bellcross("watch", "AAPL,APPL", "--book", "--tcp", addresses["itch"]) as watch:
        lines = lines_until(watch, "1460")
        watch.stdout.close()
        assert (watch.wait(), watch.stderr.read()) == (
            0,
            "bellcross: the feed does not list APPL\n",
        )
    assert [line[20:] for line in lines] == [
        "AAPL      bids 100@199.99  offers -",
        "AAPL      bids 100@199.99  offers 1500@200.05",
        "AAPL      bids 100@199.99  offers 1460@200.05",
    ]


def test_a_book_as_json(addresses):
    with bellcross("watch", "--book", "--json", "--tcp", addresses["itch"]) as watch:
        book = json.loads(lines_until(watch, "1460")[-1])
    assert (book["bids"], book["offers"]) == ([[1_999_900, 100]], [[2_000_500, 1460]])


def test_a_terminal_gets_ladders(addresses):
    screen, terminal = pty.openpty()
    with bellcross("watch", "--book", "--tcp", addresses["itch"], stdout=terminal):
        os.close(terminal)
        shown = b""
        while b"1,460" not in shown:
            shown += os.read(screen, 1 << 16)
    os.close(screen)
    text = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", shown.decode(errors="replace"))
    assert "AAPL  last 40 at 200.05" in text
    assert re.search(r"100 +199\.99 +200\.05 +1,460", text)


def test_silence_is_explained():
    with socket.socket(type=socket.SOCK_DGRAM) as mute:
        mute.bind(("127.0.0.1", 0))
        port = mute.getsockname()[1]
        options = "--group", f"239.192.0.250:{port}", "--rerequest", f"127.0.0.1:{port}"
        with bellcross("watch", "--timeout", "1", *options) as watch:
            assert watch.wait() == 2
            assert "Check that the exchange is running" in watch.stderr.read()


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--tcp", "nowhere"], "is not an address"), (["--book", "--imbalances"], "choose one")],
)
def test_bad_options_get_one_line(options, cause):
    with bellcross("watch", *options) as watch:
        (line,) = watch.stderr.readlines()
        assert (watch.wait(), cause in line) == (2, True)


def test_imbalances_alone_and_hostile_text_stays_text(capsys):
    view = Messages(itch50.Noii, False, Console(force_terminal=False))
    noii = itch50.Noii(1, 0, 5, 1200, 300, "S", "\x1b[2J", 0, 99_900, 100_000, "C", "L")
    for message in (itch50.SystemEvent(0, 0, 0, "Q"), noii):
        view.show(FeedEvent(1, message, BookBuilder()[noii.stock], None))
    assert capsys.readouterr().out == (
        r"00:00:00.000000005  \x1b[2J      imbalance  "
        "closing  sell 300  paired 1,200  reference 10.00  near 9.99  far -\n"
    )


@pytest.mark.parametrize("layout", itch50.codec.layouts.values(), ids=lambda layout: layout.name)
def test_every_type_of_message_has_a_line(layout, capsys):
    message = layout.decode(layout.prefix + b"\x01" * (layout.size - 1))
    Messages(itch50.ItchMessage, False, Console(force_terminal=False)).show(
        FeedEvent(1, message, None, None)
    )
    (line,) = capsys.readouterr().out.splitlines()
    assert line.isprintable()
