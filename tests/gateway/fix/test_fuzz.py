"""Mutated and split input: no crash, no hang, no silent misread."""

import re
from decimal import Decimal, localcontext
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcross.exchange.core.inputs import Disconnect, Receive
from bellcross.exchange.engine.times import format_time
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.framing import Framer
from tests.gateway.fix.side import LOGON, Side, settle
from tests.gateway.fix.text import WALL, cancel, change, order, read, sealed, wire
from tests.gateway.harness import TEN, Market, enter42

pytestmark = pytest.mark.fuzz

SEEDS = st.integers(0, 2**32)
SCRAPS = [b"", b"\x01", b"=", b"0", b"9", b"-", b".", b"\xff", b"\n", b"8=FIX", b"\x0110=", b"9=9"]
SESSION = [
    LOGON, f"{LOGON}|141=Y", "35=0", "35=1|112=x", "35=2|7=1|16=0", "35=2|7=2|16=3", "35=3|45=1",
    "35=4|36=9", "35=4|123=Y|36=5", "35=5", "35=D|11=a|95=3|96=a|b", f"35=D|43=Y|122={WALL}|11=a",
]  # fmt: skip
TERMS = [
    "54=2", "54=5|114=N", "38=50", "38=300", "38=1000", "44=9.99", "44=10.02", "44=10.10",
    "40=1|44", "59=3",
    "59=5", "59=7", "59=2", "59=4|110=100", "59=6|126=20260105-15:00:02", "110=100", "1=x",
    "9140=N", "9140=P", "9140=W", "9140=m", "9140=n", "9140=A|18=Q", "9140=I|59=7", "9355=C",
    "9355=E|9140=M", "9355=S", "9355=H", "18=B", "18=f", "40=P|18=R", "40=P|18=P|211=-0.01",
    "111=100", "111=200|8020=100", "9392=9.98", "9391=R", "76=SCAN", "76=STGY", "76=IEX|59=3",
    "40=P|18=M|9140=N|76=MIDP", "109=ELSE",
]  # fmt: skip
PORTS = ["", 'self-match = "decrement"', 'self-match = "oldest"\nslid = "show"', "trade-now = true"]


