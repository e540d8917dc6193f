"""Journals that release 0.1.0 wrote must open in every release. `busy_day.py` made them.

Each test runs on the file as it is, which may or may not replay, and on one that cannot.
"""

import gzip
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
import structlog

from bellcross.clients.control import ControlError
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config import file as config_file
from bellcross.exchange.engine.times import SECOND
from bellcross.exchange.flow.synthetic.profile import TraderProfile
from bellcross.exchange.journal import market
from bellcross.exchange.journal.format import Reader
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import itch50, otto, ouch42, ouch50, rash
from bellcross.protocol.appendage import Tag
from tests.gateway.fix import text
from tests.gateway.harness import enter42, enter50, enter_rash
from tests.gateway.options import harness as options
from tests.journal.busy_day import CALL, FIX_SENT, OPEN, OPEN_OPTIONS
from tests.journal.conftest import kept_in
from tests.journal.stored import (
    DAY,
    api,
    change_input,
    check_feeds,
    salvages,
    served_streams,
    stored_streams,
)
from tests.journal.test_command import KEPT, bellcross, fills


def unpack(name, folder):
    folder.mkdir()
    (folder / DAY).write_bytes(gzip.decompress((KEPT / f"{name}.journal.gz").read_bytes()))


def standing(folder, name, **changes):
    return kept_in(folder, name, speed=Fraction(0), **changes)


def change_traders(monkeypatch):
    draw = TraderProfile.draw_shares
    monkeypatch.setattr(TraderProfile, "draw_shares", lambda *given: draw(*given) + 100)


class Kept:
    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self.stored, self.fills = stored_streams(folder), fills(folder)
        self.open = OPEN | (OPEN_OPTIONS if name == "demo" else {})

    def new(self, exchange, stream):
        return served_streams(exchange)[stream][len(self.stored[stream]) :]


@pytest.fixture(params=["ci", "demo", "ci differs", "demo differs"])
def kept(request, folder, monkeypatch):
    name, _, differs = request.param.partition(" ")
    unpack(name, folder)
    if differs and name == "ci":
        change_input(folder, b"sell 60@10.00", b"sell 70@10.00")
    elif differs:
        change_traders(monkeypatch)
    yield Kept(name, folder)
    assert salvages(folder) == 1 or not differs


@pytest.fixture
async def exchange(serve, kept):
    return await serve(standing(kept.folder, kept.name))


async def test_the_streams_and_drop_begin_with_what_was_stored(kept, exchange):
    served = served_streams(exchange)
    assert {name: served[name][: len(told)] for name, told in kept.stored.items()} == kept.stored
    drop = exchange.core.drop.stream("ABCD")
    then = gzip.decompress((KEPT / f"{kept.name}.drop.gz").read_bytes())
    assert drop.read(0, len(then)) == then
    cancels = drop.read(len(then), drop.size).count(b",X,")
    of_equities = sum(len(OPEN[protocol]) for protocol in OPEN if protocol != "script")
    assert cancels == salvages(kept.folder) * of_equities


async def test_fills_positions_and_halts(kept, exchange):
    control, bought = api(exchange), Counter()
    assert [
        (str(one.match), one.account, one.shares, one.price, one.fee, one.broken)
        for one in await control.fills()
    ] == [
        (row["match"], row["account"], int(row["shares"]), Decimal(row["price"]),
         Decimal(row["fee"]), row["broken"] == "yes")
        for row in kept.fills
    ]  # fmt: skip
    for row in kept.fills:
        sign = (row["broken"] == "no") * (1 if row["side"] == "buy" else -1)
        bought[row["account"], row["symbol"]] += sign * int(row["shares"])
    assert {(one.account, one.symbol): one.shares for one in await control.positions()} == bought
    await control.script(
        "expect trading halted", "symbol NEWCO", "expect trading trading", "expect HIT state=filled"
    )
    assert next(s for s in await control.symbols() if s.symbol == "NEWCO").last_sale == Decimal(
        "10.1"
    )
    assert "HIT sells 60@10.01" in "\n".join(await control.timeline(limit=1000))


