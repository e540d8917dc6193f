"""Where the server rules of OUCH 5.0 differ from those of 4.2."""

import pytest

from bellcross.protocol import ouch50 as m
from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import TEN, enter42, enter50, kinds, replace50

CHANNEL = {Tag.USER_REF_IDX: 7}


def with_appendage(message, appendage):
    return message.LAYOUT.encode(message)[:-2] + len(appendage).to_bytes(2) + appendage


def next_number(trader, options=None):
    return trader.send(m.AccountQuery(options))[0].next_user_ref_num


def test_accepted_repeats_the_order_and_its_options_but_not_defaults(market):
    given = {Tag.FIRM: "LIME", Tag.GROUP_ID: 3, Tag.SHARES_LOCATED: "Y"}
    defaults = {Tag.MIN_QTY: 0, Tag.PRICE_TYPE: "L", Tag.TRADE_NOW: " ", Tag.ROUTE: ""}
    [accepted] = market.ouch50().send(enter50(113, "T", options=given | defaults))
    accepted.options.pop(Tag.BBO_WEIGHT_INDICATOR, None)
    reference = market.itch.read()[0].order_reference
    assert accepted == m.Accepted(
        market.now, 113, "T", 100, "ZVZZT", TEN, "5", "Y", reference, "A", "N", "N", "L", "mine",
        given,
    )  # fmt: skip


def test_it_trades_with_ouch42_on_a_stream_of_its_own(market):
    old, new = market.ouch42("SAME"), market.ouch50("SAME")
    old.send(enter42("a", "S"))
    _, executed = new.send(enter50(1))
    assert executed == m.Executed(market.now, 1, 100, TEN, "R", old.read()[0].match_number)


def test_numbers_must_rise(market):
    trader = market.ouch50()
    assert next_number(trader) == 1
    assert kinds(trader.send(enter50(0), enter50(5), enter50(5), enter50(4))) == "A"
    assert kinds(trader.send(enter50(9, price=0), enter50(9), replace50(5, 8))) == "J"
    assert next_number(trader) == 10
    assert kinds(trader.send(replace50(4, 20), replace50(5, 21, 0))) == "C"
    assert next_number(trader) == 10
    assert kinds(trader.send(enter50(10), replace50(10, 12), enter50(11))) == "AU"
    trader.send(enter50(0xFFFFFFFF))
    assert next_number(trader) == 0xFFFFFFFF


def test_each_channel_has_its_own_numbers_and_replies_name_it(market):
    trader = market.ouch50()
    trader.send(enter50(9), enter50(1, options=CHANNEL))
    assert (next_number(trader), next_number(trader, CHANNEL)) == (10, 2)
    assert trader.send(m.CancelOrder(1, 0), m.CancelOrder(9, 0, CHANNEL)) == []
    assert trader.send(m.CancelOrder(9, 0, {})) == [m.Canceled(market.now, 9, 100, "U", None)]
    market.ouch42().send(enter42("s", "S", 10))
    reports = trader.send(
        m.ModifyOrder(1, "B", 90, CHANNEL),
        replace50(1, 2, options=CHANNEL),
        m.CancelOrder(2, 0, CHANNEL),
        enter50(3, price=0, options=CHANNEL),
        m.AccountQuery(CHANNEL),
    )
    assert kinds(reports) == "EMUCJQ"
    assert all(report.options[Tag.USER_REF_IDX] == 7 for report in reports)


def test_replace_after_a_fill_may_remark_a_sale(market):
    trader = market.ouch50()
    trader.send(enter50(1, "S", 500))
    market.ouch42().send(enter42("b"))
    _, new = trader.send(replace50(1, 2, 500, options={Tag.SIDE: "T"}))
    assert (new.orig_user_ref_num, new.side, new.quantity, new.cl_ord_id) == (1, "T", 400, "next")
    reports = trader.send(replace50(2, 3, 500, options={Tag.SIDE: "B"}))
    assert reports == [m.Canceled(market.now, 2, 400, "U")]


def test_modify_cannot_raise_the_quantity(market):
    trader = market.ouch50()
    trader.send(enter50(1, "S"))
    assert trader.send(m.ModifyOrder(1, "S", 101)) == []
    assert trader.send(m.ModifyOrder(1, "E", 40)) == [m.Modified(market.now, 1, "E", 40)]
    assert trader.send(m.ModifyOrder(1, "E", 0)) == [m.Canceled(market.now, 1, 40, "U")]


def test_expire_time(market):
    trader = market.ouch50()
    trader.send(enter50(1, time_in_force="6", options={Tag.EXPIRE_TIME: 60}))
    market.at("10:01:00")
    assert trader.read() == [m.Canceled(market.now, 1, 100, "T")]


