"""The server rules of the OUCH 4.2 specification."""

import pytest

from bellcross.protocol import ouch42 as m
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import TEN, Market, enter42, kinds, replace42


def test_the_day_starts_and_ends_with_a_system_event(market):
    trader = market.ouch42()
    assert trader.greeting == [m.SystemEvent(market.now, "S")]
    trader.send(enter42("a"))
    market.at("20:00:00")
    assert trader.read() == [m.SystemEvent(market.now, "E"), m.Canceled(market.now, "a", 100, "T")]
    assert trader.send(enter42("b")) == [m.Rejected(market.now, "b", "C")]
    assert [event.event_code for event in market.ouch42("LATE").greeting] == ["S", "E"]


def test_accepted_repeats_the_order(market):
    [accepted] = market.ouch42().send(enter42("a", "T", capacity="?", time_in_force=123_456))
    [added] = market.itch.read()
    assert accepted == m.Accepted(
        market.now, "a", "T", 100, "ZVZZT", TEN, 99999, "ABCD", "Y", added.order_reference,
        "O", "N", 0, "N", "L", accepted.bbo_weight,
    )  # fmt: skip


def test_both_sides_of_a_fill_have_one_match_number(market):
    buyer, seller = market.ouch42(), market.ouch42("SELL")
    buyer.send(enter42("a", display="N"))
    accepted, executed = seller.send(enter42("a", "S", 60, TEN - 100))
    assert accepted.order_state == "L"
    assert executed == m.Executed(market.now, "a", 60, TEN, "R", executed.match_number)
    assert buyer.read() == [m.Executed(market.now, "a", 60, TEN, "J", executed.match_number)]


def test_a_used_token_is_ignored(market):
    trader = market.ouch42()
    first = [enter42("a"), enter42("bad", price=0), replace42("a", "b"), m.CancelOrder("b", 0)]
    assert kinds(trader.send(*first)) == "AJUC"
    assert trader.send(*first, enter42("bad"), enter42("b")) == []
    assert kinds(trader.send(enter42("A"))) == "A"


def test_an_account_cannot_touch_anothers_order(market):
    market.ouch42().send(enter42("a"))
    market.itch.read()
    assert market.ouch42("OTHER").send(m.CancelOrder("a", 0), replace42("a", "b")) == []
    assert market.itch.read() == []


def test_nothing_follows_a_dead_order(market):
    trader = market.ouch42()
    [dead] = trader.send(enter42("a", time_in_force=0))
    assert (dead.order_state, dead.shares) == ("D", 100)
    market.ouch42("SELL").send(enter42("s", "S", 30))
    partly = trader.send(enter42("b", time_in_force=0))
    assert (kinds(partly), partly[0].order_state) == ("AEC", "L")
    assert partly[2] == m.Canceled(market.now, "b", 70, "I")
    assert not trader.account.live_orders()


def test_a_timed_order_expires(market):
    trader = market.ouch42()
    assert trader.send(enter42("a", time_in_force=5))[0].time_in_force == 5
    market.at("10:00:04.999999999")
    assert trader.read() == []
    market.at("10:00:05")
    assert trader.read() == [m.Canceled(market.now, "a", 100, "T")]


@pytest.fixture
def partly_filled(market):
    """Order `a` is for 500 shares, of which 100 have traded."""
    trader = market.ouch42()
    trader.send(enter42("a", shares=500, capacity="P", firm="WXYZ"))
    market.ouch42("SELL").send(enter42("s", "S"))
    trader.read()
    return trader


@pytest.mark.parametrize(
    ("total", "shares", "state"), [(500, 400, "L"), (600, 500, "L"), (100, 0, "D"), (50, 0, "D")]
)
def test_replace_shares_are_the_total_for_the_chain(partly_filled, total, shares, state):
    [new] = partly_filled.send(replace42("a", "b", total))
    assert (new.token, new.previous_token, new.shares, new.order_state) == ("b", "a", shares, state)
    assert (new.side, new.stock, new.firm, new.capacity) == ("B", "ZVZZT", "WXYZ", "P")


@pytest.mark.parametrize(
    "fields", [{"shares": 1_000_000}, {"shares": 0}, {"price": 0}, {"display": "?"}]
)
def test_an_invalid_replace_cancels_and_keeps_its_token(market, partly_filled, fields):
    reports = partly_filled.send(replace42("a", "b", **{"shares": 500, **fields}))
    assert reports == [m.Canceled(market.now, "a", 400, "U")]
    assert kinds(partly_filled.send(enter42("b"))) == "A"


def test_a_replace_of_nothing_or_with_a_used_token_is_ignored(partly_filled):
    assert partly_filled.send(replace42("none", "b"), replace42("a", "a")) == []
    assert kinds(partly_filled.send(replace42("a", "b", 500))) == "U"
    assert partly_filled.send(replace42("a", "c", 500), m.CancelOrder("a", 0)) == []