def cancelled(protocol, message):
    """The order's name and shares, if the message cancels it."""
    if protocol in FIX_SENT:
        told = text.read(message)
        assert (told[35], told[150], told[39], told[151]) == ("8", "4", "4", "0")
        return told[11], int(told[38]) - int(told[14])
    if protocol == "otto":
        told = otto.outbound.decode(message)
        assert type(told) is otto.OrderCanceled
        return told.cl_ord_id, OPEN_OPTIONS["otto"][told.cl_ord_id]
    if protocol == "ouch50":
        told = ouch50.outbound.decode(message)
        channel = (told.options or {}).get(Tag.USER_REF_IDX)
        assert (type(told), told.reason) == (ouch50.Canceled, "Z")
        return f"{channel}.{told.user_ref_num}" if channel else str(
            told.user_ref_num
        ), told.quantity
    told = (rash if protocol == "rash" else ouch42).outbound.decode(message)
    assert told.reason == "Z"
    return told.token, told.decrement_shares


async def test_each_open_order_is_still_live_or_its_owner_is_told(kept, exchange):
    orders, salvaged = await api(exchange).orders(), salvages(kept.folder)
    for protocol, names in kept.open.items():
        own = {one.id.rpartition(":")[2]: one for one in orders if one.protocol == protocol}
        live = {name: one.open for name, one in own.items() if one.state == "live"}
        assert live == ({} if salvaged else names)
        if salvaged:
            assert {own[name].reason for name in names} == {"salvaged"}
        if protocol != "script":
            told = [cancelled(protocol, one) for one in kept.new(exchange, f"{protocol}/ABCD")]
            assert sorted(told) == sorted(names.items() if salvaged else [])
    await check_feeds(exchange)


async def test_names_stay_used_and_numbers_go_on(kept, exchange, sockets, links):
    stock, control = {"stock": "NEWCO", "price": 91_000}, api(exchange)
    of_50 = {"symbol": "NEWCO", "price": 91_000}
    again = {
        "ouch42": [enter42(name, **stock) for name in ("BID", "BID2", "GONE", "BAD", "FRESH")],
        "rash": [enter_rash(name, **stock) for name in ("PEG", "FRESH")],
        "ouch50": [enter50(1, options={Tag.USER_REF_IDX: 7}), enter50(3), enter50(4, **of_50)],
        "otto": [options.new(name, cents=3) for name in ("TAKE", "OTTO1", "OTTO2", "FRESH")],
    }
    names = {"fix": ["FIX1", "FIX2", "IOC", "NONE"], "flite": ["LITE"], "options_fix": ["OPTFIX"]}
    for protocol in kept.open.keys() - {"script"}:
        count = len(served_streams(exchange)[f"{protocol}/ABCD"])
        if protocol in again:
            link = await sockets.login(exchange, service=protocol, sequence=count + 1)
            await link.send(*again[protocol])
            answers = await link.payloads(1)
            assert b"FRESH" in answers[0] or ouch50.outbound.decode(answers[0]).user_ref_num == 4
            continue
        link = await links.open(exchange, protocol, number=FIX_SENT[protocol] + 1)
        target = "56=NSDQ" if protocol == "options_fix" else "56=INET"
        link.send(f"35=A|{target}|98=0|108=30")
        for name in [*names[protocol], "FRESH"]:
            is_option = protocol == "options_fix"
            link.send(
                options.order(name, f"{CALL}|44=0.03")
                if is_option
                else text.order(name, "55=NEWCO|44=9.10")
            )
        logon, report = await link.take(2)
        assert (logon[35], int(logon[34])) == ("A", count + 1)
        assert (report[11], report[150], int(report[34])) == ("FRESH", "0", count + 2)
        link.send(f"35=2|{target}|7=1|16=0")
        told = [text.read(one) for one in served_streams(exchange)[f"{protocol}/ABCD"]]
        ids = [one[17] for one in told if one[35] == "8"]
        resent = await link.take(len(told))  # Each Logon comes as a gap fill.
        assert [one[17] for one in resent if one[35] == "8"] == ids == list(dict.fromkeys(ids))
    with pytest.raises(ControlError, match="already an order HIT"):
        await control.script("symbol NEWCO", "order HIT buy 1@1.00")
    await control.script("order SWEEP sell 2000@9.10 iso port=OTHER", "wait 5s")
    assert {
        one.shares for one in await control.fills(account="ABCD") if one.price == Decimal("9.1")
    } == {100}
    await check_feeds(exchange)


