"""`expect ... within=` waits for a client, and holds up nothing else."""

import asyncio

import pytest

from bellcross import Control, ControlError, ExpectationFailed, OuchClient
from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.live_sender import NOT_IN_THE_MARKET
from bellcross.exchange.server.exchange import Exchange
from tests.gateway.harness import enter42, framed
from tests.scenario.test_scenarios import check
from tests.server.wire import login_request


async def waiting(exchange, control, *statements):
    """Starts a script, and returns its task once it waits."""
    task = asyncio.create_task(control.script(*statements))
    while not (exchange.driver.watchers or task.done()):
        await control.clock()
    assert not task.done(), task.result()
    return task


async def test_it_waits_for_an_order_that_is_yet_to_come(exchange, control, sockets):
    script = await waiting(
        exchange, control, "symbol ZVZZT", "expect ABCD:a state=live within=10m",
        "order S sell 100@10", "expect within=10m fills ABCD:a 100@10.00",
    )  # fmt: skip
    link = await sockets.connect(exchange.addresses["ouch42"])
    await link.write(login_request() + framed(enter42("a", shares=100)))
    assert (await script).expectations == 2


async def test_other_scripts_and_steps_go_on_and_it_keeps_its_symbol(exchange, control):
    await control.script("symbol ZVZZT")
    script = await waiting(exchange, control, "expect bbo 100@10.00 - within=10m", "halt")
    await control.script("symbol AAPL", "order A buy 100@10")
    await control.step(wait="1h")
    assert not script.done()
    async with OuchClient.connect(exchange.addresses["ouch42"], "bot") as bot:
        await bot.buy("ZVZZT", 100, "10")
    await script
    assert [one.symbol for one in await control.symbols() if one.state == "halted"] == ["ZVZZT"]


async def test_when_its_time_is_up_it_fails_at_its_line(control):
    with pytest.raises(ExpectationFailed) as caught:
        await control.script(
            "symbol ZVZZT", "", "expect GW:a open=1 within=10ms", "order A buy 100@10",
            "expect A open=1 within=10ms",
        )  # fmt: skip
    assert caught.value.failures == [
        f"script:3: GW:a: no such order has come. {NOT_IN_THE_MARKET}",
        "script:5: A: expected open=1, found open=100",
    ]


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        (["expect typo open=1 within=10m"], "script:1: .*typo"),
        (["expect bbo - - within=10m"], "no symbol is chosen"),
        (["expect bbo - - within=11m"], "at most 10m"),
        (["expect bbo - - within=2"], "within: '2' is not a duration"),
        (["expect bbo - - within=1s within=2s"], "within is given twice"),
        (["expect GW:a open=1 within=10m", "fault mute feed=none"], "script:2: "),
        (["expect GW:a open=1 within=10m"] * 201, "at most 200"),
    ],
)
async def test_a_mistake_is_refused_with_no_wait(control, statements, cause):
    with pytest.raises(ControlError, match=cause) as caught:
        await control.script(*statements)
    assert caught.value.status == 400


async def test_a_reset_ends_the_wait(exchange, control):
    script = await waiting(exchange, control, "expect GW:a open=1 within=10m")
    await control.reset()
    with pytest.raises(ControlError, match="reset or stopped meanwhile"):
        await script


async def test_a_blocking_call_says_why_its_own_bot_was_silent(exchange):
    async def on_a_loop():
        Control(exchange.addresses["control"]).script("expect GW:a open=1 within=1ms")

    with pytest.raises(ExpectationFailed, match=r"await bellcross\.aio\.script"):
        await asyncio.to_thread(asyncio.run, on_a_loop())


async def test_the_journal_replays_it(tmp_path):
    config = load_config("ci", {"BELLCROSS_JOURNAL": str(tmp_path)}).on_any_ports()
    async with Exchange(config) as exchange:
        control = Control(exchange.addresses["control"]).aio
        statements = "symbol ZVZZT", "expect bbo 200@10.00 - within=10m", "order S sell 100@10"
        script = await waiting(exchange, control, *statements)
        async with OuchClient.connect(exchange.addresses["ouch42"], "bot") as bot:
            await bot.buy("ZVZZT", 200, "10")
            await script
        orders = await control.orders()
    async with Exchange(config) as exchange:
        assert await Control(exchange.addresses["control"]).aio.orders() == orders
    assert sorted((one.filled, one.open) for one in orders) == [(100, 0), (100, 100)]


def test_in_a_scenario_it_is_a_plain_expectation():
    check("symbol ZVZZT\norder A buy 100@10\nexpect A open=100 within=10m", "plain")