def mutated(random, data):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(data) + 1)
        scrap = random.choice([*SCRAPS, random.randbytes(1), data[at // 2 : at]])
        data = data[:at] + scrap + data[at + random.choice([0, 1, 1, 4]) :]
    return data


def resealed(random, message):
    """Its fields are mutated, and its length and checksum are right."""
    body = mutated(random, message[message.index(b"35=") : -8])
    return sealed(body.decode("latin-1") + "|")


def framed(pieces):
    framer, messages = Framer(), []
    try:
        for piece in pieces:
            framer.feed(piece, messages)
    except ProtocolError:
        return messages, False
    return messages, True


@given(SEEDS)
def test_the_framer_passes_just_the_sound_messages_however_they_are_split(seed):
    random = Random(seed)
    sent = [wire(order(f"n{number}"), number) for number in range(6)]
    bad = random.randrange(5)
    data = b"".join([*sent[:bad], mutated(random, sent[bad]), *sent[bad + 1 :], b" " * 9000])
    cuts = sorted(random.choices(range(len(data) - 8990), k=random.randrange(200)))
    messages, within_limit = framed(data[a:b] for a, b in pairwise([0, *cuts, len(data)]))
    assert (messages, within_limit) == framed([data])
    for message in messages:
        length, body = re.fullmatch(
            rb"8=FIX.*?\x019=(\d+)\x01(.*)10=...\x01", message, re.S
        ).groups()
        assert (int(length), int(message[-4:-1])) == (len(body), sum(message[:-7]) % 256)
    assert messages[:bad] == sent[:bad]
    assert not within_limit or set(messages) >= set(sent[bad + 2 :])


@given(SEEDS)
def test_fields_are_read_as_written_or_have_a_fault(seed):
    message = resealed(Random(seed), wire(order("a"), 1))
    pairs = [field.partition("=") for field in message.decode("latin-1").split("\x01")[:-1]]
    found = parse(message)
    if not all(re.fullmatch(r"[1-9][0-9]{0,8}=", tag + sign) for tag, sign, _ in pairs):
        with pytest.raises(ProtocolError):
            found.check()
        return
    for tag, _, value in pairs:
        if re.fullmatch("[ -~]+", value) and [each for each, _, _ in pairs].count(tag) == 1:
            assert found.get(int(tag)) == value
        else:
            with pytest.raises(ProtocolError):
                found.get(int(tag))


@given(st.text("0012345678.-+e _\xb2", max_size=12), st.sampled_from([0, 4]))
def test_a_number_is_exact_or_refused(text, places):
    expected = None
    if re.fullmatch(r"-?([0-9]+\.?[0-9]*|\.[0-9]+)", text):
        with localcontext(prec=50):
            scaled = Decimal(text).scaleb(places)
        expected = int(scaled) if scaled == int(scaled) else None
    assert parse(f"44={text}\x01".encode("latin-1")).decimal(44, places) == expected


@given(SEEDS)
def test_a_session_answers_anything_with_sound_messages(seed):
    random = Random(seed)
    side = Side(may_reset=True)
    for _ in range(40):
        if not side.session.logged_on:
            side.session.disconnected()
            side.hear(side.session.expected, LOGON)
            assert side.session.logged_on
        message = wire(
            random.choice(SESSION), side.session.expected + random.choice([0, 0, 0, 1, 3, -1])
        )
        side.feed(resealed(random, message) if random.random() < 0.5 else message)
        side.wait(random.choice([0, 0, 3, 31]))
        side.session.expected = min(side.session.expected, 1 << 30)
    numbers = [int(read(message)[34]) for message in side.stored]
    assert numbers == list(range(1, side.session.out.next_number))


@given(SEEDS)
def test_two_sessions_on_a_lossy_line_get_every_message_once_and_in_order(seed):
    random = Random(seed)
    exchange, client = sides = Side(), Side("ABCD")
    said = {exchange: [], client: []}

    def connect():
        for side in sides:
            side.take()
            side.session.disconnected()
        client.session.log_on("INET", 30, "", client.now)
        exchange.feed(*client.take())
        client.feed(split_off := exchange.take()[0])
        assert read(split_off)[35] == "A"

    connect()
    for step in range(60):
        one, other = random.sample(sides, 2)
        if (draw := random.random()) < 0.5:
            said[one].append(f"n{step}")
            one.say(f"n{step}")
        elif draw < 0.95:
            other.feed(*[message for message in one.take() if random.random() < 0.7])
        else:
            connect()
    for _ in range(3):  # Heartbeats show what is still missing.
        for side in sides:
            side.now += 30_000_000_000
            side.session.poll(side.now)
        settle(exchange, client)
    assert (exchange.delivered, client.delivered) == (said[client], said[exchange])


@given(SEEDS, st.sampled_from(["flite", "fix"]))
def test_reports_add_up_whatever_is_asked(seed, protocol):
    random = Random(seed)
    venue = '\nmarket-maker = true\n[venues.IEX]\nmidpoint = true\nlatency = "1s"'
    market = Market(random.choice(PORTS) + venue, random.choice(["10:00:00", "15:54:50"]))
    trader, other, reports, asked = getattr(market, protocol)(), market.ouch42(), [], {}
    for step in range(40):
        name, more = f"n{step}", "|".join(random.sample(TERMS, random.randint(0, 2)))
        old = random.choice([*trader.account.live, "n0"])
        [kind] = random.choices("DGF", [3, 2, 1])
        more = asked[name] = more if kind == "D" else f"{asked.get(old, '')}|{more}"
        text = order(name, more) if kind == "D" else (change, cancel)[kind == "F"](old, name, more)
        if (draw := random.random()) < 0.6:
            reports += trader.send(text)
        elif draw < 0.7:
            message = resealed(random, wire(text, trader.number + 1, trader.name))
            market.core.step(market.now, Receive(trader.account, message))
            market.core.step(market.now, Disconnect(trader.account))
            trader.number = trader.account.session.expected - 1
            reports += trader.send(LOGON)
        elif draw < 0.8:
            price = TEN + 100 * random.randint(-3, 3)
            market.core.engine.quote(
                "ZVZZT", random.choice(["ARCA", "IEX"]), price, 100, price + 200, 100
            )
        elif draw < 0.9:
            other.send(enter42(name, random.choice("BS"), 150, display=random.choice("YPW")))
        else:
            market.at(format_time(market.now + random.choice([1, 1, 200]) * 1_000_000_000))
    market.at("20:00:01")
    audit(reports + trader.read())
    assert not trader.account.live


def audit(messages):
    """FIX's own arithmetic, for each chain."""
    reports = [message for message in messages if message[35] == "8"]
    assert len({report[17] for report in reports}) == len(reports)
    chains = {}
    for m in (report for report in reports if report[39] != "8"):
        assert (m[150] == "0") == (m[37] not in chains), m
        filled, cost, leaves = chains.get(m[37], (0, 0, 1))
        assert leaves, f"after the end: {m}"
        filled, cost = filled + int(m[32]), cost + int(m[32]) * Decimal(m[31])
        chains[m[37]] = filled, cost, int(m[151])
        assert int(m[14]) == filled, m
        assert int(m[151]) == (0 if m[39] == "4" else int(m[38]) - filled), m
        assert (m[151] == "0") == (m[39] in "24"), m
        assert abs(Decimal(m[6]) * filled - cost) <= Decimal("0.0000005") * filled, m
    assert not any(leaves for _, _, leaves in chains.values())
