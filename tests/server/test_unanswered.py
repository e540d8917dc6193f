"""Input that gets no answer counts against `limits.messages`, so the journal has a bound."""

import pytest

from bellcross.exchange.core.inputs import Disconnect
from bellcross.exchange.gateway.limits import BYTES_PER_COUNT, LOCKOUT_MARGIN
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import otto, ouch42, ouch50, rash, soup
from bellcross.protocol.errors import ProtocolError
from tests.gateway import harness
from tests.gateway.fix import text
from tests.gateway.fix.conftest import links
from tests.gateway.harness import enter42, enter50, enter_rash, kinds
from tests.gateway.options import harness as options

__all__ = ["links"]

LIMIT = 20
LIMITS = f"[limits]\nmessages = {LIMIT}\n"
CAUSE = f"the account has passed its limit of {LIMIT} unanswered messages a day"
# Each protocol's order and its cancel.
ORDERS = {
    "ouch42": (enter42("a"), ouch42.CancelOrder("a", 0)),
    "ouch50": (enter50(1), ouch50.CancelOrder(1, 0)),
    "rash": (enter_rash("a"), rash.CancelOrder("a", 0)),
    "otto": (options.new("a"), otto.CancelOrder("", "a")),
}


@pytest.mark.parametrize(
    ("protocol", "ignored"),
    [
        *[(protocol, order) for protocol, (order, _) in ORDERS.items()],
        ("ouch42", ouch42.CancelOrder("unknown", 0)),
        ("ouch42", ouch42.CancelOrder("a", 100)),
        ("ouch42", ouch42.ModifyOrder("a", "S", 100)),
        ("ouch42", ouch42.TradeNow("unknown")),
        ("ouch42", harness.replace42("unknown", "b")),
        ("ouch50", ouch50.CancelOrder(9, 0)),
        ("ouch50", ouch50.ModifyOrder(1, "B", 200)),
        ("ouch50", ouch50.MassCancel(1, "", "")),
        ("rash", rash.CancelOrder("unknown", 0)),
    ],
)
def test_the_one_beyond_the_limit_closes_and_a_live_order_can_be_cancelled(protocol, ignored):
    trader, (order, cancel) = getattr(options.Market(LIMITS), protocol)(), ORDERS[protocol]
    assert len(trader.send(order, *[ignored] * LIMIT)) == 1
    with pytest.raises(ProtocolError, match=CAUSE):
        trader.send(ignored, cancel)
    assert trader.read() == []
    assert kinds(trader.send(cancel)).upper() == "C"


def test_a_cancel_that_waits_in_silence_is_not_counted():
    market = harness.Market(LIMITS, "15:00:00")
    trader = market.rash()
    trader.send(*[enter_rash(token, cross="C", time_in_force=0) for token in "ab"])
    market.at("15:59:00")
    with pytest.raises(ProtocolError, match=CAUSE):
        trader.send(*[rash.CancelOrder("unknown", 0)] * (LIMIT + 1))
    assert trader.send(rash.CancelOrder("a", 0), rash.CancelOrder("b", 0)) == []
    assert [order.cancel_pending for order in trader.account.live_orders()] == [True, True]


def test_what_follows_a_broken_message_counts_by_its_size():
    trader = harness.Market(LIMITS).ouch42()
    with pytest.raises(ProtocolError, match="no message type"):
        trader.send(b"?", b"?" * (BYTES_PER_COUNT * LIMIT - 7))
    with pytest.raises(ProtocolError, match=CAUSE):
        trader.send(ouch42.CancelOrder("unknown", 0))


@pytest.mark.parametrize("protocol", ["flite", "fix", "options_fix"])
@pytest.mark.parametrize(
    "ignored",
    ["35=0", "35=0|34=1|43=Y", "35=2|7=1|16=0", "35=3|45=1", "35=4|36=9000", "reused", "gap"],
)
def test_fix_logs_out_beyond_the_limit(protocol, ignored):
    market = options.Market(LIMITS)
    if protocol == "options_fix":
        trader, order, target = market.fix(), options.order("a"), "|56=NSDQ"
    else:
        trader, order, target = harness.FixTrader(market, protocol, "A"), text.order("a"), ""
    text.check(trader.send(order), "150=0")
    if ignored == "gap":
        trader.number += 1
        text.check(trader.send(f"35=0{target}"), "35=2")
    ignored = order if ignored in ("reused", "gap") else ignored + target
    assert trader.send(*[ignored] * LIMIT) == []
    text.check(trader.send(ignored), f"35=5|58={CAUSE}")


