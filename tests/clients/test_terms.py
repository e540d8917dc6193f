from decimal import Decimal, localcontext

import pytest

from bellcross.clients import Unsupported, from_wire, to_wire
from bellcross.clients.dialects.inet import Inet
from bellcross.clients.dialects.ouch42 import Ouch42
from bellcross.clients.dialects.ouch50 import Ouch50
from bellcross.clients.dialects.rash import Rash
from bellcross.clients.terms import checked
from bellcross.protocol.appendage import Tag

MARKET = 0x7FFFFFFF


def enter(dialect, side="buy", price=100, **terms):
    terms = {word: checked(word, value) for word, value in terms.items()}
    return dialect().enter("1", side, "AAPL", 100, price, terms)


@pytest.mark.parametrize(
    ("terms", "wire42", "wire50", "options"),
    [
        ({}, "Y N 99998", "Y N 0", {}),
        ({"tif": "ioc", "attributed": False}, "Y N 0", "Y N 3", {}),
        ({"tif": "system-day", "attributed": True}, "A N 99999", "A N 5", {}),
        ({"tif": 30}, "Y N 30", "Y N 6", {Tag.EXPIRE_TIME: 30}),
        ({"type": "non-displayed"}, "N N 99998", "N N 0", {}),
        ({"type": "post-only"}, "P N 99998", "Y N 0", {Tag.POST_ONLY: "P"}),
        ({"type": "post-only", "attributed": True}, "L N 99998", "A N 0", {Tag.POST_ONLY: "P"}),
        ({"peg": "midpoint"}, "M N 99998", "N N 0", {Tag.PRICE_TYPE: "m"}),
        ({"type": "midpoint-post-only"}, "W N 99998", "N N 0", {6: "m", 12: "P"}),
        ({"type": "melo"}, "M E 99998", "N E 0", {Tag.PRICE_TYPE: "m"}),
        ({"type": "supplemental"}, "N S 99998", "N S 0", {}),
        ({"type": "loo"}, "Y O 0", "Y O 3", {}),
        ({"type": "io"}, "I C 0", "Y C 3", {Tag.HANDLE_INST: "I"}),
        ({"peg": "midpoint", "midpoint_trade_now": True}, "m N 99998", None, None),
        ({"type": "non-displayed", "midpoint_trade_now": True}, "n N 99998", None, None),
        ({"peg": "managed-midpoint"}, None, "N N 0", {Tag.PRICE_TYPE: "M"}),
        ({"type": "market-maker-peg"}, None, "A N 0", {Tag.PRICE_TYPE: "Q"}),
        ({"display": 100, "discretion": "1.01"}, None, "Y N 0", {5: 100, 9: 10100}),
        ({"trade_now": True}, None, "Y N 0", {Tag.TRADE_NOW: "Y"}),
        ({"min_each": 100}, None, None, None),
        ({"type": "non-displayed", "attributed": True}, None, None, None),
        ({"type": "melo", "peg": "primary"}, None, None, None),
        ({"price": None}, None, None, None),
    ],
)
def test_words_become_wire_fields_or_are_refused(terms, wire42, wire50, options):
    for dialect, expected in (Ouch42, wire42), (Ouch50, wire50):
        if expected is None:
            with pytest.raises(Unsupported, match="OUCH"):
                enter(dialect, **terms)
        else:
            m = enter(dialect, **terms)
            assert f"{m.display} {m.cross_type} {m.time_in_force}" == expected
            assert getattr(m, "options", options) == options


@pytest.mark.parametrize(("side", "added"), [("buy", 100), ("sell", -100), ("short", -100)])
def test_an_offset_above_zero_is_more_aggressive(side, added):
    message = enter(Ouch50, side, None, peg="primary", offset="0.01")
    assert (message.price, message.options) == (MARKET, {6: "R", Tag.PEG_OFFSET: added})


@pytest.mark.parametrize("dialect", [Ouch42, Ouch50])
def test_a_market_on_close_order_has_the_market_price(dialect):
    assert enter(dialect, price=None, type="moc").price == MARKET
    with pytest.raises(ValueError, match="takes no price"):
        enter(dialect, type="moc")


@pytest.mark.parametrize("dialect", [Ouch50, Rash, Inet])
def test_a_market_maker_peg_needs_a_limit(dialect):
    with pytest.raises(ValueError, match="needs a limit price"):
        enter(dialect, price=None, type="market-maker-peg")


@pytest.mark.parametrize(
    ("word", "value", "cause"),
    [
        ("price", 200.05, "a float is not exact"),
        ("price", 2000500, "in dollars"),
        ("price", "0", "above zero"),
        ("price", "1,000", "not a price"),
        ("price", "NaN", "not a price"),
        ("price", "214748.3647", "not a price under"),
        ("price", "0.00001", "more than four decimals"),
        ("price", "1.00000000000000000000000000000000001", "more than four decimals"),
        ("price", "1e-999999999", "more than four decimals"),
        ("shares", 1.0, "whole number"),
        ("shares", -1, "negative"),
        ("tif", "gtd", "one of day, ioc"),
        ("tif", 99_999, "from 1 to 86,399"),
        ("type", "limit", "one of price-to-comply"),
        ("iso", "no", "must be a bool"),
        ("symbol", "A\n", "printable ASCII"),
        ("hidden", True, "not an order attribute"),
    ],
)
def test_a_bad_argument_names_the_cause(word, value, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        checked(word, value)


@pytest.mark.parametrize(
    ("text", "wire"), [("200.05", 2000500), ("0.0001", 1), ("10.005", 100050), ("-0.50", -5000)]
)
def test_prices_are_exact_whatever_the_decimal_context(text, wire):
    with localcontext(prec=2):
        assert to_wire(text) == to_wire(Decimal(text)) == wire
        assert str(from_wire(wire)) == text
