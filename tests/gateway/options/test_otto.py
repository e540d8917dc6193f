import struct

import pytest

from bellcross.exchange.core.inputs import Disconnect
from bellcross.protocol import itto, otto
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix.text import check
from tests.gateway.harness import kinds
from tests.gateway.options.harness import Market, new, new_long, order, swap

TEN_NS = 36_000 * 10**9


def test_bytes_by_the_specifications_offsets(market):
    trader, name = market.otto(), b"one".ljust(16)
    terms = b"NNBL" + struct.pack(">qH", 2_050_000, 7) + b"DCN\0\0\0\0N\0\1"
    directory = struct.pack(
        ">cQH13sIBBBq4sHcB5s", b"o", TEN_NS, 2, b"ABC".ljust(13), 2, 27, 1, 15, 7_500_000, b"PLYN",
        0, b"P", 1, b"ABC  ",
    )  # fmt: skip
    assert kinds(trader.greeting) == "zoozz"
    assert otto.outbound.encode(trader.greeting[2]) == directory
    assert [one.event_code for one in trader.greeting if one.TYPE == "z"] == ["O", "S", "Q"]

    (accepted,) = trader.send(b"BABCD\0\0\0\1" + name + terms)
    ids = struct.pack(">Q4sIQ", TEN_NS, b"ABCD", 1, accepted.order_id)
    assert otto.outbound.encode(accepted) == b"b" + ids + name + terms
    (cancelled,) = trader.send(b"CABCD" + name)
    assert otto.outbound.encode(cancelled) == b"c" + ids + name + b"U"
    (reject,) = trader.send(b"CABCD" + name)
    assert otto.outbound.encode(reject) == b"j" + TEN_NS.to_bytes(8) + b"C" + name + b"\0\x6c"


def test_the_long_form_is_echoed_and_its_clearing_details_follow_a_fill(market):
    buyer, request = market.otto(), new_long("big")
    (accepted,) = buyer.send(request)
    assert otto.outbound.encode(accepted)[25:] == otto.inbound.encode(request)[9:]
    market.otto("SELL").send(new("s", "S"))
    _, told = buyer.read()
    assert (told.cmta, told.clearing_account, told.occ_account) == (123, "CLR", 456)
    assert (told.customer_account, told.capacity, told.open_close) == ("CUST", "F", "C")


def test_a_cross_id_for_each_price_and_a_match_id_for_each_side(market):
    seller, buyer = market.otto("SELL"), market.otto()
    seller.send(new("a", "S"), new("b", "S"), new("c", "S", cents=205))
    told = buyer.send(new("x", "B", 30, 205))
    assert kinds(told) == "betetet"
    taken, given = told[1::2], seller.read()[::2]
    assert [one.price for one in taken] == [2_000_000, 2_000_000, 2_050_000]
    assert [one.cross_id for one in taken] == [one.cross_id for one in given] == [1, 1, 3]
    assert len({one.match_id for one in taken + given}) == 6
    assert [one.liquidity_indicator for one in (given[0], taken[0])] == [1, 2]


@pytest.mark.parametrize(
    ("message", "code"),
    [
        (new("x", firm="a-b"), 10), (new("x", instrument_id=3), 11), (new("x", quantity=0), 13),
        (new_long("x", quantity=1_000_000), 13), (new("x", price=2_001_000), 14),
        (new("x", price=-10_000), 14), (new("x", price=2_000_001), 14), (new("x", cents=0), 14),
        (new("x", order_type="M"), 14), (new("x", "T"), 15), (new("x", time_in_force="G"), 16),
        (new("x", alo_instruction="R", time_in_force="I"), 16), (new("x", auction_type="O"), 16),
        (new("x", iso="Y"), 17), (new("x", auction_type="P"), 18), (new("x", auction_id=1), 19),
        (new("x", order_type="S"), 20), (new("x", alo_instruction="R", iso="I"), 22),
        (new("x", capacity="Z"), 23), (new_long("x", minimum_quantity=5), 28),
        (new("x", price_protection="X"), 29), (new_long("x", display_quantity=5), 30),
        (new("x", position_effect_mask=2), 36), (new(""), 39), (swap("none", "x"), 108),
        (new("x", auction_type="O", time_in_force="I"), 111),
        (otto.MassCancel("", "x", "Z", "F", 0, 0, ""), 12),
        (otto.MassCancel("", "x", "A", "F", 0, 1, ""), 11),
        (otto.MassCancel("", "x", "A", "P", 1, 0, "ABC"), 33),
        (otto.MassCancel("", "x", "A", "Z", 0, 0, ""), 34),
        (otto.KillSwitchRequest("", "x", "", "R"), 40),
        (otto.SubscriptionRequest("", "x", "Z"), 26),
    ],
)  # fmt: skip
def test_a_reject_has_the_specifications_code_and_uses_up_the_name(market, message, code):
    trader = market.otto()
    (reject,) = trader.send(message)
    assert (reject.reject_msg_type, reject.reject_code) == (message.TYPE, code)
    assert trader.send(message) == []