@pytest.mark.parametrize(
    ("firm", "symbol", "options", "cancelled"),
    [
        ("EFGH", "", {}, [1, 2, 5]),
        ("", "AAPL", {}, [2]),
        ("LIME", "", {}, [4]),
        ("", "", {Tag.SIDE: "S"}, [5]),
        ("", "", {Tag.GROUP_ID: 8}, [5]),
        ("", "AAPL", {Tag.GROUP_ID: 8}, []),
    ],
)
def test_mass_cancel(market, firm, symbol, options, cancelled):
    trader = market.ouch50()
    trader.send(
        enter50(1),
        enter50(2, symbol="AAPL"),
        enter50(3, "S", price=TEN + 100, options={Tag.GROUP_ID: 8}),
        enter50(4, options={Tag.FIRM: "LIME"}),
        replace50(3, 5, price=TEN + 200),
    )
    request = m.MassCancel(6, firm, symbol, options)
    assert trader.send(request, request) == [
        m.MassCancelResponse(market.now, 6, firm, symbol, options),
        *[m.Canceled(market.now, number, 100, "U") for number in cancelled],
    ]


def test_a_bad_request_is_rejected(market):
    reports = market.ouch50().send(
        m.MassCancel(1, "", "NONE"),
        m.MassCancel(2, "", "", {Tag.SIDE: "?"}),
        m.MassCancel(3, "", "", {Tag.MIN_QTY: 100}),
        m.DisableOrderEntry(4, "bad"),
    )
    assert [report.reason for report in reports] == [0x17, 0x09, 0x0F, 0x0C]


def test_disable_blocks_one_firms_new_orders_until_enable(market):
    trader, now = market.ouch50(), market.now
    trader.send(enter50(1))
    assert trader.send(m.DisableOrderEntry(2, "EFGH"), enter50(3), replace50(1, 4)) == [
        m.DisableOrderEntryResponse(now, 2, "EFGH"),
        m.Rejected(now, 3, 0x0C, "mine"),
        m.Rejected(now, 4, 0x0C, "next"),
    ]
    assert kinds(trader.send(m.CancelOrder(1, 0), enter50(5, options={Tag.FIRM: "LIME"}))) == "CA"
    assert kinds(trader.send(m.EnableOrderEntry(6, "EFGH"), enter50(7))) == "KA"


@pytest.mark.parametrize(
    ("fields", "options", "reason"),
    [
        ({"side": "X"}, {}, 0x09),
        ({"quantity": 0}, {}, 0x13),
        ({"symbol": "NONE"}, {}, 0x17),
        ({"price": 1 << 63}, {}, 0x1D),
        ({"price": 2_000_000_000}, {}, 0x1D),
        ({"display": "P"}, {}, 0x03),
        ({"iso": "y"}, {}, 0x08),
        ({"time_in_force": "E"}, {}, 0x0F),
        ({"time_in_force": "6"}, {}, 0x0F),
        ({"time_in_force": "6"}, {Tag.EXPIRE_TIME: 86_400}, 0x0F),
        ({}, {Tag.EXPIRE_TIME: 5}, 0x0F),
        ({"cross_type": "A"}, {}, 0x14),
        ({"cross_type": "H"}, {Tag.HANDLE_INST: "D"}, 0x14),
        ({}, {Tag.HANDLE_INST: "B"}, 0x14),
        ({}, {Tag.HANDLE_INST: "Q"}, 0x1A),
        ({}, {Tag.HANDLE_INST: "?"}, 0x0F),
        ({}, {Tag.CUSTOMER_TYPE: "R"}, 0x1A),
        ({}, {Tag.PRICE_TYPE: "?"}, 0x05),
        ({}, {Tag.DISCRETION_PRICE_TYPE: "Q"}, 0x05),
        ({"display": "N"}, {Tag.POST_ONLY: "P"}, 0x03),
        ({}, {Tag.ROUTE: "SCAN"}, 0x16),
        ({}, {Tag.AIQ_STRATEGY: "R"}, 0x40),
        ({}, {Tag.DISPLAY_PRICE: TEN}, 0x0F),
        ({}, {Tag.SIDE: "B"}, 0x0F),
        ({}, {99: b"?"}, 0x0F),
    ],
    ids=ascii,
)
def test_a_bad_order_is_rejected(market, fields, options, reason):
    reports = market.ouch50().send(enter50(1, **fields, options=options))
    assert reports == [m.Rejected(market.now, 1, reason, "mine")]
    assert market.itch.read() == []


@pytest.mark.parametrize("appendage", [b"\0", b"\x05\x02AB", b"\x02\x02A", b"\x02\x19Y\x02\x19Y"])
def test_a_malformed_appendage_is_refused(market, appendage):
    trader = market.ouch50()
    assert trader.send(with_appendage(enter50(1), appendage))[0].reason == 0x0F
    reports = trader.send(enter50(2), with_appendage(m.CancelOrder(2, 0, {}), appendage))
    assert kinds(reports) == "AI"
    with pytest.raises(ProtocolError, match="bad appendage"):
        trader.send(with_appendage(m.AccountQuery({}), appendage))


@pytest.mark.parametrize("broken", [b"N", b"X1", with_appendage(enter50(1), b"") + b"?"])
def test_a_broken_message_is_an_error(market, broken):
    with pytest.raises(ProtocolError, match=r"OUCH 5\.0"):
        market.ouch50().send(broken)
