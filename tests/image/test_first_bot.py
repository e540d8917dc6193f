import asyncio
import sys
from asyncio.subprocess import PIPE, STDOUT
from decimal import Decimal
from fractions import Fraction

from bellcross import Control


async def first_bot(address):
    command = sys.executable, "-m", "bellcross.clients.examples.first_bot", address
    bot = await asyncio.create_subprocess_exec(*command, stdout=PIPE, stderr=STDOUT)
    said, _ = await bot.communicate()
    return bot.returncode, said.decode().splitlines()


async def test_it_gets_a_fill_from_the_demo_before_the_open(serve):
    addresses = (await serve("demo", speed=Fraction(0))).addresses
    control = Control(addresses["control"]).aio
    await control.set_clock(time="09:29:55")
    status, (*_, last) = await first_bot(addresses["ouch42"])
    assert status == 0
    assert 198 < Decimal(last.removeprefix("bought 100 at an average of ")) < 202
    assert sum(fill.shares for fill in await control.fills(account="FIRST")) == 100


async def test_it_prints_every_part_of_a_fill(serve):
    addresses = (await serve()).addresses
    offers = "order A sell 60@200.00", "order B sell 40@201.00"
    await Control(addresses["control"]).aio.script("symbol AAPL", *offers)
    _, lines = await first_bot(addresses["ouch42"])
    assert lines == [
        "accepted: buy 100 AAPL, limit 208.00",
        "executed: 60 at 200.00",
        "executed: 40 at 201.00",
        "bought 100 at an average of 200.40",
    ]


async def test_a_bad_address_gets_one_line():
    error = "error: '15000' is not an address like \"127.0.0.1:15000\""
    assert await first_bot("15000") == (1, [error])