@pytest.mark.parametrize("message", [new("a\nb"), new_long("a", customer_account="\x1b"), b"X123"])
def test_what_ends_the_connection(market, message):
    with pytest.raises(ProtocolError):
        market.otto().send(message)


def test_a_replace_counts_fills_and_only_a_smaller_one_keeps_its_place(market):
    buyer, seller = market.otto(), market.otto("SELL")
    buyer.send(new("a"), new("b"))
    seller.send(new("s", "S", 3))
    assert buyer.send(swap("a", "a2", 8))[-1].quantity == 5
    seller.send(new("t", "S", 1))
    assert buyer.read()[0].cl_ord_id == "a2"
    assert buyer.send(swap("a2", "a3", 20))[-1].quantity == 16
    seller.send(new("u", "S", 1))
    assert buyer.read()[0].cl_ord_id == "b"


@pytest.mark.parametrize("fields", [{"price": 2_001_000}, {"quantity": 0}, {"order_type": "?"}])
def test_an_invalid_replace_cancels_the_order(market, fields):
    trader = market.otto()
    (_, cancelled) = trader.send(new("a"), swap("a", "b", **fields))
    assert (cancelled.cl_ord_id, cancelled.cancel_reason) == ("a", "Z")


def test_fill_or_kill_and_post_only(market):
    trader = market.otto()
    trader.send(new("rests", "S", 5))
    assert trader.send(new("a", time_in_force="F"))[-1].cancel_reason == "I"
    assert trader.send(new("b", alo_instruction="C"))[-1].cancel_reason == "B"
    market.itto.read()
    assert kinds(trader.send(new("c", alo_instruction="R"))) == "b"
    assert market.itto.read()[0].price == 195


def test_mass_cancel_by_series_product_and_firm(market):
    trader = market.otto()
    for number, scope in enumerate([("I", 0, 2, ""), ("P", 2, 0, ""), ("P", 0, 0, "ABC")]):
        trader.send(new(f"call{number}"), new(f"put{number}", instrument_id=2))
        cancelled, done = trader.send(otto.MassCancel("", f"m{number}", "O", *scope))
        assert (cancelled.cl_ord_id, done.num_canceled) == (f"put{number}", 1)
    assert kinds(trader.send(otto.MassCancel("", "all", "A", "F", 0, 0, ""))) == "cccu"


def test_the_kill_switch_covers_the_firm_on_both_protocols(market):
    trader, fix, other = market.otto("ABCD"), market.fix("ABCD"), market.otto("ELSE")
    trader.send(new("a")), fix.send(order("f")), other.send(new("a"))
    told = trader.send(otto.KillSwitchRequest("", "k", "ABCD", "A"), new("b"))
    assert (kinds(told), told[1].cancel_reason, told[2].reject_code) == ("kcj", "K", 105)
    check(fix.send(order("g")), "150=4|58=KILLSWITCH TRIGGERED", "150=8|58=KILLSWITCH TRIGGERED")
    assert kinds(other.send(new("b"))) == "b"


def test_a_subscription_chooses_the_notices(market):
    deaf, other = market.otto(), market.otto("ELSE")
    assert kinds(deaf.send(otto.SubscriptionRequest("", "s", "S"), new("a"))) == "fb"
    other.send(new("a", "S"))
    market.script("halt")
    assert (kinds(deaf.read()), other.read()[0].trading_state) == ("e", "H")
    assert kinds(market.otto("LATE").greeting) == "zoiozz"


def test_cancel_on_disconnect():
    market = Market("cancel-on-disconnect = true\n")
    trader, fix = market.otto(), market.fix()
    trader.send(new("a")), fix.send(order("f"))
    for one in (trader, fix):
        market.core.step(market.now, Disconnect(one.account))
    market.core.flush()
    assert trader.read()[0].cancel_reason == "C"
    check(fix.read(), "150=4|58=DISCONNECT")


def test_the_opening_cross_and_its_break():
    market = Market(start="09:29:00")
    trader = market.otto()
    trader.send(new("a", "S", 4), new("b", "S", 3), new("c", auction_type="O", time_in_force="I"))
    assert trader.send(new("d", alo_instruction="R"))[0].reject_code == 101
    market.script("quote CBOE 10@1.90 10@2.00", "at 09:30:00")
    told = trader.read()
    fills = [one for one in told if one.TYPE == "e"]
    assert [(one.quantity, one.liquidity_indicator) for one in fills] == [(7, 6), (4, 6), (3, 6)]
    assert (len({one.match_id for one in fills}), told[-1].cancel_reason) == (3, "I")
    (match,) = {one.cross_id for one in fills}
    market.script(f"break {match}")
    assert [(one.trans_type, one.match_id) for one in trader.read()] == [
        ("B", one.match_id) for one in fills
    ]
    assert market.itto.read()[-1] == itto.BrokenTrade(0, market.now, match, match)
