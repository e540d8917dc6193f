"""Latency with no sockets. Times are worked out by hand from the configured latencies."""

import re
from pathlib import Path
from random import Random

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import parse_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE, Disconnect, Receive
from bellcross.exchange.core.latency.inbound import MAX_IN_FLIGHT
from bellcross.exchange.core.start import play_script
from bellcross.exchange.engine.times import parse_time
from bellcross.exchange.gateway.fix.port import MAX_HELD
from bellcross.protocol import ouch42, ouch50
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix import text
from tests.gateway.harness import config, enter42, enter50, enter_rash, framed, kinds
from tests.gateway.options import harness as options

US = 1000
START = parse_time("10:00:00")
SLOW = 'latency = { order = "200us", report = "300us" }\n'
JITTERY = 'latency = { order = "200us", report = "300us", jitter = "150us" }\n'
FAST = '[accounts.FAST]\npassword = ""\nlatency = { order = "50us" }\n'
FEEDS = '[feeds]\nlatency = "100us"\n'


class Market(options.Market):
    def inet(self):
        return super(options.Market, self).fix()

    def to(self, elapsed_ns):
        self.now = START + elapsed_ns
        self.core.step(self.now, ADVANCE)
        self.core.flush()

    def play(self, *lines):
        outcome = play_script(self.core, self.now, "\n".join(["symbol ZVZZT", *lines]))
        assert (outcome.error, outcome.failures) == ("", [])
        self.core.flush()

    def disconnect(self, trader):
        self.core.step(self.now, Disconnect(trader.account))


ORDERS = {
    "ouch42": (Market.ouch42, enter42("A")),
    "ouch50": (Market.ouch50, enter50(1)),
    "rash": (Market.rash, enter_rash("A")),
    "flite": (Market.flite, text.order("A")),
    "fix": (Market.inet, text.order("A")),
    "otto": (Market.otto, options.new("A")),
    "options_fix": (Market.fix, options.order("A")),
}


@pytest.mark.parametrize("protocol", ORDERS)
def test_an_order_and_its_report_each_take_their_time(protocol):
    log_in, order = ORDERS[protocol]
    market, plain = Market(SLOW + FEEDS), Market()
    trader, twin = log_in(market), log_in(plain)
    assert trader.greeting == twin.greeting
    feed = market.itto if protocol in ("otto", "options_fix") else market.itch
    assert trader.send(order) == []
    market.to(200 * US - 1)
    assert market.core.open_orders() == 0
    market.to(200 * US)
    assert market.core.open_orders() == 1
    market.to(300 * US - 1)
    assert feed.read() == []
    market.to(300 * US)
    assert [told.timestamp for told in feed.read()] == [START + 200 * US]
    market.to(500 * US - 1)
    assert trader.read() == []
    market.to(500 * US)
    plain.to(200 * US)
    assert trader.read() == twin.send(order) != []


@pytest.mark.parametrize(("sell_at", "outcome"), [(1149, "E"), (1151, "C")])
def test_a_cancel_races_a_fill(sell_at, outcome):
    """The cancel leaves at 1000 and arrives at 1200. The sell takes 50, and a report 300."""
    market = Market(SLOW + FAST)
    maker, taker = market.ouch42(), market.ouch42("FAST")
    maker.send(enter42("BID"))
    market.to(1000 * US)
    assert kinds(maker.send(ouch42.CancelOrder("BID", 0))) == "A"
    market.to(sell_at * US)
    taker.send(enter42("HIT", "S"))
    decided_ns = min(sell_at + 50, 1200) * US
    market.to(decided_ns + 300 * US - 1)
    assert maker.read() == []
    market.to(5000 * US)
    assert [(one.TYPE, one.timestamp) for one in maker.read()] == [(outcome, START + decided_ns)]
    assert kinds(taker.read()) == ("AE" if outcome == "E" else "A")


def busy_day(batch, step_us, extra=""):
    """Returns each report of 300 orders with when it came, and when each order was sent."""
    market, random = Market(JITTERY + extra), Random(1)
    trader, heard, sent = market.ouch42(), [], {}
    for now_us in range(0, 4000, step_us):
        market.to(now_us * US)
        heard += [(market.now, told) for told in trader.read()]
        if now_us < 3000 and now_us % 30 == 0:
            orders = [enter42(f"T{now_us}X{n}", random.choice("BS")) for n in range(3)]
            sent |= {order.token: market.now for order in orders}
            for at in range(0, 3, batch):
                assert trader.send(*orders[at : at + batch]) == []
    return heard, sent