async def test_a_second_restart_and_the_exports(kept, exchange, serve, crash, sockets):
    link = await sockets.login(exchange, sequence=0)
    await link.send(enter42("AFTER", price=100_500, stock="NEWCO"))
    await link.reports(1)
    first_match = kept.fills[0]["match"]
    await api(exchange).script(
        "wait 3s", "symbol NEWCO", "order S sell 10@10.05", f"break {first_match}"
    )
    second = await serve(standing(copy := crash(exchange), kept.name))
    assert salvages(copy) == salvages(kept.folder)
    assert served_streams(second) == served_streams(exchange) == stored_streams(copy)
    assert await api(second).orders() == await api(exchange).orders()
    assert await api(second).timeline(limit=1000) == await api(exchange).timeline(limit=1000)
    await api(second).script("order T sell 20@10.05", "expect ABCD:AFTER state=live open=70")
    assert [(row["order"], row["shares"]) for row in fills(copy)[-4:]] == [
        ("AFTER", "10"), ("S", "10"), ("AFTER", "20"), ("T", "20"),
    ]  # fmt: skip
    printed = bellcross(copy).stdout
    assert (printed.count("salvaged"), "unknown message" in printed) == (salvages(copy), False)
    feed = b"".join(len(one).to_bytes(2) + one for one in served_streams(second)["itch"])
    assert bellcross(copy, "--itch", "-").stdout_bytes == feed


async def test_the_journal_that_hung_every_restart(serve, folder):
    unpack("mopp", folder)
    stored = stored_streams(folder)
    assert rash.outbound.decode(stored["rash/ABCD"][1]).route_destination == "MOPP"
    exchange = await serve(standing(folder, "demo"))
    exchange.driver.move_to(exchange.clock.now_ns() + 5 * SECOND)
    served = served_streams(exchange)
    assert {name: served[name][: len(told)] for name, told in stored.items()} == stored
    assert (await api(exchange).order("ABCD:MOPP")).order.shares == 50_000
    await check_feeds(exchange)


@pytest.fixture
def later_release(monkeypatch, tmp_path):
    """Its bundled configs have other hours, prices, symbols, venues and fees."""
    (configs := tmp_path / "configs").mkdir()
    for name in ("ci", "demo"):
        (configs / f"{name}.toml").write_text(
            '[clock]\nstart = "11:00:00"\n[any-login]\n[fees]\ntake = "0.01"\n'
            '[symbols.OTHER]\nprevious-close = "1.00"\n[symbols.AAPL]\nprevious-close = "7.00"'
        )
    return lambda: monkeypatch.setattr(config_file, "files", lambda package: configs)


@pytest.mark.parametrize("name", ["ci", "demo"])
async def test_the_stored_market_outlasts_its_bundled_config(serve, folder, later_release, name):
    unpack(name, folder)
    later_release()
    with structlog.testing.capture_logs() as lines:
        exchange = await serve(standing(folder, name))
    assert any("keeps its stored market" in line["event"] for line in lines)
    stored, used = Reader(folder / DAY).opening.market, market.describe(exchange.core.config)
    assert {key: used[key] for key in stored} == stored
    assert [s.symbol for s in await api(exchange).symbols()][-2:] == ["NEWCO", "HALTCO"]
    assert ("otto" in exchange.addresses) == (name == "demo")
    await api(exchange).reset()
    assert itch50.decode(served_streams(exchange)["itch"][1]).stock == "OTHER"


async def test_a_users_own_changes_are_still_refused(serve, folder, crash, later_release):
    unpack("ci", folder)
    with pytest.raises(InputError, match="another market: start_ns"):
        Exchange(standing(folder, "demo"))
    own = await serve(standing(folder.with_name("own"), "ci", start_ns=12 * 3600 * SECOND))
    await api(own).script("symbol ZVZZT", "order A buy 100@10.00")
    later_release()
    with pytest.raises(InputError, match="another market: script"):
        Exchange(standing(folder, "ci", script="wait 1s"))
    for name in ("ci", "demo"):  # The flag is left out.
        with pytest.raises(InputError, match="another market: start_ns"):
            Exchange(standing(crash(own), name))
    again = await serve(standing(crash(own), "ci", start_ns=own.config.start_ns))
    await api(again).script("expect A state=live")
