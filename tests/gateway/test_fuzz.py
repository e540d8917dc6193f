"""Whatever an order port is sent, the market goes on and everything it sends is well formed."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcross.exchange.core.inputs import Receive
from bellcross.exchange.server.clock import Clock
from bellcross.exchange.server.driver import Driver
from bellcross.exchange.server.market_data.rerequests import Rerequests
from bellcross.exchange.server.tcp.connection import Connections
from bellcross.exchange.server.tcp.order_entry import OrderEntry
from bellcross.protocol import drop, itch50, mold, ouch42, ouch50, rash
from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import (
    TEN,
    Market,
    Tap,
    enter42,
    enter50,
    enter_rash,
    framed,
    kinds,
    replace42,
    replace50,
)
from tests.protocol.damage import SLOW, mutated, pieces, randoms
from tests.server.wire import login_request

pytestmark = pytest.mark.fuzz

PRICES = [0, 1, 100, 99_800, TEN, TEN, 100_100, 100_200, 1_999_999_900, 0x7FFFFFFF, 0xFFFFFFFF]
SIZES = [0, 1, 99, 100, 250, 1000, 999_999]
SECONDS = [0, 0, 1, 86_399, 99_960, 99_991, 99_992, 99_998, 99_999]
OFFSETS = [0, 1, 100, 300, 0x7FFFFFFF]
FIELDS = {
    "side": "BSTE", "display": "YANPLMWImnB", "cross_type": "NOCHISE", "iso": "YN",
    "price": PRICES, "shares": SIZES, "quantity": SIZES, "minimum_quantity": SIZES,
    "max_floor": SIZES, "random_reserve": SIZES, "peg_type": "MPRQ", "peg_difference": OFFSETS,
    "peg_difference_sign": "-", "discretion_price": PRICES, "discretion_peg_type": "MPR",
    "discretion_peg_difference": OFFSETS, "discretion_peg_difference_sign": "-", "firm": ["ZZ"],
    "route_destination": ["SCAN", "STGY", "MOPP", "MIDP", "ARCA"], "trade_now": "BN",
}  # fmt: skip
OPTIONS = {
    Tag.MIN_QTY: SIZES, Tag.MAX_FLOOR: SIZES, Tag.RANDOM_RESERVES: SIZES, Tag.PRICE_TYPE: "MmPRQ",
    Tag.PEG_OFFSET: [*OFFSETS, -100, -(1 << 31)], Tag.DISCRETION_PRICE: [*PRICES, 1 << 63],
    Tag.DISCRETION_PRICE_TYPE: "MPR", Tag.DISCRETION_PEG_OFFSET: [*OFFSETS, -(1 << 31)],
    Tag.POST_ONLY: "P", Tag.TRADE_NOW: "Y", Tag.HANDLE_INST: "IB", Tag.AIQ_STRATEGY: "YDOW",
    Tag.EXPIRE_TIME: [1], Tag.USER_REF_IDX: [255],
}  # fmt: skip


def request(protocol, number, random):
    """Each field that is changed gets a value that is legal, or at an edge."""
    token, earlier, side = str(number), random.randint(1, number), random.choice("BS")
    old, size = str(earlier), random.choice([100, 500])
    choices = {
        "ouch42": [
            *[enter42(token, side, size)] * 4, replace42(old, token), ouch42.CancelOrder(old, 0),
            ouch42.ModifyOrder(old, side, 200), ouch42.TradeNow(old),
        ],
        "ouch50": [
            *[enter50(number, side, size)] * 5, replace50(earlier, number),
            ouch50.CancelOrder(earlier, 0), ouch50.ModifyOrder(earlier, side, 50),
            ouch50.MassCancel(number, "", ""), ouch50.AccountQuery(),
        ],
        "rash": [
            enter_rash(token, side, size, cross=cross, customer_type="N") for cross in ("", "", "N")
        ] + [rash.CancelOrder(old, 0)],
    }  # fmt: skip
    message = random.choice(choices[protocol])
    values = {**FIELDS, "time_in_force": "0356" if protocol == "ouch50" else SECONDS}
    changes = some_of({k: v for k, v in values.items() if hasattr(message, k)}, random)
    if protocol == "ouch50" and message.TYPE != "Q":
        changes["options"] = some_of(OPTIONS, random)
    return message.LAYOUT.encode(replace(message, **changes))


def some_of(table, random):
    keys = random.sample(list(table), min(len(table), random.randint(0, 4)))
    return {key: random.choice(table[key]) for key in keys}


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50", "rash"])
@SLOW
@given(draws=st.data(), random=randoms, start=st.sampled_from(["09:20", "10:00", "15:49"]))
def test_odd_and_damaged_requests_leave_the_market_sound(protocol, draws, random, start):
    market = Market(random.choice(["", "market-maker = true"]), f"{start}:00")
    market.quote(99_800, 100_200)
    trader = getattr(market, protocol)("FUZZ")
    for number in range(1, 31):
        message = request(protocol, number, random)
        if number % 6 == 0:
            message = draws.draw(mutated(st.just(message))) or message
            market.quote(*random.choice([(99_900, 100_100), (100_300, 100_500), (0, 100_000)]))
            market.now += random.choice([0, 10**9, 300 * 10**9])
        with suppress(ProtocolError):
            market.core.step(market.now, Receive(trader.account, framed(message)))
            continue
        assert number % 6 == 0, "only a damaged message may close the connection"
    assert kinds(market.ouch42().send(enter42("other", stock="AAPL"))) == "A"
    market.at("20:00:01")
    assert "S" in kinds(trader.read())
    assert not trader.account.live_orders()
    assert not unfinished_on_itch(market.itch.read())
    copy = Tap(market.core.drop.stream("FUZZ"), bytes)
    copy.offset = 0
    assert all(drop.decode(line) and line.count(b",") == 20 for line in copy.read())
    market.core.close()


def unfinished_on_itch(messages):
    shares = {}
    for m in messages:
        if m.TYPE in "AF":
            shares[m.order_reference] = m.shares
        elif m.TYPE == "U":
            del shares[m.original_order_reference]
            shares[m.new_order_reference] = m.shares
        elif m.TYPE == "D":
            del shares[m.order_reference]
        elif m.TYPE in "ECX":
            shares[m.order_reference] -= m.canceled_shares if m.TYPE == "X" else m.executed_shares
    return any(shares.values())


class Wire:
    """What a connection writes to."""

    def __init__(self):
        self.market, self.sent, self.closed = Market(), b"", False

    def get_extra_info(self, name):
        return None

    def write(self, data):
        self.sent += data

    def sendto(self, data, address):
        self.sent += data

    def close(self):
        self.closed = True

    def is_closing(self):
        return self.closed


def converse(protocol, chunks):
    wire = Wire()
    core = wire.market.core
    driver = Driver(core, Clock(wire.market.now, Fraction(0)), lambda: None)
    connection = OrderEntry(Connections(core.config, "DAY"), protocol, driver)
    connection.connection_made(wire)
    for chunk in chunks:
        if not wire.closed:
            connection.data_received(chunk)
    wire.market.core.close()
    return wire.sent, wire.closed, wire.market.itch.read()


@pytest.mark.parametrize("service", ["ouch42", "ouch50", "rash", "rash on lines"])
@SLOW
@given(draws=st.data(), random=randoms)
def test_a_connection_answers_alike_however_its_bytes_are_split(service, draws, random):
    protocol = service.split()[0]
    messages = [request(protocol, number, random) for number in range(1, 7)]
    sound = login_request() + framed(*messages)
    if service != protocol:
        sound = b"\nU".join([login_request()[2:], *messages]) + b"\n"
    data = draws.draw(mutated(st.just(sound)))
    assert converse(protocol, pieces(data, random)) == converse(protocol, [data] * bool(data))


@given(mutated(st.just(b"DAY       " + (2).to_bytes(8) + (3).to_bytes(2))))
def test_a_rerequest_gets_the_messages_that_it_names_or_nothing(data):
    wire = Wire()
    server = Rerequests(wire.market.core.feeds["itch"], "DAY")
    server.connection_made(wire)
    server.datagram_received(data, ("127.0.0.1", 0))
    first, count = int.from_bytes(data[10:18]), int.from_bytes(data[18:])
    sound = len(data) == 20 and data[:10].decode("latin-1").strip() == "DAY" and first
    got = mold.downstream.decode(wire.sent).messages() if wire.sent else []
    expected = wire.market.opening[first - 1 :][:count] if sound else []
    assert [itch50.decode(message) for message in got] == expected