@pytest.mark.parametrize(
    ("size", "removed"), [(0, 400), (100, 400), (300, 200), (500, 0), (900, 0)]
)
def test_cancel_gives_the_intended_total(market, partly_filled, size, removed):
    request = m.CancelOrder("a", size)
    expected = [m.Canceled(market.now, "a", removed, "U")] if removed else []
    assert partly_filled.send(request, request) == expected


@pytest.mark.parametrize(
    ("change", "first"),
    [
        (m.CancelOrder("a", 50), "a"),
        (m.ModifyOrder("a", "T", 50), "a"),
        (m.ModifyOrder("a", "S", 200), "b"),
        (replace42("a", "c", 50), "b"),
    ],
)
def test_priority_after_a_change(market, change, first):
    trader = market.ouch42()
    trader.send(enter42("a", "S"), enter42("b", "S"), change)
    market.ouch42("BUY").send(enter42("x", shares=10))
    assert [fill.token for fill in trader.read()] == [first]


def test_modify(market, partly_filled):
    send = partly_filled.send
    assert send(m.ModifyOrder("a", "B", 300)) == [m.Modified(market.now, "a", "B", 200)]
    assert send(m.ModifyOrder("a", "S", 200), m.ModifyOrder("a", "B", 1_000_000)) == []
    assert send(m.ModifyOrder("a", "B", 100)) == [m.Canceled(market.now, "a", 200, "U")]
    send(enter42("s", "S"))
    assert send(m.ModifyOrder("s", "B", 100)) == []
    assert send(m.ModifyOrder("s", "E", 100)) == [m.Modified(market.now, "s", "E", 100)]


def test_trade_now_is_acknowledged_for_a_live_order(market, partly_filled):
    assert partly_filled.send(m.TradeNow("a"), m.TradeNow("z")) == [m.TradeNowAck(market.now, "a")]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"side": "X"}, "O"),
        ({"shares": 0}, "O"),
        ({"shares": 1_000_000}, "Z"),
        ({"stock": "\xff\x00"}, "S"),
        ({"price": 0}, "X"),
        ({"price": TEN + 1}, "X"),
        ({"price": m.MARKET_PRICE}, "X"),
        ({"price": 2_000_000_100}, "X"),
        ({"price": 0, "display": "M"}, "X"),
        ({"firm": "abcd"}, "L"),
        ({"display": "Z"}, "D"),
        ({"display": "I"}, "D"),
        ({"display": "B"}, "D"),
        ({"display": "Q"}, "V"),
        ({"display": "P", "cross_type": "C", "time_in_force": 0}, "D"),
        ({"display": "I", "cross_type": "C"}, "R"),
        ({"cross_type": "R"}, "V"),
        ({"cross_type": "A"}, "R"),
        ({"cross_type": "?"}, "R"),
        ({"time_in_force": m.EXTENDED_TRADING_CLOSE}, "R"),
        ({"iso": "y"}, "O"),
        ({"customer_type": "R"}, "V"),
        ({"customer_type": "?"}, "O"),
    ],
    ids=ascii,
)
def test_a_bad_order_is_rejected(market, fields, reason):
    assert market.ouch42().send(enter42("a", **fields)) == [m.Rejected(market.now, "a", reason)]
    assert market.itch.read() == []


def test_a_listed_account_trades_only_for_its_firms():
    market = Market('[accounts.AL]\npassword = ""\nfirm = "ONE"\nfirms = ["TWO"]')
    firms = ["", "ONE", "TWO", "AL"]
    *accepted, rejected = market.ouch42("AL").send(*[enter42(firm, firm=firm) for firm in firms])
    assert [report.firm for report in accepted] == ["ONE", "ONE", "TWO"]
    assert rejected.reason == "L"


@pytest.mark.parametrize("broken", [b"?", b"X" + b" " * 17, b"O" + b" " * 49])
def test_a_broken_message_ends_its_batch(market, broken):
    trader = market.ouch42()
    with pytest.raises(ProtocolError, match=r"OUCH 4\.2"):
        trader.send(enter42("a"), broken, enter42("b"))
    assert [report.token for report in trader.read()] == ["a"]


def test_limits_leave_room_to_cancel():
    trader = Market("[limits]\nopen-orders = 2\nmessages = 4").ouch42()
    assert kinds(trader.send(enter42("a"), enter42("b"), enter42("c"))) == "AAJ"
    with pytest.raises(ProtocolError, match="limit of 4 messages"):
        trader.send(enter42("d"))
    assert kinds(trader.send(m.CancelOrder("a", 0))) == "C"
