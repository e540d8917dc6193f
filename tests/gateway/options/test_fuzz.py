"""Whatever the options ports are sent, the market goes on and all that it sends is well formed."""

from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcross.clients import BookBuilder
from bellcross.protocol import otto
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix.text import join
from tests.gateway.options.harness import Market, cancel, change, new, new_long, order, swap
from tests.protocol.damage import SLOW, mutated, randoms

pytestmark = pytest.mark.fuzz

SIZES = [0, 1, 5, 30, 0xFFFF]
FIELDS = {
    "side": "BST", "order_type": "LM", "time_in_force": "DIF", "alo_instruction": "RC", "iso": "I",
    "capacity": "MO R", "auction_type": "O", "instrument_id": [0, 2], "quantity": SIZES,
    "price": [0, 10_000, 1_950_000, 2_030_000, 2_200_000, -(1 << 63), (1 << 63) - 1],
    "firm": ["ZZ"],
}  # fmt: skip
TAGS = {
    54: "125x", 40: "12P", 59: "0123456", 47: "CMPx", 77: "Cx", 18: ["f", "G", "f G", " "],
    76: ["SEEK", "SRCH", "SEEK", "SRCH", "FIND", "POST", "WAIT"], 38: [*SIZES, 1 << 31, "x"],
    44: ["", 0, 0.01, 1.95, 2.03, 2.2, 199_999.99, 1e30, "\x1b"], 110: [*SIZES, "x"], 440: ["M"],
    541: ["", 2027, "2027011\xb2"], 200: [202701, "\n"], 205: [15], 202: [-1, 1e-9, "9" * 40],
    109: ["ZZ", "\xff", "TOOLONG"], 1: ["x" * 33, "\0"], 201: "02", 439: [1, "\xb2"],
}  # fmt: skip
EVENTS = ["quote MIAX 5@1.90 5@2.00", "quote CBOE 5@2.00 5@2.10", "wait 5ms", "wait 1s"]


def otto_request(random, name, old):
    message = random.choice(
        [
            *[new(name, random.choice("BS"))] * 4, new_long(name), swap(old, name, 7),
            swap(old, name), otto.CancelOrder("", old), otto.SubscriptionRequest("", name, "T"),
            otto.MassCancel("", name, "A", "P", 1, 0, ""),
            otto.KillSwitchRequest("", name, "ZZ", "A"),
        ]
    )  # fmt: skip
    chosen = [field for field in random.sample(list(FIELDS), 2) if hasattr(message, field)]
    return replace(message, **{field: random.choice(FIELDS[field]) for field in chosen})


def fix_request(random, name, old):
    more = "|".join(f"{tag}={random.choice(TAGS[tag])}" for tag in random.sample(list(TAGS), 2))
    more = random.choice(["", more])
    route = f"76={random.choice(TAGS[76])}|54={random.choice('112')}|{more}"
    purge = join(f"35=q|56=NSDQ|11={name}|311=XYZ|530=2|{more}")
    changes = [change(old, name, more), change(old, name, "38=7"), cancel(old, name, more)]
    return random.choice([*[order(name, route)] * 4, *changes, purge])


def finish(market, *traders):
    """After the close, nothing but a GTC is open, and the feed's book is empty."""
    market.script("quote CBOE - -", "quote MIAX - -", "at 16:20:00")
    books = BookBuilder()
    for message in market.itto.read():
        books.apply(message)
    assert (books.orders, books.unknown) == ({}, 0)
    working = {one for series in market.core.options.series.values() for one in series.working}
    assert {one for trader in traders for one in trader.account.live_orders()} == working
    for trader in traders:
        trader.read()
    market.core.close()


@SLOW
@given(randoms)
def test_requests_with_values_at_the_edges(random):
    market = Market(f'[options]\nrules = "{random.choice(["nom", "nom", "bx", "phlx"])}"\n')
    binary, fix = market.otto(), market.fix()
    for number in range(60):
        name, old = str(number), str(random.randint(max(number - 4, 0), number))
        binary.send(otto_request(random, name, old))
        fix.send(fix_request(random, name, old))
        if random.random() < 0.3:
            market.script(random.choice([*EVENTS * 3, "halt\nwait 5ms\nresume"]))
    finish(market, binary, fix)


_SOUND = randoms.map(lambda random: otto.inbound.encode(otto_request(random, "b", "a")))


@SLOW
@given(st.lists(mutated(_SOUND).filter(bool), min_size=5, max_size=15))
def test_damaged_otto_messages(messages):
    market = Market()
    trader = market.otto()
    trader.send(new("a"))
    for message in messages:
        with suppress(ProtocolError):
            trader.send(message)
    finish(market, trader)
