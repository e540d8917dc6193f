"""`bellcross batch` as a user runs it, with real exchanges and bots."""

import csv
import os
import re
import signal
import socket
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from bellcross.exchange.engine.times import HOUR
from bellcross.protocol import itch50

COMMAND = [sys.executable, "-m", "bellcross.exchange", "batch", "plan.toml"]
DOC = Path(__file__).parents[3] / "docs" / "batch.md"

# With seed 1 it sells to a recorded bid and leaves a bid of its own, and with seed 2 it fails.
MIXED_BOT = """
import asyncio, os, sys
if os.environ["BELLCROSS_SEED"] == "2":
    sys.exit("no;=HYPERLINK(1)")
from clients import OuchClient
async def main():
    async with OuchClient.connect(sys.argv[1], "=1+1", "pw") as client:
        await client.sell("ZVZZT", 100, "10.00")
        await client.buy("ZVZZT", 40, "10.02")
asyncio.run(main())
"""
# It and its child hold a connection, which closes only when both have ended.
STUCK_BOT = """
import os, signal, socket, sys
link = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
if os.fork():
    link.sendall(os.environ["BELLCROSS_CONTROL"].encode())
signal.pause()
"""


def batch(folder, *options):
    return subprocess.run([*COMMAND, *options], cwd=folder, capture_output=True, text=True)


def rows(folder):
    return list(csv.DictReader((folder / "plan.csv").read_text().splitlines()))


def test_the_documented_plan_gives_one_table_locally_and_on_dask(tmp_path):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    blocks = dict(re.findall(r"```(toml|python|console)\n(.*?)```", DOC.read_text(), re.DOTALL))
    (tmp_path / "plan.toml").write_text(blocks["toml"])
    (tmp_path / "bot.py").write_text(blocks["python"])
    local = batch(tmp_path)
    assert (local.returncode, local.stdout) == (0, blocks["console"].partition("\n")[2])
    assert "[2/2]" in local.stderr
    table = rows(tmp_path)
    assert [(row["seed"], row["position"]) for row in table] == [("1", "500"), ("2", "500")]
    assert table[0]["profit"] != table[1]["profit"]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, processes=False, protocol="tcp", host="127.0.0.1",
        dashboard_address=None, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:  # fmt: skip
        remote = batch(tmp_path, "--dask", cluster.scheduler_address, "--output", "dask.csv")
    assert remote.returncode == 0, remote.stderr
    assert (tmp_path / "dask.csv").read_bytes() == (tmp_path / "plan.csv").read_bytes()


def test_a_recorded_day_has_its_figures_and_only_a_failed_run_is_repeated(tmp_path):
    day = [
        itch50.AddOrder(1, 0, 10 * HOUR, 1, "B", 300, "ZVZZT", 100_000),
        itch50.AddOrder(1, 0, 11 * HOUR, 2, "S", 40, "ZVZZT", 100_200),
    ]
    records = map(itch50.encode, day)
    (tmp_path / "-day").write_bytes(b"".join(len(r).to_bytes(2) + r for r in records))
    (tmp_path / "bot.py").write_text(MIXED_BOT)
    (tmp_path / "plan.toml").write_text(
        'bot = "{python} bot.py {ouch42}"\nconfig = "ci"\ndays = "*day"\nseeds = 2\n'
        'start = "10:30:00"\nuntil = "12:00:00"'
    )
    assert batch(tmp_path).returncode == 1
    good, bad = table = rows(tmp_path)
    assert list(good.values())[:9] == [
        "'-day",
        "1",
        "ok",
        "'=1+1",
        "ZVZZT",
        "2",
        "40",
        "100",
        "-60",
    ]
    # Sold 100 at 10.00 and bought 40 at 10.02, the last sale, at which 60 are still owed.
    assert Decimal(good["profit"]) + Decimal(good["fees"]) == Decimal("-2.00")
    assert 0 < Decimal(good["fees"]) < Decimal("0.30")  # The take fee, less a rebate.
    assert (bad["status"], bad["profit"]) == ("failed", "")
    assert bad["cause"] == "the bot exited with status 1: no;'=HYPERLINK(1)"
    again = batch(tmp_path)
    assert again.stdout == "plan.csv: 0 finished, 1 kept from before, 1 failed\n"
    assert rows(tmp_path) == table


def test_a_day_that_cannot_be_read_is_a_row_with_the_cause(tmp_path):
    (tmp_path / "day").write_text("")
    (tmp_path / "plan.toml").write_text('bot = "true"\nconfig = "ci"\ndays = ["day"]')
    assert batch(tmp_path).returncode == 1
    assert re.match("the exchange exited with status 2: .*it is empty", rows(tmp_path)[0]["cause"])


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_process_outlives_the_batch(tmp_path, number, status):
    (tmp_path / "bot.py").write_text(STUCK_BOT)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        bot = f"{{python}} bot.py {listener.getsockname()[1]}"
        (tmp_path / "plan.toml").write_text(f'bot = "{bot}"\nconfig = "ci"\nseeds = 3')
        listener.settimeout(60)
        # A shell's background job would hand down an ignored SIGINT.
        with subprocess.Popen(
            [*COMMAND, "--jobs=1"], cwd=tmp_path, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:  # fmt: skip
            try:
                with listener.accept()[0] as link:
                    host, port = link.recv(100).decode().split(":")
                    with socket.create_connection((host, int(port))) as control:
                        control.sendall(f"GET /healthz HTTP/1.1\r\nHost: {host}\r\n\r\n".encode())
                        assert control.recv(1)
                        os.kill(process.pid, number)
                        assert process.wait() == status
                        assert link.recv(1) == b""
                        assert b"200 OK" in control.makefile("rb").read()  # To its end.
            finally:
                process.kill()
            assert b"Traceback" not in process.stderr.read()
