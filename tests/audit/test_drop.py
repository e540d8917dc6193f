import pytest

from bellcross.clients import DropCopy, FixClient, LoginError, OuchClient, RashClient
from bellcross.exchange.core.inputs import Receive
from bellcross.protocol import ouch42
from tests.gateway.harness import (
    Market,
    Tap,
    config,
    enter42,
    enter50,
    enter_rash,
    framed,
    replace42,
)
from tests.gateway.test_rash_sessions import lines

ACCOUNTS = """
[accounts.ONE]
password = "1"
firm = "ABCD"
[accounts.TWO]
password = "2"
firm = "ABCD"
[accounts.BUREAU]
password = "3"
firms = ["ABCD"]
firm = "BURO"
"""


def drop(market, firm="ABCD"):
    return Tap(market.core.drop.stream(firm), bytes.decode)


def test_the_lines_of_an_orders_life(market):
    copy, trader = drop(market), market.ouch42()
    trader.send(
        enter42("USERtoken1", "T", 500), replace42("USERtoken1", "USERtoken2", 400, 100_100)
    )
    market.ouch42("OTHER").send(enter42("theirs", price=100_100))
    trader.send(ouch42.ModifyOrder("USERtoken2", "S", 400), ouch42.CancelOrder("USERtoken2", 0))
    trader.send(enter42("rejected", shares=0))
    found = copy.read()
    assert {len(line) for line in found} == {132}
    assert {line[:10] + line[12:19] + line[118:] for line in found} == {
        "36000.000,ABCD  ,,     0.0000, "
    }
    assert [line[10] + line[18:76] for line in found] == [
        "A,USER,token1    ,          ,T,   500,ZVZZT   ,    10.0000,",
        "U,USER,token2    ,USERtoken1,T,   400,ZVZZT   ,    10.0100,",
        "E,USER,token2    ,          ,T,   100,ZVZZT   ,    10.0100,",
        "M,USER,token2    ,          ,S,   300,ZVZZT   ,    10.0100,",
        "X,USER,token2    ,          ,S,   300,ZVZZT   ,    10.0100,",
    ]
    assert [line[76:116] for line in found] == [
        "ABCD,           1,       99999,A, ,Q,N,Y",
        "ABCD,           2,       99999,A, ,Q,N,Y",
        "ABCD,           2,           1,A,A,Q,N,Y",
        "ABCD,           2,       99999,A, ,Q,N,Y",
        "ABCD,           2,       99999,A,U,Q,N,Y",
    ]


def test_an_order_that_is_dead_on_arrival_and_a_self_match_are_both_closed():
    market = Market('self-match = "decrement"')
    copy = drop(market)
    market.ouch42().send(enter42("ioc", time_in_force=0), enter42("a"), enter42("b", "S"))
    assert [line[10] + line[109] for line in copy.read()] == ["A ", "XI", "A ", "A ", "YQ", "YQ"]


def test_a_firm_gets_every_account_that_trades_for_it_and_no_other_firm():
    market = Market(ACCOUNTS)
    ours, theirs = drop(market), drop(market, "BURO")
    market.ouch42("ONE").send(enter42("a"))
    market.ouch50("TWO").send(enter50(7))
    market.rash("BUREAU").send(enter_rash("for", firm="ABCD"), enter_rash("own", "S"))
    assert [line[10:28].rstrip() for line in ours.read()] == [
        "A,ONE   ,a   ,", "A,TWO   ,    ,7", "A,BUREAU,for ,", "E,ONE   ,a   ,",
    ]  # fmt: skip
    assert [line[10:23] for line in theirs.read()] == ["A,BUREAU,own ", "E,BUREAU,own "]


@pytest.mark.parametrize("token", ["a,b,c,d,e,f,g,", "x\nS36000.000,E", "\r\x1b[2J\0\xff\x7f"])
def test_a_token_cannot_break_a_line(token):
    market = Market()
    copy = drop(market, "A,B")
    market.ouch42("A,B").send(enter42(token), replace42(token, token[::-1]))
    found = copy.read()
    assert [(len(line), line.count(",")) for line in found] == [(132, 20)] * 2
    assert all(line.isascii() and line.isprintable() for line in found)


async def test_the_client_hears_all_five_protocols(serve):
    at = (await serve()).addresses
    async with DropCopy.connect(at["drop"], "ABCD") as copy:
        for shares, opening in enumerate(
            [
                OuchClient.connect(at["ouch42"], "WXYZ"),
                OuchClient.connect(at["ouch42"], "ABCD"),
                OuchClient.connect(at["ouch50"], "ABCD", version="5.0"),
                RashClient.connect(at["rash"], "ABCD"),
                FixClient.connect(at["fix"], "ABCD"),
                FixClient.connect(at["flite"], "ABCD", dialect="flite"),
            ],
            100,
        ):
            async with opening as client:
                await client.buy("ZVZZT", shares, "10")
        assert [(await anext(copy)).shares for _ in range(5)] == [101, 102, 103, 104, 105]
    async with lines(at["drop"], 20, "ABCD", sequence=5) as (line, write):
        assert (await line())[11:] == b"5".rjust(20) + b"\n"
        assert (await line())[:19] == b"S36000.000,A,ABCD  "
        write(b"Uanything\n")
        assert await line() == b""


@pytest.mark.parametrize(("user", "password"), [("ONE", "2"), ("ABCD", ""), ("BURO", "")])
async def test_a_configured_firms_copy_needs_its_password(serve, user, password):
    address = (await serve(config(ACCOUNTS))).addresses["drop"]
    with pytest.raises(LoginError):
        await DropCopy.connect(address, user, password)


def test_a_line_names_its_order_however_many_came_since(market):
    trader, packet = market.ouch42(), framed(enter42("", time_in_force=0, price=1))
    trader.send(enter42("old"))
    # Two records each, so that a later entry takes the first one's place at hand.
    others = b"".join(packet[:4] + b"%-14d" % n + packet[18:] for n in range(25_100))
    market.core.step(market.now, Receive(trader.account, others))
    market.core.flush()
    copy = drop(market)
    market.core.step(market.now, Receive(trader.account, framed(ouch42.CancelOrder("old", 0))))
    market.core.flush()
    assert [line[10:23] for line in copy.read()] == ["X,ABCD  ,old "]
