"""`bellcross journal`. Every release must read release-0.1/, which is never to be made again."""

import csv
import io
from decimal import Decimal
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bellcross.clients.control import Control
from bellcross.exchange.cli import app
from bellcross.exchange.common.errors import InputError
from bellcross.protocol import itch50
from tests.gateway.fix.text import order
from tests.gateway.harness import enter42
from tests.journal.conftest import contents, kept_in

KEPT = Path(__file__).with_name("release-0.1")


def bellcross(*arguments):
    return CliRunner().invoke(app, ["journal", *map(str, arguments)], catch_exceptions=False)


def fills(*arguments):
    return list(csv.DictReader(io.StringIO(bellcross(*arguments, "--fills", "-").stdout)))


async def trade(exchange, sockets, links):
    """What the kept journal holds: OUCH bids 100 at 10.00, FIX sells 60, and a script 40."""
    control = Control(exchange.addresses["control"]).aio
    ouch, fix = await sockets.login(exchange, "BUYER"), await links.log_on(exchange, name="SELLER")
    await ouch.send(enter42("=1+1"))
    await control.script("wait 1s")
    fix.send(order("S1", "54=2|38=60"))
    await control.script("symbol ZVZZT", "wait 1s", "order S2 short 40@10.00", "break 2")
    return control


def test_the_first_release_is_printed():
    printed = bellcross(KEPT).stdout
    for line in (
        "session BELLCROSS1, format 1, release 0.1.0",
        "10:00:00.000000000 --  ouch42/BUYER login",
        "10:00:00.000000000 in  ouch42/BUYER EnterOrder token==1+1 side=B shares=100 stock=ZVZZT",
        "10:00:01.000000000 in  fix/SELLER NewOrder ",
        "10:00:01.000000000 out ouch42/BUYER #3 Executed ",
        "in  script order S2 short 40@10.00",
        "the exchange stops",
    ):
        assert line in printed
    assert "listings.ZVZZT.previous_close = 100000\n" in bellcross(KEPT, "--market").stdout


def test_the_first_release_gives_its_fills():
    """The fees are the defaults: 0.0030 a share to take, and 0.0020 back for adding."""
    rows = sorted(",".join(list(row.values())[1:]) for row in fills(KEPT))
    assert rows == [
        "10:00:01.000000000,1,BUYER,ouch42,'=1+1,ZVZZT,buy,60,10.0000,added,,-0.1200,no",
        "10:00:01.000000000,1,SELLER,fix,S1,ZVZZT,sell,60,10.0000,removed,,0.1800,no",
        "10:00:02.000000000,2,BUYER,ouch42,'=1+1,ZVZZT,buy,40,10.0000,added,,-0.0800,yes",
        "10:00:02.000000000,2,script,script,S2,ZVZZT,short,40,10.0000,removed,,0.1200,yes",
    ]


def test_the_first_release_gives_the_feed_that_a_subscriber_saved(tmp_path):
    bellcross(KEPT, "--itch", tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == (KEPT / "feed.itch").read_bytes()


async def test_exports_agree_with_a_running_exchange(serve, folder, crash, sockets, links):
    first = await serve(kept_in(folder, script="symbol AAPL\norder X buy 5@200\nexpect X open=5"))
    await trade(first, sockets, links)
    second = await serve(kept_in(copy := crash(first), script=first.config.script))
    control = Control(second.addresses["control"]).aio
    await control.script("symbol AAPL", "order Y sell 2@200", "order Z sell 3 moc", "at 16:01")
    exported = [
        (int(row["match"]), row["account"], row["side"], int(row["shares"]), row["liquidity"],
         Decimal(row["price"]), Decimal(row["fee"]), row["broken"] == "yes")
        for row in fills(copy)
    ]  # fmt: skip
    assert len(exported) == 8
    assert exported == [
        (
            one.match,
            one.account,
            one.side,
            one.shares,
            one.liquidity,
            one.price,
            one.fee,
            one.broken,
        )
        for one in await control.fills()
    ]
    data, link = (
        bellcross(copy, "--itch", "-").stdout_bytes,
        await sockets.login(second, service="itch"),
    )
    heard = await link.payloads(second.core.feeds["itch"].count)
    assert data == b"".join(len(one).to_bytes(2) + one for one in heard)
    assert itch50.CrossTrade in {type(itch50.decode(one)) for one in heard}


async def test_an_earlier_day(serve, folder, sockets, links):
    await (await trade(await serve(kept_in(folder)), sockets, links)).reset()
    assert (len(fills(folder)), len(fills(folder, "--day", 1))) == (0, 4)


def test_a_torn_tail_is_left_out_with_a_warning(tmp_path):
    (tmp_path / "torn").write_bytes((KEPT / "day-000001.journal").read_bytes()[:-3])
    result = bellcross(tmp_path / "torn")
    assert ("torn tail" in result.stderr, "exchange stops" in result.stdout) == (True, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([KEPT / "nothing"], "cannot be read"),
        ([KEPT.parent], "there is no journal in it"),
        ([KEPT / "feed.itch"], "not a journal"),
        ([KEPT, "--day", 2], "there is no day 2"),
        ([KEPT, "--itch", "-", "--feed", "wrong"], "its feeds are: itch"),
        ([KEPT, "--fills", KEPT], "cannot be written"),
    ],
)
def test_what_cannot_be_done(arguments, cause):
    with pytest.raises(InputError, match=cause):
        bellcross(*arguments)


async def test_an_export_never_replaces_a_journal(serve, folder):
    await serve(kept_in(folder))
    before = contents(folder)
    with pytest.raises(InputError, match="it is a journal"):
        bellcross(folder, "--fills", folder / "day-000001.journal")
    assert contents(folder) == before
