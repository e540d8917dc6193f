"""Days with every kind of account. It made the `.gz` files in release-0.1/, which must stay as is.

They were made in a checkout of release 0.1.0 (a9c53e8), by `PYTHONPATH=. python THIS_FILE FOLDER`.
Each `.drop.gz` is the DROP stream that the release served for the journal of the same name.
"""

import asyncio
import gzip
import json
import subprocess
import sys
import tempfile
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from urllib.request import urlopen

from bellcross.clients.control import Control
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import ouch42, ouch50
from bellcross.protocol.appendage import Tag
from tests.gateway.fix import text
from tests.gateway.fix.link import Links
from tests.gateway.harness import enter42, enter50, enter_rash, framed, replace42
from tests.gateway.options import harness as options
from tests.journal.conftest import kept_in
from tests.journal.witnesses import Follower
from tests.server.wire import Sockets

CALL = "55=AAPL|541=20300118|201=1|202=200"
# What is open at the end, with its shares. Every account is ABCD.
OPEN = {
    "ouch42": {"BID2": 150, "LATE": 100},
    "ouch50": {"1": 100, "7.1": 100},
    "rash": {"PEG": 100},
    "fix": {"FIX2": 170},
    "flite": {"LITE": 100},
    "script": {"REST": 100, "HELD": 100, "NEWBID": 100},
}
OPEN_OPTIONS = {"otto": {"OTTO2": 10}, "options_fix": {"OPTFIX": 10}}
# How many messages each FIX session has sent.
FIX_SENT = {"fix": 6, "flite": 2, "options_fix": 2}


async def trade(exchange, sockets, links):
    """The accounts' orders are in NEWCO, where no synthetic trader can touch them."""
    script, stock = Control(exchange.addresses["control"]).aio.script, {"stock": "NEWCO"}
    await script(
        "wait 12s", "venue IEX", "port OTHER firm=OTHR", "symbol NEWCO previous-close=10.00",
        "quote IEX 100@9.50 100@10.50", "short-sale-test on",
    )  # fmt: skip
    link = {
        name: await sockets.login(exchange, service=name) for name in ("ouch42", "ouch50", "rash")
    }
    await link["ouch42"].send(
        enter42("BID", shares=200, **stock),
        replace42("BID", "BID2", shares=250, price=100_100),
        enter42("GONE", price=99_000, **stock),
        ouch42.CancelOrder("GONE", 0),
        enter42("BRIEF", price=99_000, time_in_force=1, **stock),
        enter42("BAD", stock="NOSUCH"),
        enter42("LATE", "S", price=104_000, **stock),
    )
    await link["ouch50"].send(
        enter50(1, price=98_000, symbol="NEWCO"),
        enter50(1, price=97_000, symbol="NEWCO", options={Tag.USER_REF_IDX: 7}),
        enter50(2, "S", 40, symbol="NEWCO"),
        ouch50.DisableOrderEntry(3, "BARD"),
    )
    await link["rash"].send(enter_rash("PEG", price=96_000, **stock))
    await script("wait 2s", "order HIT sell 60@10.00", "order REST sell 100@10.30 port=OTHER")
    fix, lite = await links.log_on(exchange), await links.log_on(exchange, "flite")
    fix.send(
        text.order("FIX1", "55=NEWCO|54=2|44=10.20"),
        text.change("FIX1", "FIX2", "55=NEWCO|54=2|38=200|44=10.10"),
        text.order("IOC", "55=NEWCO|44=9.00|59=3"),
        text.order("NONE", "55=NOSUCH"),
        "35=0",
    )
    lite.send(text.order("LITE", "55=NEWCO|44=9.55"))
    await script("order LIFT buy 30@10.10", "order HELD buy 100 moc")
    fills = await Control(exchange.addresses["control"]).aio.fills(account="script")
    await script(
        f"break {fills[0].match}", "symbol HALTCO previous-close=5.00", "order NEWBID buy 100@5.00",
        "halt",
    )  # fmt: skip
    if exchange.config.options.series:
        otto = await sockets.login(exchange, service="otto")
        await otto.send(
            options.new("TAKE", quantity=2, order_type="M", price=0),
            options.new("OTTO1", cents=5),
            options.swap("OTTO1", "OTTO2", cents=6),
        )
        link = await links.open(exchange, "options_fix")
        link.send("35=A|56=NSDQ|98=0|108=30", options.order("OPTFIX", f"{CALL}|44=0.04"))
    await script("wait 1s")


async def busy(name, folder):
    sockets = Sockets()
    async with Exchange(kept_in(folder, name, speed=Fraction(0))) as exchange:
        await trade(exchange, sockets, Links())
        drop = exchange.core.drop.stream("ABCD")
        return drop.read(0, drop.size)


def hang(folder):
    """A RASH buy with route MOPP and pegged discretion. The server is killed once it hangs."""
    command = [sys.executable, "-m", "bellcross.exchange", "serve", "demo", "--any-ports"]
    with subprocess.Popen([*command, "--journal", folder], stdout=subprocess.PIPE) as server:
        try:
            server.addresses = json.loads(server.stdout.readline())
            control, rash = Control(server.addresses["control"]), Follower("rash")
            control.script("at 09:30:01")
            rash.connect(server)
            price = int(control.book("QQQ").bids[0].price * 10_000)
            terms = {"discretion_peg_type": "P", "route_destination": "MOPP"}
            rash.socket.sendall(
                framed(enter_rash("MOPP", "B", 50_000, price, stock="QQQ", **terms))
            )
            with suppress(TimeoutError):
                while True:
                    urlopen(f"http://{server.addresses['control']}/healthz", timeout=5).close()
        finally:
            server.kill()


def main(out):
    for name in ("ci", "demo", "mopp"):
        with tempfile.TemporaryDirectory() as folder:
            if name == "mopp":
                hang(folder)
            else:
                drop = asyncio.run(busy(name, folder))
                (out / f"{name}.drop.gz").write_bytes(gzip.compress(drop))
            data = Path(folder, "day-000001.journal").read_bytes()
            (out / f"{name}.journal.gz").write_bytes(gzip.compress(data))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
