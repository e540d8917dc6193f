import pytest

from bellcross.exchange.engine.side import SELL
from bellcross.protocol import rash
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import TEN, Market, enter42
from tests.gateway.rash_bytes import NOW, accepted, cancel, canceled, enter, executed, rejected


def login(market, name="IJKL"):
    """A trader that reads bytes, in a market of 9.98 by 10.02."""
    market.quote(99_800, 100_200)
    trader = market.rash(name)
    trader.decode = bytes
    return trader


def fills(answers):
    found = [rash.outbound.decode(data) for data in answers if data[8:9] == b"E"]
    return [(m.token, m.executed_shares, m.execution_price, m.liquidity_flag) for m in found]


@pytest.fixture
def trader(market):
    return login(market)


def test_an_order_from_entry_to_the_end_of_the_day(market, trader):
    assert trader.greeting == [rash.SystemEvent(36_000_000, "S")]
    assert trader.send(enter("a", "B", 500)) == [accepted(1, "a", "B", 500)]
    assert trader.send(enter("b", "T")) == [
        accepted(2, "b", "T"),
        executed("a", 100, TEN, "7", 1),
        executed("b", 100, TEN, "R", 1),
    ]
    assert trader.send(cancel("a", 300)) == [canceled("a", 200, "U")]
    assert trader.send(cancel("a", 300), cancel("b"), cancel("nobody"), enter("a")) == []
    market.at("20:00:00")
    assert set(trader.read()) == {canceled("a", 200, "T", "72000000"), b"72000000SE"}


@pytest.mark.parametrize(("cross", "size"), [("", 139), ("NN", 141)])
@pytest.mark.parametrize("tail", ["", "N", " ", "NN", "NB", "  "])
def test_the_optional_tails(trader, cross, size, tail):
    message = enter("a", cross=cross, tail=tail)
    assert len(message) == size + len(tail)
    assert trader.send(message) == [accepted(1, "a", cross=cross)]


def test_numbers_may_have_spaces_for_zeros_and_a_blank_route_stays_here(trader):
    spaced = enter("a", route="").replace(b"B000100", b"B   100")
    assert trader.send(spaced) == [accepted(1, "a", route="")]


def test_an_unfilled_ioc_is_accepted_and_then_canceled(trader):
    assert trader.send(enter("a", tif=0)) == [accepted(1, "a", tif=0), canceled("a", 100, "I")]


def test_time_in_force_counts_seconds(market, trader):
    trader.send(enter("a", tif=5))
    market.at("10:00:06")
    assert trader.read() == [canceled("a", 100, "T", "36005000")]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"side": "X"}, "I"),
        ({"shares": 0}, "Q"),
        ({"stock": "NOPE"}, "S"),
        ({"price": 0}, "X"),
        ({"price": 100_001}, "X"),
        ({"price": 9_999_999_900}, "X"),
        ({"display": "?"}, "D"),
        ({"display": "C"}, "D"),
        ({"display": "O"}, "A"),
        ({"tail": "R"}, "A"),
        ({"tail": "NY"}, "O"),
        ({"firm": "a b"}, "L"),
        ({"minimum": 200, "display": "N"}, "K"),
        ({"random": 100}, "D"),
        ({"peg": "I"}, "E"),
        ({"peg": "R", "display": "M"}, "E"),
        ({"discretion_peg": "Q"}, "E"),
        ({"route": "MARS"}, "W"),
        ({"route": "SCAN", "display": "P"}, "R"),
        ({"cross": "NA"}, "F"),
        ({"cross": "yN"}, "F"),
        ({"cross": "NO", "tif": 99992}, "F"),
        ({"tif": 99996}, "F"),
    ],
)
def test_a_reject_has_rashs_letter_and_uses_up_the_token(trader, changes, reason):
    assert trader.send(enter("a", **changes), enter("a")) == [rejected("a", reason)]