def test_jitter_is_bounded_and_keeps_the_order():
    heard, sent = busy_day(3, 1)
    accepted = [told for _, told in heard if told.TYPE == "A"]
    assert [told.token for told in accepted] == list(sent)
    inward = {told.timestamp - sent[told.token] for told in accepted}
    assert 200 * US <= min(inward) < max(inward) <= 350 * US
    assert len(inward) > 50
    outward = {now_ns - told.timestamp for now_ns, told in heard}
    assert 300 * US <= min(outward) < 400 * US < max(outward) <= 451 * US


def test_jitter_depends_on_the_seed_and_not_on_batches_or_steps():
    def reports(*how):
        return [told for _, told in busy_day(*how)[0]]

    assert busy_day(1, 10) == busy_day(3, 10)
    assert reports(3, 30) == reports(3, 5) != reports(3, 5, "[market]\nseed = 1\n")


def test_each_account_has_its_own_draws():
    market = Market(JITTERY)
    traders = [market.ouch42(name) for name in ("A", "B", "C")]
    for trader in traders:
        trader.send(enter42("A"))
    market.to(1000 * US)
    assert len({trader.read()[0].timestamp for trader in traders}) == 3


def test_a_malformed_message_is_refused_on_arrival_with_all_behind_it():
    market, refused = Market(SLOW), []
    market.core.latencies.on_refusal = lambda account, cause: refused.append(market.now)
    trader = market.ouch42()
    trader.send(enter42("A"), b"?", enter42("LOST"))
    market.to(300 * US)
    trader.send(enter42("LATE"))
    market.to(500 * US - 1)
    market.to(500 * US)
    assert refused == [START + 500 * US]
    market.disconnect(trader)
    assert [one.token for one in trader.send(enter42("B"))] == ["A"]
    market.to(2000 * US)
    assert [one.token for one in trader.read()] == ["B"]


def test_a_malformed_message_does_not_close_a_later_connection():
    market, refused = Market(SLOW), []
    market.core.latencies.on_refusal = lambda account, cause: refused.append(cause)
    trader = market.ouch42()
    trader.send(b"?")
    market.disconnect(trader)
    trader.send(enter42("B"))
    market.to(500 * US)
    assert (kinds(trader.read()), refused) == ("A", [])


def test_a_disconnect_cancels_the_orders_ahead_of_it_and_none_behind():
    market = Market("cancel-on-disconnect = true\n" + SLOW)
    trader = market.ouch42()
    trader.send(enter42("OLD"))
    market.to(10 * US)
    market.disconnect(trader)
    trader.send(enter42("NEW"))
    market.to(1000 * US)
    assert [(one.TYPE, one.token, one.timestamp - START) for one in trader.read()] == [
        ("A", "OLD", 200 * US),
        ("C", "OLD", 210 * US),
        ("A", "NEW", 210 * US),
    ]


def test_an_account_query_waits_only_behind_other_messages():
    market = Market(SLOW)
    trader = market.ouch50()
    assert [one.next_user_ref_num for one in trader.send(ouch50.AccountQuery())] == [1]
    assert trader.send(enter50(1), ouch50.AccountQuery()) == []
    market.to(500 * US)
    assert trader.read()[1].next_user_ref_num == 2


def test_a_fix_session_goes_on_while_reports_are_in_flight():
    market = Market(SLOW)
    trader = market.flite()
    trader.send(text.order("A"))
    market.to(200 * US)
    first = len(trader.greeting) + 1
    text.check(trader.send("35=1|112=ALIVE"), f"35=0|34={first}|112=ALIVE")
    market.core.step(market.now, Receive(trader.account, b""), text.WALL_NS + 30 * 10**9)
    market.to(500 * US)
    text.check(trader.read(), f"35=0|34={first + 1}", f"35=8|34={first + 2}|11=A|49=INET")


def test_a_fix_request_with_a_missing_field_is_rejected_on_arrival():
    market = Market(SLOW)
    trader = market.flite()
    assert trader.send(text.order("A", "55")) == []
    market.to(200 * US)
    text.check(trader.read(), "35=3|45=2|371=55")


def test_a_fix_fill_can_be_broken_while_its_report_is_in_flight():
    market = Market(SLOW)
    trader = market.inet()
    trader.send(text.order("A"))
    market.to(200 * US)
    assert trader.send("35=1|112=X")
    market.play("order S sell 100@10.00")
    market.play("break 1")
    market.to(500 * US)
    _, fill, bust = trader.read()
    assert (fill[32], bust[19]) == ("100", fill[17])