def test_fix_may_close_its_gap_to_cancel():
    market = harness.Market(LIMITS)
    trader = market.fix()
    trader.send(text.order("a"), *["35=0"] * (LIMIT + 5))
    market.core.step(market.now, Disconnect(trader.account))
    text.check(trader.send("35=A|98=0|108=30"), "35=A", "35=2|7=24")
    assert trader.send(text.cancel("a", "b")) == []
    text.check(trader.send("35=4|34=24|123=Y|36=28"), "150=4|41=a")


def test_a_longer_fix_message_counts_more():
    trader = harness.Market(LIMITS).fix()
    text.check(trader.send(f"35=0|5000={'x' * BYTES_PER_COUNT * LIMIT}"), f"35=5|58={CAUSE}")


def test_a_locked_out_account_has_its_orders_cancelled():
    market = options.Market(LIMITS)
    for protocol, (order, _) in ORDERS.items():
        trader = getattr(market, protocol)()
        trader.send(order)
        for _ in range(LIMIT + LOCKOUT_MARGIN):
            market.core.step(market.now, Disconnect(trader.account))
        assert trader.send() == []
        market.core.step(market.now, Disconnect(trader.account))
        assert kinds(trader.send()).upper() == "C"


def journal_bytes(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


async def test_coming_back_cannot_grow_the_journal_for_ever(serve, sockets, causes, tmp_path):
    config = harness.config(f'{LIMITS}[journal]\nfolder = "{tmp_path}"\n')
    async with Exchange(config.on_any_ports()) as exchange:
        flood = harness.framed(*[ouch42.CancelOrder("unknown", 0)] * 200)
        visits = 0
        while isinstance((link := await sockets.login(exchange)).answer, soup.LoginAccepted):
            await link.write(flood)
            await link.rest()
            link.socket.close()
            visits += 1
            assert visits <= LOCKOUT_MARGIN / 2  # Each counts a message and a disconnect.
        assert set(causes()) == {CAUSE}
        size = journal_bytes(tmp_path)
        assert size < visits * len(flood) / 10
        assert isinstance((await sockets.login(exchange)).answer, soup.LoginRejected)
        assert journal_bytes(tmp_path) == size

    again = await serve(config)
    assert isinstance((await sockets.login(again)).answer, soup.LoginRejected)
    assert isinstance((await sockets.login(again, "ELSE")).answer, soup.LoginAccepted)


async def test_nor_can_fix_or_a_second_login(serve, sockets, links, tmp_path):
    exchange = await serve(harness.config(f'{LIMITS}[journal]\nfolder = "{tmp_path}"\n'))
    await sockets.login(exchange)
    link = await links.log_on(exchange)
    size = journal_bytes(tmp_path)
    assert isinstance((await sockets.login(exchange)).answer, soup.LoginAccepted)
    assert journal_bytes(tmp_path) == size

    link.send(*["35=0"] * (LIMIT + 1))
    text.check(await link.rest(), f"35=5|58={CAUSE}")
    size, number = journal_bytes(tmp_path), link.number
    link = await links.open(exchange, number=number)
    link.writer.write(
        text.wire("35=A|98=0|108=30", number)
        + b"".join(text.wire("35=0", number + more) for more in range(1, 500))
    )
    text.check(await link.rest(), "35=A", f"35=5|58={CAUSE}")
    assert journal_bytes(tmp_path) - size < 2000


async def test_nor_can_logins_beyond_the_limit_on_accounts(serve, sockets, tmp_path):
    text = f'[limits]\naccounts = 1\n[journal]\nfolder = "{tmp_path}"\n'
    exchange = await serve(harness.config(text))
    await sockets.login(exchange)
    size = journal_bytes(tmp_path)
    assert isinstance((await sockets.login(exchange, "ELSE")).answer, soup.LoginRejected)
    assert journal_bytes(tmp_path) == size