@pytest.mark.parametrize(
    "message",
    [
        enter("b")[:-1],
        enter("b", tail="NNN"),
        enter("b", cross="N"),
        enter("b", cross="NN", tail="NNN"),
        cancel("a") + b"0",
        cancel("a")[:-1] + b"x",
        enter("b").replace(b"B000100", b"B100   "),
        enter("b\nS"),
        enter("b", customer="\x1b[2J"),
        b"U" + cancel("a")[1:],
    ],
)
def test_a_malformed_message_is_an_error_and_earlier_ones_count(trader, message):
    with pytest.raises(ProtocolError):
        trader.send(enter("a"), message)
    assert trader.read() == [accepted(1, "a")]


@pytest.mark.parametrize(
    ("side", "peg", "offset", "first", "moved"),
    [
        ("B", "R", 0, 99_800, 99_900),
        ("B", "R", -100, 99_700, 99_800),
        ("B", "R", 100, 99_900, 100_000),
        ("S", "R", 100, 100_300, 100_600),
        ("S", "R", -100, 100_100, 100_400),
        ("B", "M", 0, TEN, 100_200),
        ("B", "P", -200, 0, 100_300),  # A market peg is answered at its limit.
        ("S", "P", 200, 0, 100_100),
    ],
)
def test_a_peg_adds_its_difference_and_follows_the_quote(
    market, trader, side, peg, offset, first, moved
):
    terms = {"peg": peg, "offset": offset, "display": "N"}
    assert trader.send(enter("a", side, 100, 0, **terms)) == [
        accepted(1, "a", side, 100, first, **terms)
    ]
    market.quote(99_900, 100_500)
    assert trader.read() == []
    assert trader.account.labelled(b"a".ljust(14)).ranked == moved


def test_accepted_has_mixed_lots_rounded_down(trader):
    assert trader.send(enter("a", "B", 900, floor=250), enter("b", "B", 900, minimum=250, tif=0))[
        :2
    ] == [accepted(1, "a", "B", 900, floor=200), accepted(2, "b", "B", 900, minimum=200, tif=0)]


def test_a_price_caps_a_peg(trader):
    answers = trader.send(enter("a", price=99_900, peg="M"))
    assert answers == [accepted(1, "a", price=99_900, peg="M", display="N")]


def test_a_market_peg_without_a_price_is_a_market_order(trader):
    answers = trader.send(enter("s", "S", 100, 100_100), enter("a", price=0, peg="P", tif=0))
    assert fills(answers)[1] == ("a", 100, 100_100, "R")


@pytest.mark.parametrize(
    "terms", [{"discretion": 100_100}, {"discretion_peg": "R", "discretion_offset": 300}]
)
def test_discretion_takes_an_offer_within_its_range(market, trader, terms):
    assert trader.send(enter("a", price=99_800, **terms)) == [
        accepted(1, "a", price=99_800, **terms)
    ]
    market.ouch42().send(enter42("s", "S", price=100_100))
    assert fills(trader.read()) == [("a", 100, 100_100, "R")]


@pytest.mark.parametrize(("random", "least", "most"), [(0, 1000, 1000), (200, 800, 1200)])
def test_a_reserve_order_shows_its_max_floor(market, trader, random, least, most):
    terms = {"shares": 20_000, "floor": 1000, "random": random}
    assert trader.send(enter("a", **terms)) == [accepted(1, "a", **terms)]
    market.ouch42().send(*(enter42(str(n), "S", 1200) for n in range(10)))
    shown = [m.shares for m in market.itch.read() if m.TYPE == "A"]
    assert len(shown) > 5
    assert least <= min(shown) <= max(shown) <= most
    assert (len(set(shown)) > 1) == bool(random)


@pytest.mark.parametrize(("route", "tif"), [("SCAN", 99999), ("STGY", 99998), ("ISPA", 0)])
def test_a_routed_fill_has_the_flag_x(market, trader, route, tif):
    answers = trader.send(enter("a", price=100_200, route=route, tif=tif))
    market.at("10:00:01")
    assert fills(answers + trader.read()) == [("a", 100, 100_200, "X")]


