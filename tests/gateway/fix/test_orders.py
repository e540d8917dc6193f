"""What FLITE and INET FIX have in common, and what only FLITE has."""

import pytest

from bellcross.exchange.core.inputs import Disconnect
from tests.gateway.fix.text import cancel, change, check, order
from tests.gateway.harness import TEN, Market, enter42, kinds


@pytest.fixture
def trader(market, protocol):
    return getattr(market, protocol)()


def test_an_order_is_accepted_and_filled_in_parts(market, trader):
    market.ouch42().send(enter42("a", "S", price=TEN - 100))
    reports = trader.send(order("a", "38=300|109=WXYZ"))
    about = "35=8|37=2|11=a|20=0|76=INET|55=ZVZZT|54=1|38=300|44=10.00|109=WXYZ|9140=Y"
    check(
        reports,
        f"{about}|150=0|39=0|32=0|31=0|151=300|14=0|6=0|60=20260105-15:00:00.000",
        f"{about}|150=1|39=1|32=100|31=9.99|151=200|14=100|6=9.99|9882=R",
    )
    market.ouch42().send(enter42("b", "S", 200))
    check(last := trader.read(), f"{about}|150=2|39=2|32=200|31=10.00|151=0|14=300|6=9.996667")
    assert len({report[17] for report in reports + last}) == 3


def test_both_sides_of_a_trade_have_their_own_exec_id(trader):
    *_, one, other = trader.send(order("a"), order("b", "54=2"))
    assert (one[150], other[150]) == ("2", "2")
    assert one[17] != other[17]


def test_a_chain_keeps_its_order_id_and_its_totals(market, trader):
    trader.send(order("a", "38=500|109=WXYZ"))
    market.ouch42().send(enter42("s", "S"))
    trader.read()
    check(
        trader.send(change("a", "b", "38=400|44=10.01"), change("b", "c", "38=600|44=10.02")),
        "150=5|39=1|37=1|11=b|41=a|38=400|151=300|14=100|44=10.01|109=WXYZ",
        "150=5|39=1|37=1|11=c|41=b|38=600|151=500|14=100|6=10.00",
    )
    check(
        trader.send(cancel("a", "d"), cancel("c", "e"), cancel("c", "f"), change("x", "g")),
        "35=9|37=1|11=d|41=a|39=5|434=1|102=0|109=WXYZ",
        "35=8|150=4|39=4|37=1|11=e|41=c|38=600|151=0|14=100|58=U",
        "35=9|37=1|11=f|41=c|39=4|434=1|102=0|109=WXYZ",
        "35=9|37=Unknown|11=g|41=x|39=8|434=2|102=1|109",
    )


def test_a_replace_to_what_has_filled_ends_the_order(market, trader):
    market.ouch42().send(enter42("s", "S", 200))
    trader.send(order("a", "38=500"))
    check(trader.send(change("a", "b")), "150=5|39=2|38=200|14=200|151=0")
    assert kinds(market.itch.read())[-1] == "D"


def test_a_reduction_keeps_priority_only_on_inet_fix(market, trader, protocol):
    trader.send(order("a", "38=200"), order("b"), change("a", "c"))
    market.ouch42().send(enter42("s", "S"))
    check(trader.read(), "150=2|11=c" if protocol == "fix" else "150=2|11=b")


def test_a_request_must_name_the_orders_symbol_and_side(trader):
    trader.send(order("a"))
    requests = cancel("a", "b", "55=AAPL"), change("a", "c", "54=2"), change("a", "d", "38=0")
    check(trader.send(*requests), "35=9|39=0|58=S", "35=9|39=0|434=2", "35=9|39=0|434=2")
    check(trader.send(cancel("a", "e")), "150=4")


def test_a_used_cl_ord_id_is_ignored(trader):
    trader.send(order("a"), order("bad", "55=NONE"))
    check(trader.send(order("a", "97=Y"), order("bad"), cancel("a", "a"), change("a", "bad")))


