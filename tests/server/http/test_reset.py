"""A reset's body chooses the day's market."""

import asyncio
import json
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

from bellcross import Control, ControlError, Feed, LoginError, OrderRejected, OuchClient
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.server.exchange import Exchange

NAMED = """
clock = {start = "10:00:00", speed = 0}
symbols.ZVZZT.previous-close = "10.00"
accounts.GW = {password = "secret", max-shares = 500, cancel-on-disconnect = true}
"""


async def post(exchange, path, body):
    def call():
        url = f"http://{exchange.addresses['control']}/v1/{path}"
        try:
            answer = build_opener(ProxyHandler({})).open(url, body.encode())
        except HTTPError as error:
            answer = error
        with answer:
            return answer.status, json.load(answer)

    return await asyncio.to_thread(call)


async def accepts(exchange, shares, user="gw", password="anything"):
    async with OuchClient.connect(exchange.addresses["ouch42"], user, password) as client:
        try:
            return bool(await client.buy("ZVZZT", shares, "9.99"))
        except OrderRejected:
            return False


async def test_a_change_lasts_until_the_next_reset(exchange, control):
    before = exchange.core.engine.market.settings
    clock = await control.reset(start="15:50:00", rulebook="current", seed=7)
    settings = exchange.core.engine.market.settings
    assert (clock.time[:8], settings.rulebook, settings.seed) == ("15:50:00", "current", 7)
    assert (await control.reset(market={"early_close": True}, start="13:30:00")).phase != "open"
    assert exchange.core.engine.market.settings.early_close
    status, clock = await post(exchange, "reset", "")
    assert (status, clock["time"][:8], clock["paused"]) == (200, "10:00:00", True)
    assert exchange.core.engine.market.settings == before


async def test_the_seed_chooses_the_traders_day(serve):
    exchange = await serve("demo")
    control, days = Control(exchange.addresses["control"]).aio, []
    for seed in (1, 2, 1):
        await control.reset(seed=seed, speed=0, start="09:30:05")
        days.append(await control.book("AAPL"))
    assert days[0] == days[2] != days[1]


async def test_an_account_inherits_from_any_login(exchange, control):
    await control.reset(any_login={"max_shares": 200}, accounts={"gw": {"max-notional": 1500.5}})
    assert [await accepts(exchange, shares) for shares in (150, 151)] == [True, False]
    assert [await accepts(exchange, shares, "other") for shares in (200, 201)] == [True, False]
    await control.reset(accounts={"GW": {"password": "pw"}})
    assert await accepts(exchange, 1000, password="pw")
    with pytest.raises(LoginError):
        await accepts(exchange, 1)


async def test_a_configured_account_keeps_what_is_not_changed(serve):
    exchange = await serve(parse_config(NAMED))
    control = Control(exchange.addresses["control"]).aio
    await control.reset(accounts={"GW": {"cancel_on_disconnect": False}})
    assert [await accepts(exchange, n, password="secret") for n in (500, 501)] == [True, False]
    assert len(await control.orders(state="live")) == 1
    with pytest.raises(LoginError):
        await accepts(exchange, 1)
    await control.reset(accounts={"GW": {"max-shares": None}})
    assert await accepts(exchange, 501, password="secret")
    with pytest.raises(ControlError, match=r"accounts\.NEW.*password"):
        await control.reset(accounts={"NEW": {}})


async def test_latency_is_among_the_settings(exchange, control):
    await control.reset(feeds={"latency": "2ms"}, accounts={"GW": {"latency": {"order": "1ms"}}})
    config = exchange.core.config
    assert (config.feed_latency_ns, config.accounts["GW"].order_latency_ns) == (2 * 10**6, 10**6)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"strat": "09:00:00"}', "unknown field `strat`"),
        ('{"start": "25:00:00"}', "start: "),
        ('{"start": "23:00:00"}', "the trading day is over"),
        ('{"rulebook": 1999}', "rulebook: '1999' is not one of 2019, current"),
        ('{"seed": "x"}', "seed"),
        ('{"speed": -1}', "speed: "),
        ('{"market": {"index-close": 1e99999999999999999999}}', ""),
        ('{"market": {"early-clos": true}}', "did you mean early-close?"),
        ('{"accounts": {"GW": {"slid": "sideways"}}}', "accounts.GW.slid: "),
        ('{"accounts": {"GW": {"max-share": 1}}}', "did you mean max-shares?"),
        ('{"accounts": {"TOOLONG": {}}}', "1 to 6"),
        ('{"accounts": {"GW": 1}}', "Expected `object`"),
        ('{"any-login": {"password": "x"}}', "any-login.password: unknown key"),
        ("[]", "Expected `object`"),
    ],
)
async def test_a_refused_reset_changes_nothing(exchange, control, body, cause):
    async with OuchClient.connect(exchange.addresses["ouch42"], "gw", resume=0) as client:
        order = await client.buy("ZVZZT", 100, "9.99")
        status, problem = await post(exchange, "reset", body)
        assert (status, cause in problem["error"]) == (400, True), problem
        await order.cancel()
    assert (await control.orders())[0].state == "cancelled"


async def test_a_restart_comes_back_to_the_chosen_day(tmp_path):
    config = load_config("demo", {"BELLCROSS_JOURNAL": str(tmp_path)}).on_any_ports()
    days = []
    for first in (True, False):
        async with Exchange(config) as exchange:
            control = Control(exchange.addresses["control"]).aio
            if first:
                with pytest.raises(ControlError, match="the journal keeps none"):
                    await control.reset(accounts={"GW": {"password": "secret"}})
                await control.reset(
                    start="11:00:00", speed=0, rulebook="current", seed=1 << 70,
                    accounts={"GW": {"max_notional": 1500.5}},
                )  # fmt: skip
                assert await accepts(exchange, 150)
                await control.script("wait 5s")
            count = exchange.core.feeds["itch"].count
            async with Feed.tcp(exchange.addresses["itch"]) as feed:
                sent = [await anext(feed) for _ in range(count)]
            days.append((await control.clock(), await control.orders(state="live"), sent))
            if not first:
                assert not await accepts(exchange, 151)
                assert (await control.reset()).time.startswith("09:29:5")
    assert days[0] == days[1]
    assert days[0][1]