def test_midp_routes_a_midpoint_peg_and_nothing_else():
    market = Market('[venues.IEX]\nmidpoint = true\nlatency = "2ms"')
    trader = login(market)
    market.core.engine.add_midpoint_liquidity("ZVZZT", "IEX", SELL, 200)
    assert trader.send(enter("lit", route="MIDP")) == [rejected("lit", "R")]
    trader.send(enter("a", "B", 300, 0, peg="M", display="N", tif=99998, route="MIDP"))
    market.at("10:00:01")
    assert fills(trader.read()) == [("a", 200, TEN, "v")]
    assert trader.send(cancel("a")) == [canceled("a", 100, "U", "36001000")]


@pytest.mark.parametrize(
    ("start", "end", "flag", "terms"),
    [
        ("09:00:00", "09:30:01", "O", {"cross": "NO", "tif": 0}),
        ("09:00:00", "09:30:01", "O", {"tif": 99991}),
        ("15:00:00", "16:00:01", "C", {"cross": "NC", "tif": 0}),
        ("15:00:00", "16:00:01", "C", {"cross": "NC", "tif": 99992, "peg": "P"}),
    ],
)
def test_a_market_order_meets_a_limit_order_in_a_cross(start, end, flag, terms):
    market = Market(start=start)
    trader = login(market)
    limit = enter("s", "S", 300, **{**terms, "peg": "N"})
    assert fills(trader.send(enter("b", price=0, **terms), limit)) == []
    market.at(end)
    answers = trader.read()
    assert sorted(fills(answers)) == [("b", 100, TEN, flag), ("s", 100, TEN, flag)]
    assert answers[-1][8:] == canceled("s", 200, "C", now="")


def test_cross_type_i_is_the_halt_cross(market, trader):
    market.core.engine.halt("ZVZZT")
    trader.send(enter("b", price=0, cross="NI", tif=0), enter("s", "S"))
    market.core.engine.resume("ZVZZT")
    market.core.flush()
    assert sorted(fills(trader.read())) == [("b", 100, TEN, "K"), ("s", 100, TEN, "K")]


@pytest.mark.parametrize(
    ("port", "tail", "trades"),
    [("", "", False), ("", "NB", True), ("trade-now = true", "", True),
     ("trade-now = true", "NN", False)],
)  # fmt: skip
@pytest.mark.parametrize("cross", ["", "NN"])
def test_trade_now_takes_the_post_only_that_locks_it(port, tail, cross, trades):
    market = Market(port)
    trader = login(market)
    trader.send(enter("a", display="N", cross=cross, tail=tail))
    market.ouch42().send(enter42("lock", "S", display="P"))
    assert fills(trader.read()) == [("a", 100, TEN, "R")] * trades


@pytest.mark.parametrize(
    ("port", "terms", "trades"),
    [
        ("", {"display": "N"}, False),
        ("", {"display": "n"}, True),
        ("", {"display": "m"}, True),
        ("", {"display": "n", "peg": "M"}, True),
        ("midpoint-trade-now = true", {"display": "N"}, True),
        ("midpoint-trade-now = true", {"display": "N", "peg": "M"}, True),
    ],
)
def test_midpoint_trade_now_by_port_and_by_order(port, terms, trades):
    market = Market(port)
    trader = login(market)
    assert trader.send(enter("a", **terms)) == [accepted(1, "a", **terms)]
    market.ouch42().send(enter42("lock", "S", display="W", time_in_force=99998))
    assert [fill[:3] for fill in fills(trader.read())] == [("a", 100, TEN)] * trades


def test_a_self_match_is_canceled_with_reason_q():
    trader = login(Market('self-match = "oldest"'))
    assert canceled("a", 100, "Q") in trader.send(enter("a"), enter("b", "S"))


def test_the_messages_that_only_nasdaq_sends_can_be_read():
    fill = f"{'a':14}0001000000100000A000000007"
    lines = [f"{NOW}G{fill}0000099900I", f"{NOW}F{fill}N", f"{NOW}B{'a':14}000000007E"]
    assert [rash.outbound.decode(line.encode()) for line in lines] == [
        rash.ExecutedWithReferencePrice(36_000_000, "a", 100, TEN, "A", 7, 99_900, "I"),
        rash.TradeCorrection(36_000_000, "a", 100, TEN, "A", 7, "N"),
        rash.BrokenTrade(36_000_000, "a", 7, "E"),
    ]