def test_an_ioc_is_accepted_and_then_cancelled(trader):
    check(trader.send(order("a", "59=3")), "150=0|151=100", "150=4|39=4|11=a|41|151=0|58=I")


@pytest.mark.parametrize(
    ("more", "flite", "fix"),
    [
        ("55=NONE", "S", "S|22204=23"),
        ("55=TOOLONGASYMBOL", "S", "S"),
        ("54=3", "O", "I|22204=9"),
        ("38=0", "O", "Q"),
        ("38=1000000", "Z", "Z"),
        ("44", "X", "X"),
        ("44=10.001", "X", "X"),
        ("44=10.00001", "X", "X"),
        ("44=-1", "X", "X"),
        ("44=214748.3647", "X", "X"),
        ("40=1", "X", "X"),
        ("40=4", "O", "V"),
        ("21=2", "O", "O"),
        ("59=9", "O", "O"),
        ("59=E", "R", "V"),
        ("9140=z", "D", "D"),
        ("9140=Q", "V", "A"),
        ("20006=R", "V", "A"),
        ("110=50|9140=N", "N", "K"),
        ("109=no firm", "L", "L"),
    ],
)
def test_a_rejection_has_the_dialects_letter(trader, protocol, more, flite, fix):
    letter = {"flite": flite, "fix": fix}[protocol]
    check(trader.send(order("a", more)), f"35=8|150=8|39=8|11=a|151=0|14=0|58={letter}")


def test_a_rejection_repeats_the_order_but_for_a_malformed_number(market):
    reports = market.fix().send(order("a", "21=2|1=mine|109=WXYZ|76=SCAN|211=x"))
    check(reports, "150=8|1=mine|109=WXYZ|76=SCAN|44=10.00|211")


@pytest.mark.parametrize(
    ("more", "reject"),
    [
        ("55", "371=55|373=1"),
        ("38=1e3", "371=38|373=6"),
        ("38=1.5|21=2", "371=38|373=6"),
        ("38=4294967396", "371=38|373=5"),
        ("44=ten", "371=44|373=6"),
        ("54=12", "371=54|373=5"),
        (f"11={'a' * 65}", "371=11|373=5"),
        ("11=a\r\n\x1b[2J", "371=11|373=6"),
        ("109=caf\xe9", "371=109|373=6"),
        ("35=ZZ", "371=35|373=11"),
    ],
)
def test_a_malformed_order_gets_a_session_reject_and_may_be_sent_again(trader, more, reject):
    check(trader.send(order("a", more), order("a")), f"35=3|45=2|{reject}", "150=0")


def test_awkward_text_and_unknown_tags_do_no_harm(trader):
    name = "10=000 8=FIX.4.2,\"'".ljust(64, "=")
    check(trader.send(order(name, "63=0|7777=\xff|58=" + "\n" * 128)), f"150=0|11={name}|58|7777")
    check(trader.send("35=H|11=x"), "35=j|45=3|372=H|380=3")
    check(trader.send(order("b", f"58={'x' * 129}")), "35=5|58=Text (58) has more than 128 bytes")


def test_an_order_locked_into_the_closing_cross(market, trader, protocol):
    on_close = "59=7" if protocol == "fix" else "59=3|9355=C"
    market.quote(TEN - 100, TEN + 100)
    trader.send(order("a", f"38=300|{on_close}"), order("m", f"54=2|40=1|44|{on_close}"))
    market.at("15:59:00")
    check(
        trader.send(change("a", "b", "38=200"), cancel("a", "c"), cancel("a", "d")),
        "35=9|11=b|434=2|39=0|102=0",
        "35=8|11=c|41=a|150=6|39=6|151=300",
        "35=9|11=d|434=1|39=6",
    )
    market.at("16:00:01")
    check(
        sorted(trader.read(), key=lambda report: report[11]),
        "11=a|150=1|39=6|32=100|31=10.00|9882=C",
        "11=c|41=a|150=4|14=100|151=0",
        "11=m|150=2|9882=C",
    )


