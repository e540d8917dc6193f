import asyncio
import socket

import pytest
from msgspec import structs

from bellcross.clients import (
    ClientError,
    Disconnected,
    LoginError,
    NoAnswer,
    OuchClient,
    RashClient,
    order_client,
)
from bellcross.clients.transport import soup_link
from bellcross.exchange.config.file import load_config


async def test_a_resume_gets_missed_fills_and_repeats_unanswered_requests(exchange, client, order):
    task, request = await exchange.during(client.buy("MSFT", 100, "400"))
    wanted = len(exchange.stream) + 1
    exchange.refusals.append("A")
    exchange.drop()
    exchange.say(exchange.executed(order, 100, 1))
    assert await exchange.request() == request
    exchange.say(exchange.accepted(request))
    assert ((await task).symbol, order.filled) == ("MSFT", 100)
    assert exchange.logins == [("", 0), ("DAY", wanted), ("DAY", wanted)]


async def test_a_second_run_uses_new_tokens_and_can_load_the_first_ones_orders(exchange, order):
    exchange.say(exchange.executed(order, 100, 1))
    async with exchange.connect(replay=True) as again:
        [old] = again.orders
        assert (old.token, old.open, old.filled) == (order.token, 400, 100)
        assert (await exchange.rest(again.buy("AAPL", 1, "1"))).token != order.token
        task, request = await exchange.during(old.replace(300))
        assert (exchange.size(request), request.price) == (400, 2000500)
        exchange.say(exchange.replaced(request, 300))
        await task


@pytest.mark.parametrize("fault", ["restart", "new session", "garbage", "end", "close"])
async def test_nobody_waits_on_a_stream_that_is_over(exchange, client, order, fault):
    task, _ = await exchange.during(client.buy("MSFT", 100, "400"))
    waiting = asyncio.create_task(order.wait())
    if fault == "restart":
        exchange.stream.clear()
        exchange.drop()
    elif fault == "new session":
        exchange.refusals.append("S")
        exchange.drop()
    elif fault == "garbage":
        exchange.say(b"?")
    elif fault == "end":
        exchange.end()
    else:
        await client.close()
    cause = {"new session": "not available", "garbage": "no message type"}.get(fault, fault)
    for call in task, waiting, order.wait(), order.cancel():
        with pytest.raises(Disconnected, match=cause):
            await call
    assert (await anext(client)).order is order
    with pytest.raises(StopAsyncIteration if fault in ("end", "close") else Disconnected):
        await anext(client)


async def test_resuming_gives_up(exchange):
    async with exchange.connect(resume=0.05) as client:
        exchange.refusals += "A" * 10
        exchange.drop()
        with pytest.raises(Disconnected, match=r"lost the connection.*wrong username"):
            await anext(client)


@pytest.mark.parametrize("exchange", ["4.2"], indirect=True)
async def test_silence_times_out_and_a_late_answer_is_still_tracked(exchange):
    async with exchange.connect(timeout=0.5) as client:
        with pytest.raises(NoAnswer, match="did not answer EnterOrder"):
            await client.buy("AAPL", 100, "1")
        exchange.say(exchange.accepted(await exchange.request()))
        assert [(await anext(client)).order] == client.orders
        await exchange.heartbeat.wait()


async def test_a_failed_login_says_why(exchange):
    exchange.refusals.append("A")
    with pytest.raises(LoginError, match="wrong username or password"):
        await exchange.connect()
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(Disconnected, match="Is the exchange running"):
            await OuchClient.connect(f"127.0.0.1:{unused.getsockname()[1]}")
    with pytest.raises(ValueError, match="not an address"):
        OuchClient.connect("15000")


async def test_unread_reports_are_bounded_and_the_loss_is_told(exchange, monkeypatch):
    monkeypatch.setattr(order_client, "MAX_UNREAD", 2)
    async with exchange.connect() as client:
        order = await exchange.rest(client.buy("AAPL", 6, "1"))
        exchange.say(*(exchange.executed(order, shares, 1) for shares in (1, 2, 3)))
        await order.wait()
        with pytest.raises(ClientError, match="2 reports were dropped"):
            await anext(client)
        assert [(await anext(client)).shares for _ in range(2)] == [2, 3]


@pytest.mark.parametrize(
    ("service", "connect"), [("ouch42", OuchClient.connect), ("rash", RashClient.connect)]
)
async def test_a_request_that_closes_the_connection_says_so(serve, service, connect):
    config = load_config("ci")
    served = await serve(config, limits=structs.replace(config.limits, messages=5))
    async with connect(served.addresses[service], timeout=1) as client:
        with pytest.raises(NoAnswer, match=r"closes the connection at this request.*Its log"):
            await enter_many(client)
        await client.orders[0].cancel()  # The exchange still takes cancels.


async def enter_many(client):
    for _ in range(6):
        await client.buy("AAPL", 100, "190.00")


@pytest.fixture
def pauses(monkeypatch):
    """The pauses before each new login, which are skipped."""
    asked, sleep = [], asyncio.sleep

    async def record(seconds):
        if seconds != soup_link._POLL_S:
            asked.append(seconds)
            seconds = 0
        await sleep(seconds)

    monkeypatch.setattr(asyncio, "sleep", record)
    return asked


async def test_the_client_backs_off_until_its_request_is_answered(exchange, client, order, pauses):
    task, request = await exchange.during(client.buy("MSFT", 100, "400"))
    for _ in range(8):
        exchange.say(exchange.executed(order, 1, 1))  # Other reports do not answer it.
        exchange.drop()
        assert await exchange.request() == request
    assert pauses == [0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 1, 1]
    exchange.say(exchange.accepted(request))
    await task
    task, request = await exchange.during(client.buy("MSFT", 100, "400"))
    exchange.drop()
    exchange.say(exchange.accepted(await exchange.request()))
    await task
    assert pauses[8:] == [0.02]
