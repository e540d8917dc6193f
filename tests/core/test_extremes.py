"""No message or statement may fail the core, which would stop the market for everyone."""

import os
from collections import Counter
from contextlib import closing

import pytest

from bellcross.exchange.audit import event_log
from bellcross.exchange.audit.timeline import rebuild
from bellcross.exchange.common.work import finish
from bellcross.exchange.config.file import parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE, Disconnect, Login, Receive
from bellcross.exchange.core.start import play_script
from bellcross.exchange.engine.prices import MAX_PRICE, format_price
from bellcross.exchange.engine.times import DAY, MILLISECOND, MINUTE, SECOND, parse_time
from bellcross.exchange.gateway.registry import PROTOCOLS
from bellcross.protocol.errors import ProtocolError
from tests.core import extremes
from tests.gateway.fix.text import WALL_NS, wire
from tests.gateway.harness import framed
from tests.gateway.options.harness import SERIES

pytestmark = pytest.mark.fuzz

DAYS = max(20, int(os.environ.get("BELLCROSS_EXAMPLES", 0)) // 10)
STEPS = 400
STARTS = [
    "03:59:59",
    "09:24:00",
    "09:29:58",
    *["10:00:00"] * 4,
    "15:49:00",
    "15:54:55",
    "15:59:00",
    "19:59:00",
]
PORTS = ["", 'self-match = "decrement"', 'slid = "show"\ntrade-now = true', 'self-match = "oldest"']
LISTINGS = ["", "", "", "", "round-lot = 1", "round-lot = 999999", "tier = 2", "ipo-price = 0.01"]
CONFIG = """
[market]
rulebook = "{rulebook}"
[venues.ARCA]
latency = "{latency}"
[venues.IEX]
midpoint = true
[symbols.ZVZZT]
previous-close = {price}
{listing}
[symbols.AAPL]
[any-login]
market-maker = true
{port}
"""


class Day:
    """One account on each of three protocols, and a script, all trading around one price."""

    def __init__(self, seed, script_share):
        self.random = random = extremes.Biased(seed)
        self.script_share = script_share
        self.price = random.choice([100, 10_000, 100_000, 100_000, MAX_PRICE - 100, MAX_PRICE])
        config = CONFIG.format(
            rulebook=random.choice(["2019", "current"]),
            latency=random.choice(["1s", random.choice(extremes.DURATIONS)]),
            price=format_price(self.price),
            listing=random.choice(LISTINGS),
            port=random.choice(PORTS),
        )
        self.core = Core(parse_config(config + SERIES), parse_time(random.choice(STARTS)))
        self.protocols = random.sample(list(PROTOCOLS), 3)
        self.sent, self.ids, self.writers = [], ["none"], {}
        self.core.step(self.core.engine.now_ns, ADVANCE, WALL_NS)
        for name in self.protocols:
            self.step(Login(name, "ABCD"))
            kind = extremes.Fix if PROTOCOLS[name].comp_id else extremes.Binary
            self.writers[name] = kind(random, name)
        self.core.drop.stream("ABCD")  # From now on, each flush writes DROP.
        bands, protection = random.choices(["on", "off"], [1, 2], k=2)
        assert not self.script(
            f"port maker market-maker=on\nset price-bands={bands} "
            f"limit-order-protection={protection} order-price-protection={protection}"
        ).error
        self.script(f"set {extremes.keys(random, extremes.SETTINGS, 3)}")
        if random.random() < 0.2:
            self.script("symbol ZVZZT\nhalt\nsymbol XYZ-C50\nhalt")

    def step(self, input, later_ns=0):
        self.core.step(min(self.core.engine.now_ns + later_ns, DAY - 1), input)

    def script(self, text):
        self.sent.append(text)
        return play_script(self.core, self.core.engine.now_ns, text)

    def send(self, number, protocol):
        writer, account = self.writers[protocol], self.core.accounts[protocol, "ABCD"]
        price = min(self.price + self.random.choice([0, 0, 100]), MAX_PRICE)
        history = self.core.history
        if self.random.random() < 0.8:  # Most changes should be to live orders.
            finish(history.catch_up())
            writer.accepted = {n: it for n, it in writer.accepted.items() if history.latest(n).open}
        message, order = writer.write(number, self.random.randrange(2), price)
        self.sent.append((protocol, message))
        before = self.core.event_log.counts[event_log.ACCEPTED]
        try:
            if isinstance(message, str):
                if not account.session.logged_on:
                    self._fix(account, f"35=A|98=0|108=30|{writer.head}".rstrip("|"))
                self._fix(account, message)
            else:
                self.step(Receive(account, framed(message)))
        except ProtocolError as error:
            if self.core.failed or "outbound" in str(error):
                raise
            self.step(Disconnect(account))
        if order and self.core.event_log.counts[event_log.ACCEPTED] > before:
            entry = next(one for one in history.back() if one and one.kind == event_log.ACCEPTED)
            writer.accepted[entry.number] = order
            self.ids.append(f"ABCD:{number}")

    def _fix(self, account, text):
        self.step(Receive(account, wire(text, account.session.expected)))

    def act(self, number):
        random, draw = self.random, self.random.random()
        if draw < self.script_share:
            symbol = random.choice(["ZVZZT", "ZVZZT", "ZVZZT", "XYZ-C50", "XYZ-C50", "AAPL", ""])
            line = extremes.statement(random, number, self.ids[-8:], self.price, "-" in symbol)
            outcome = self.script(f"symbol {symbol}\n{line}" if symbol else line)
            if not outcome.error and f" o{number} " in line:
                self.ids.append(f"o{number}")
        elif draw > 0.96:  # Something to peg and to route to.
            bid, offer = (format_price(self.price + random.choice([-100, 0, 100])) for _ in "BS")
            size, symbol = random.choice(extremes.SIZES), random.choice(["ZVZZT", "XYZ-C50"])
            venue = random.choice(extremes.VENUES)
            self.script(f"symbol {symbol}\nquote {venue} {size}@{bid} {size}@{offer}")
        elif draw > 0.91:
            later_ns = random.choice([1, 5 * MILLISECOND, SECOND, SECOND, 3 * SECOND, 2 * MINUTE])
            self.sent.append(f"wait {later_ns}ns")
            self.step(ADVANCE, later_ns)
        else:
            self.send(number, random.choice(self.protocols))

    def play(self):
        """Returns how many events of each kind each protocol's orders have had."""
        with closing(self.core) as core:
            try:
                for number in range(1, STEPS):
                    self.act(number)
                    core.flush()
                self.step(ADVANCE, DAY)
                core.flush()
            except Exception as error:
                error.add_note("\n".join(map(ascii, ["after:", *self.sent[-3:]])))
                raise
            assert not core.failed
            return self._read_histories()

    def _read_histories(self):
        history, seen = self.core.history, Counter()
        finish(history.catch_up())
        for event in filter(None, history.back()):
            if event.kind <= event_log.REJECTED:
                events = finish(history.events(history.latest(event.number)))
                order, lines = finish(rebuild(history, events))
                assert all([order.statement(), *lines])
                seen.update((order.entry.holder.protocol, one.kind) for one in events)
        return seen


def test_no_message_fails_the_core():
    seen = sum((Day(seed, 0.15).play() for seed in range(DAYS)), Counter())
    for protocol in PROTOCOLS:
        for kind in (event_log.REJECTED, event_log.EXECUTED, event_log.CANCELLED):
            assert seen[protocol, kind]
        assert seen[protocol, event_log.REPLACED] or protocol == "rash"  # It has no replace.


def test_no_statement_fails_the_core():
    seen = sum((Day(-seed - DAYS, 0.9).play() for seed in range(DAYS // 2)), Counter())
    for kind in (event_log.REJECTED, event_log.EXECUTED, event_log.REPLACED, event_log.ROUTED):
        assert seen["script", kind]