def test_the_end_of_the_day_delivers_all_and_takes_nothing():
    market = Market(SLOW + FEEDS, "20:04:59")
    trader, fix = market.ouch42(), market.flite()
    market.at("20:04:59.9997")
    trader.send(enter42("EARLY"))
    fix.send(text.order("A"))
    market.at("20:04:59.9999")
    trader.send(enter42("LATE"))
    market.at("20:05:00")
    assert [one.token for one in trader.read()] == ["EARLY"]
    text.check(fix.read(), "35=8|11=A|150=8")
    assert market.itch.read()[-1].event_code == "C"
    market.at("20:06:00")
    assert trader.read() == []


def test_the_messages_in_flight_are_bounded():
    market = Market(SLOW)
    trader = market.ouch42()
    cancels = framed(ouch42.CancelOrder("NONE", 0)) * (MAX_IN_FLIGHT - 1)
    market.core.step(market.now, Receive(trader.account, cancels))
    with pytest.raises(ProtocolError, match="limit of 100000 messages in flight"):
        trader.send(enter42("LAST"), enter42("OVER"))
    market.to(200 * US)
    trader.send(enter42("NEXT"))
    market.to(1000 * US)
    assert [one.token for one in trader.read()] == ["LAST", "NEXT"]


def test_the_fix_reports_in_flight_are_bounded():
    trader = Market('latency = { report = "1s" }\n').flite()
    for _ in range(MAX_HELD - 1):
        trader.account.send("j", "58=filler\x01")
    (logout,) = trader.send(text.order("LAST"), text.order("OVER"))
    assert logout[58] == "the account has its limit of 100000 reports in flight"
    assert list(trader.account.live) == [b"LAST"]


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        ('latency = "1ms"', "any-login.latency: expected a table"),
        ('latency = { orders = "1ms" }', "latency.orders: unknown key; did you mean order?"),
        ('latency = { order = "61s" }', "latency.order: 61s is above the longest latency"),
        ('latency = { jitter = "1ms" }', "latency.jitter: it adds to a latency"),
        ('[feeds]\njitter = "1ms"', "feeds.jitter: it adds to a latency"),
        ("[feeds]\nlatency = 200", "feeds.latency: "),
    ],
)
def test_a_bad_latency_is_refused_by_its_key(extra, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        config(extra)


def test_the_manuals_samples_work():
    page = (Path(__file__).parents[2] / "docs/latency.md").read_text()
    loaded = parse_config(re.search("```toml\n(.*?)```", page, re.S)[1])
    assert (loaded.feed_latency_ns, loaded.accounts["FAR"].jitter_ns) == (100 * US, 1000 * US)
    script = re.search("```text\n(.*?)```", page, re.S)[1]
    assert play_script(Core(loaded, START), START, script).error == ""


def test_a_statement_changes_the_latency_of_what_leaves_after_it():
    market = Market(SLOW + FEEDS)
    trader = market.ouch42()
    trader.send(enter42("OLD"))
    market.play("latency account=abcd order=1ms", "order X buy 100@9", "latency feed=2ms")
    market.play("order Y buy 100@9")
    trader.send(enter42("SLOW"))
    market.play("latency account=abcd order=1us report=1us")
    trader.send(enter42("BEHIND"))
    market.to(1001 * US)
    assert [(one.token, one.timestamp - START) for one in trader.read()] == [
        ("OLD", 200 * US),
        ("SLOW", 1000 * US),
        ("BEHIND", 1000 * US),
    ]
    assert kinds(market.itch.read()) == "A"
    market.to(2000 * US)
    assert kinds(market.itch.read()) == "A"


@pytest.mark.parametrize(
    ("extra", "statement", "cause"),
    [
        ("", "latency feed=1ms", "the day began with no latency"),
        (SLOW, "latency feed=1ms", "the day began with no feed latency"),
        (FAST, "latency account=fast order=1s report=1s", "no report latency for FAST"),
        (FAST, "latency account=other jitter=1s", "no order or report latency for OTHER"),
        (SLOW, "latency account=A order=0", "order: a latency cannot be taken away"),
        (SLOW, "latency account=A order=2m", "above the longest latency"),
        (SLOW, "latency order=1ms", "write `latency account=NAME"),
        (SLOW, "latency account=A feed=1ms", "write `latency account=NAME"),
        (SLOW, "latency account=A", "write `latency account=NAME"),
    ],
)
def test_a_bad_statement_is_refused(extra, statement, cause):
    assert cause in play_script(Market(extra).core, START, statement).error
