"""An order that is like an earlier one is answered as if it were the first."""

from random import Random

import pytest

from bellcross.protocol.fix.fields import parse
from tests.gateway.fix import text
from tests.gateway.fix.test_fuzz import TERMS
from tests.gateway.harness import FixTrader, Market
from tests.gateway.options import harness as options

OPTIONS_TERMS = ["59=0", "59=4", "59=4|110=2", "110=2", "76=SEEK", "18=G", "1=x", "47=M|440=A"]
SIZES_AND_PRICES = ["38=0", "38=100", "38=300", "38=x", "44", "44=0.50", "44=9.99", "44=x"]
OF_THE_SESSION = (17, 34, 37, 45)


def answer(protocol, *orders):
    """What the last order gets. Each before it is cancelled, so that the book stays empty."""
    market = options.Market() if protocol == "options_fix" else Market()
    trader = market.fix() if protocol == "options_fix" else FixTrader(market, protocol, "A")
    order = options.order if protocol == "options_fix" else text.order
    for number, more in enumerate(orders[:-1]):
        trader.send(order(number, more), order(f"c{number}", f"{more}|35=F|41={number}|38=1"))
    assert not trader.account.live
    reports = trader.send(order("last", orders[-1]))
    return [{t: v for t, v in one.items() if t not in OF_THE_SESSION} for one in reports]


@pytest.mark.parametrize("protocol", ["flite", "fix", "options_fix"])
def test_quantity_and_price_are_each_orders_own(protocol):
    random = Random(1)
    for terms in OPTIONS_TERMS if protocol == "options_fix" else TERMS:
        earlier = [f"{terms}|{own}" for own in SIZES_AND_PRICES]
        for last in random.sample(earlier, 3):
            assert answer(protocol, *earlier, last) == answer(protocol, last), last


def test_a_fill_or_kill_order_is_held_to_its_own_quantity():
    reports = answer("flite", "59=4|110=100", "59=4|110=100|38=200")
    text.check(reports, "150=8|38=200")


def test_keys_differ_unless_the_tags_are_the_same():
    messages = ["", "1=a|", "2=a|", "1=a|2=a|", "1=aa|", "2=aa|", "1=a|2=b|", "1=b|2=a|"]
    keys = [parse(one.replace("|", "\x01").encode()).key([1, 2]) for one in messages]
    assert all(keys)
    assert len(set(keys)) == len(messages)
    assert parse(b"3=c\x012=b\x011=a\x01").key([1, 2]) == keys[-2]


@pytest.mark.parametrize("flawed", [b"1=", b"1=\xff", b"1=a\x011=a", b"1=" + b"a" * 600], ids=len)
def test_a_flawed_or_long_tag_has_no_key(flawed):
    assert parse(flawed + b"\x01").key([1]) == b""
