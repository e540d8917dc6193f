"""Limits may change between runs: each run is replayed under its own."""

import json
from dataclasses import replace

import pytest

from bellcross.exchange.config.model import Limits
from bellcross.exchange.server.exchange import Exchange
from bellcross.protocol import ouch42, soup
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import config, enter42, framed
from tests.journal.conftest import kept_in
from tests.journal.stored import api, forget_limits, salvages, served_streams


def limited(folder, **limits):
    return kept_in(folder, replace(config(), limits=Limits(**limits)))


def try_orders(exchange: Exchange, key, run):
    """Tries three orders, on as many accounts if those are limited. Returns how many are open."""
    for number in range(3):
        try:
            name = f"{run}{number}" if key == "accounts" else "ABCD"
            account = exchange.driver.login("ouch42", name)
            exchange.driver.receive(account, framed(enter42(f"{run}{number}")))
        except ProtocolError:
            break
    return exchange.core.open_orders()


@pytest.mark.parametrize("key", ["accounts", "open_orders", "total_open_orders", "messages"])
@pytest.mark.parametrize(
    ("limits", "open_orders"), [((2, 4, 1), [2, 4, 4]), ((9, 1, 5), [3, 3, 5])]
)
async def test_a_changed_limit_applies_from_then_on(serve, folder, crash, key, limits, open_orders):
    found, sent = [], None
    for run, limit in zip("ABC", limits, strict=True):
        greeting = key == "messages"  # The start of the day is a message too.
        exchange = await serve(limited(folder, **{key: limit + greeting}))
        assert sent in (None, served_streams(exchange))
        found.append(try_orders(exchange, key, run))
        sent, folder = served_streams(exchange), crash(exchange)
    last = await serve(limited(folder))
    assert (found, served_streams(last), salvages(folder)) == (open_orders, sent, 0)


async def test_the_limit_of_unanswered_input_changes_too(serve, folder, crash, sockets):
    first = await serve(limited(folder, messages=5))
    account, unknown = first.driver.login("ouch42", "ABCD"), framed(ouch42.CancelOrder("NONE", 0))
    first.driver.receive(account, framed(enter42("A")))
    with pytest.raises(ProtocolError, match="limit of 5 unanswered"):
        first.driver.receive(account, unknown * 6)
    second = await serve(limited(crash(first), messages=50))
    link = await sockets.login(second, sequence=3)
    await link.send(*[ouch42.CancelOrder("NONE", 0)] * 6, enter42("B"))
    assert (type(link.answer), (await link.reports(1))[0].token) == (soup.LoginAccepted, "B")
    assert second.core.open_orders() == 2


async def test_a_journal_without_limits_takes_the_configured_ones_once(serve, folder, crash):
    first = await serve(limited(folder, open_orders=2))
    try_orders(first, "open_orders", "A")
    (stored,) = forget_limits(copy := crash(first))
    assert json.loads(stored) == {
        "accounts": 10_000, "open_orders": 2, "total_open_orders": 2_500_000,
        "messages": 50_000_000,
    }  # fmt: skip
    second = await serve(limited(copy, open_orders=2))
    third = await serve(limited(copy := crash(second), open_orders=9))
    assert (len(await api(third).orders(state="live")), salvages(copy)) == (2, 0)