def test_the_opening_cross(protocol):
    market = Market(start="09:00:00")
    trader, on_open = getattr(market, protocol)(), "59=2" if protocol == "fix" else "59=3|9355=O"
    market.quote(TEN - 100, TEN + 100)
    trader.send(order("a", on_open), order("b", f"54=2|40=1|44|{on_open}"))
    market.at("09:30:01")
    check(trader.read(), *["150=2|31=10.00|9882=O"] * 2)


@pytest.mark.parametrize(
    ("display", "port", "fills"),
    [("n", "", 1), ("m", "", 1), ("N", "", 0), ("N", "midpoint-trade-now = true", 1)],
)
def test_midpoint_trade_now_by_order_and_by_port(protocol, display, port, fills):
    market = Market(port)
    trader = getattr(market, protocol)()
    market.quote(TEN - 100, TEN + 100)
    trader.send(order("a", f"9140={display}"))
    market.ouch42().send(enter42("w", "S", display="W"))
    check(trader.read(), *["150=2|31=10.00|9882=m"] * fills)


def test_self_match_prevention_restates_the_larger_order(protocol):
    trader = getattr(Market('self-match = "decrement"'), protocol)()
    trader.send(order("a", "38=300"))
    reports = sorted(trader.send(order("b", "54=2"))[1:], key=lambda report: report[11])
    check(reports, "11=a|150=D|39=0|378=5|38=200|151=200|32=0|58=Q", "11=b|150=4|58=Q")
    check(trader.send(change("a", "c", "38=200|44=9.99")), "150=5|38=200|151=200")


def test_cancel_on_disconnect(protocol):
    market = Market("cancel-on-disconnect = true")
    trader = getattr(market, protocol)()
    trader.send(order("a"))
    market.core.step(market.now, Disconnect(trader.account))
    market.core.flush()
    check(trader.read(), f"150=4|58={'L' if protocol == 'fix' else 'Z'}")


def test_only_flite_announces_the_day(market):
    flite, fix = market.flite(), market.fix()
    check(flite.greeting, "35=A", "35=h|336=DAY|340=2")
    market.at("20:00:01")
    check(flite.read(), "35=h|340=3")
    check(fix.greeting + fix.read(), "35=A")


def test_flite_trade_now_is_a_replace_that_changes_nothing(market):
    trader = market.flite()
    market.quote(TEN - 500, TEN + 500)
    trader.send(order("a", "9140=N"))
    market.ouch42().send(enter42("p", "S", display="P"))
    check(trader.send(change("a", "b", "18=B|38=200")), "35=9|39=0")
    check(trader.send(change("a", "c", "18=B")), "150=5|11=c|41=a", "150=2|11=c|9882=R")
    check(trader.send(order("d", "18=B")), "150=8")


def test_flite_has_fill_or_kill_and_a_cancel_without_a_name(market):
    trader = market.flite()
    check(trader.send(order("a", "59=4"), order("b", "59=4|110=100")), "58=N", "150=0", "150=4")
    check(trader.send(order("c"), cancel("c", "", "38")), "150=0", "150=4|11=c|41=c")


def test_flite_reports_where_an_order_ranks_and_never_routes():
    market = Market('slid = "show"')
    trader = market.flite()
    market.quote(TEN - 100, TEN)
    check(trader.send(order("a", "76=SCAN|111=50")), "150=0|44=10.00|76=INET")
    market.quote(TEN - 100, TEN + 100)
    check(trader.read(), "150=D|378=3|44=10.00|151=100")
    check(trader.send(order("b", "40=P|18=R")), "150=8")


def test_an_invalid_replace_cancels_the_order_only_on_flite(trader, protocol):
    trader.send(order("a"))
    after = ["150=4|11=a"] if protocol == "flite" else []
    check(trader.send(change("a", "b", "44=10.001")), "35=9|11=b|58=X", *after)
