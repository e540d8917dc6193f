"""Long queries: their answers against what the wire said, and the market while they run."""

import asyncio
import json
from collections import defaultdict
from difflib import get_close_matches
from random import Random

import msgspec
import pytest

from bellcross.clients.control import ControlError
from bellcross.exchange.audit import event_log
from bellcross.exchange.common.work import finish
from bellcross.exchange.core.lookahead import look_ahead
from bellcross.exchange.core.start import play_script
from bellcross.exchange.server import slices
from bellcross.exchange.server.http import queries, records, routes, views
from bellcross.exchange.server.http.guard import Refusal
from bellcross.exchange.server.http.route import Latest, OfSymbol, OrderSelection, Selection
from bellcross.exchange.server.http.views import money
from bellcross.protocol import ouch42, soup
from tests.gateway.fix.text import change, order
from tests.gateway.flow import random_flow
from tests.gateway.harness import TEN, Market, enter42, enter50, enter_rash, framed, payloads
from tests.gateway.options import harness as options
from tests.server.wire import login_request


@pytest.fixture
def short_slices(monkeypatch):
    """One step in each, so that what a test sees does not depend on the machine's speed."""
    monkeypatch.setattr(slices, "SLICE_NS", 0)


def rows(found):
    return [row for row in found if row is not None]


def play(market, *lines):
    outcome = play_script(market.core, market.now, "\n".join(lines))
    market.core.flush()
    return outcome.error or outcome.failures


class Model:
    """One account's orders and trades, from its OUCH reports alone."""

    def __init__(self, reports):
        self.open, self.filled, self.state = {}, defaultdict(int), {}
        self.fills, self.trades = [], {}
        for told in reports:
            if isinstance(told, ouch42.Replaced):
                self.note(told.previous_token, 0, "cancelled")
                self.note(told.token, told.shares * (told.order_state == "L"), "cancelled")
            elif isinstance(told, ouch42.Accepted):
                self.note(told.token, told.shares * (told.order_state == "L"), "cancelled")
            elif isinstance(told, ouch42.Executed):
                shares, paid = told.executed_shares, money(told.execution_price)
                self.note(told.token, self.open[f"ABCD:{told.token}"] - shares, "filled")
                self.filled[f"ABCD:{told.token}"] += shares
                self.fills.append((f"ABCD:{told.token}", told.match_number, shares, paid))
                self.trades[told.match_number] = told.match_number, shares, paid
            elif isinstance(told, ouch42.Canceled):
                left = self.open[f"ABCD:{told.token}"] - told.decrement_shares
                self.note(told.token, left, "cancelled")
            elif isinstance(told, ouch42.Modified):
                self.note(told.token, told.shares, "cancelled")

    def note(self, token, left, end):
        self.open[f"ABCD:{token}"], self.state[f"ABCD:{token}"] = left, "live" if left else end

    def orders(self, state=""):
        found = {id: (now, self.open[id], self.filled[id]) for id, now in self.state.items()}
        return {id: facts for id, facts in found.items() if state in ("", facts[0])}


def facts(orders):
    assert len({one.id for one in orders}) == len(orders)
    return {one.id: (one.state, one.open, one.filled) for one in orders}


@pytest.mark.parametrize("copied", [0, records.MAX_COPIED])
def test_answers_agree_with_the_reports_as_the_day_grows(monkeypatch, copied):
    monkeypatch.setattr(records, "MAX_COPIED", copied)
    market, reports, flow = Market(), [], random_flow(copied, 1500)
    core, trader = market.core, market.ouch42()
    for part in (flow[:900], flow[900:]):
        model = Model(reports := reports + trader.send(*part))
        for state in ("", "live", "filled", "cancelled"):
            assert facts(rows(records.orders(core, "abcd", "ZVZZT", state))) == model.orders(state)
        found = rows(records.fills(core, "", ""))[::-1]
        assert [(one.order, one.match, one.shares, one.price) for one in found] == model.fills
        for limit in (7, 10_000, 10_000):  # The last meets the summaries of the one before.
            found = rows(records.trades(core, None, limit))[::-1]
            assert [(t.match, t.shares, t.price) for t in found] == [*model.trades.values()][
                -limit:
            ]
        some = Random(1).sample(sorted(model.orders().items()), 100)
        for id, wanted in some:
            assert facts([finish(records.order_history(core, id)).order]) == {id: wanted}
        lines = ["expect {} state={} open={} filled={}".format(id, *it) for id, it in some]
        assert play(market, *lines) == []


def test_a_query_answers_as_of_its_first_step():
    market, flow = Market(), random_flow(3, 1200)
    core, trader = market.core, market.ouch42()
    model = Model(trader.send(*flow[:800]))
    asked = records.orders(core, "", "", ""), records.fills(core, "", "")
    works = [queries.listed(one) for one in (*asked, records.trades(core, None, 10_000))]
    for work in works:
        next(work)
    trader.send(*flow[800:])
    assert play(market, "break 1") == []
    orders, fills, trades = (json.loads(msgspec.json.encode(finish(work))) for work in works)
    assert {o["id"]: (o["state"], o["open"], o["filled"]) for o in orders} == model.orders()
    assert [one["match"] for one in fills[::-1]] == [fill[1] for fill in model.fills]
    assert [one["match"] for one in trades[::-1]] == list(model.trades)
    assert not any(one["broken"] for one in fills + trades)


def test_a_trade_has_the_price_of_an_order_from_long_before():
    market = Market()
    trader = market.ouch42()
    for n in range(3):
        trader.send(enter42(f"old{n}", price=TEN - 100 * n))
        trader.send(*(enter42(f"{n}.{m}", price=TEN - 500) for m in range(700)))
    for n in range(3):
        trader.send(enter42(f"sell{n}", "S", price=TEN - 200))
        found = rows(records.trades(market.core, market.core.engine.stocks["ZVZZT"], 2))
        assert [one.price for one in found] == [money(TEN - 100 * m) for m in (n, n - 1) if m >= 0]
    assert rows(records.trades(market.core, market.core.engine.stocks["AAPL"], 2)) == []


def test_a_script_finds_the_live_order_of_every_protocol():
    market = options.Market()
    market.ouch42().send(enter42("a"))
    market.ouch50().send(enter50(7))
    market.rash().send(enter_rash("r"))
    Market.fix(market, "INET").send(order("i"))
    renamed = market.flite().send(order("f"), order("g"), change("g", "h", "18=B|9140=Y"))
    assert renamed[-1][11] == "h"
    market.otto("OTTO").send(options.new("o"))
    market.fix().send(options.order("q"))
    for id in ("ABCD:a", "EFGH:7", "IJKL:r", "INET:i", "MNOP:f", "MNOP:g", "OTTO:o", "QRST:q"):
        lines = f"expect {id} state=live", f"cancel {id}", f"expect {id} state=cancelled"
        assert play(market, *lines, f"cancel {id}") == []
    assert "unknown order 'ABCD:b'" in play(market, "cancel ABCD:b")


def test_a_long_history_is_read_once(monkeypatch):
    market, read = Market(), []
    history, trader = market.core.history, market.ouch42()
    trader.send(enter42("long", "S", 1000), *(enter42(str(n), shares=1) for n in range(300)))
    finish(look_ahead(market.core, "expect ABCD:long filled=300"))
    trader.send(enter42("more", shares=5))
    monkeypatch.setattr(history, "at", lambda number, at=history.at: read.append(1) or at(number))
    assert play(market, "expect ABCD:long filled=305", "expect fills ABCD:long 305@10.00") == []
    assert 0 < len(read) < 20


@pytest.mark.parametrize("ahead", [False, True])
def test_an_unknown_id_gets_the_closest_of_all_as_its_hint(ahead):
    market, random = Market(), Random(5)
    ids = sorted({"".join(random.choices("abcdef", k=6)) for _ in range(300)})
    assert play(market, "symbol ZVZZT", *(f"order {id} buy 1@9" for id in ids)) == []
    for wrong in (ids[0] + "x", ids[150][:5], ids[-1] + "x"):
        if ahead:
            finish(look_ahead(market.core, f"cancel {wrong}"))
        (closest,) = get_close_matches(wrong, ids, n=1)
        assert play(market, f"cancel {wrong}").endswith(f"did you mean {closest!r}?")
    assert play(market, "cancel zzz").endswith("unknown order 'zzz'")


def test_a_large_level_has_its_totals_its_front_and_all_of_ones_own():
    market = Market()
    core, other = market.core, market.ouch42("ELSE")
    other.send(*(enter42(f"s{n}", shares=2) for n in range(150)))
    other.send(*(enter42(f"h{n}", shares=3, display="N") for n in range(150)))
    market.ouch42().send(enter42("mine", shares=7), enter42("dark", shares=11, display="N"))

    def level(account, hidden):
        (bid,) = finish(views.book(core, core.engine.stocks["ZVZZT"], 5, account, hidden)).bids
        return bid.shares, bid.hidden_shares, bid.own_shares, [(o.shares, o.id) for o in bid.orders]

    front = [(2, None)] * views.MAX_QUEUE
    assert level("", False) == (307, 0, 0, front)
    assert level("", True) == (307, 461, 0, front)
    assert level("abcd", True) == (307, 461, 18, [*front, (7, "ABCD:mine"), (11, "ABCD:dark")])


def test_a_day_cannot_outgrow_its_record_numbers():
    source = event_log.OrderEventLog()
    source.stream.written = source.stream.count = event_log.MAX_RECORDS - 1
    source.note(0, event_log.STATEMENT, "the last")
    with pytest.raises(OverflowError, match="limit of 2,147,483,646 order events"):
        source.note(0, event_log.STATEMENT, "one more")


def long_day(exchange, orders=6000):
    """Its first order is filled last."""
    account, packet = exchange.driver.login("ouch42", "ABCD"), framed(enter42("", price=TEN - 100))
    resting = b"".join(packet[:4] + b"%-14d" % n + packet[18:] for n in range(orders))
    exchange.driver.receive(account, framed(enter42("old")) + resting + framed(enter42("s", "S")))


async def under_way(query):
    task = asyncio.ensure_future(query)
    await asyncio.sleep(0)
    assert not task.done()
    return task


HANDLERS = {route.handler.__name__: route.handler for route in routes.ROUTES}
LONG = {
    "trades": lambda it: HANDLERS["trades"](it, OfSymbol()),
    "orders": lambda it: HANDLERS["orders"](it, OrderSelection(state="rejected")),
    "order": lambda it: HANDLERS["order"](it, "ABCD:old"),
    "fills": lambda it: HANDLERS["fills"](it, Selection(symbol="AAPL")),
    "indicators": lambda it: HANDLERS["indicator"](it, "ZVZZT"),
    "timeline": lambda it: HANDLERS["timeline"](it, Latest(200)),
    "expect": lambda it: HANDLERS["script"](it, "expect ABCD:old state=filled"),
    "break": lambda it: HANDLERS["script"](it, "break 1"),
}


@pytest.mark.parametrize("name", LONG)
async def test_a_bystander_is_served_during_a_long_query(exchange, sockets, short_slices, name):
    long_day(exchange)
    link = await sockets.login(exchange, "ELSE")
    await link.reports(1)
    task = await under_way(LONG[name](exchange))
    await link.send(enter42("mine", price=TEN - 500))
    assert isinstance((await link.reports(1))[0], ouch42.Accepted)
    assert not task.done()
    await task


async def test_a_query_that_meets_a_reset_answers_for_the_new_day(exchange, control, short_slices):
    long_day(exchange, 2000)
    trades, one = [await under_way(LONG[name](exchange)) for name in ("trades", "order")]
    exchange.reset()
    assert await trades == []
    with pytest.raises(views.Missing):
        await one
    with pytest.raises(ControlError, match="unknown order"):
        await control.script("expect ABCD:old state=filled")


async def test_a_query_that_meets_a_failure_is_refused(exchange, short_slices):
    long_day(exchange, 2000)
    task = await under_way(LONG["orders"](exchange))
    exchange.driver.committer.failed = "it broke"
    with pytest.raises(Refusal, match="it broke") as caught:
        await task
    assert caught.value.status == 503


async def waiting_drop(exchange, sockets, sequence):
    """A DROP connection whose login has arrived, and is yet to be answered."""
    link = await sockets.connect(exchange.addresses["drop"])
    await link.write(login_request(sequence=sequence))
    await exchange.handle_arrivals()
    return link


def drop_users(exchange):
    return [one.user for one in exchange.day.connections.open if one.service == "drop"]


async def test_orders_go_on_while_drop_catches_up(exchange, sockets, short_slices):
    long_day(exchange)
    trader = await sockets.login(exchange, sequence=0)
    copy = await waiting_drop(exchange, sockets, 0)
    await trader.send(enter42("during", price=TEN - 500))
    await trader.reports(1)
    assert drop_users(exchange) == [None]
    # 6,003 orders were accepted, and two of them filled.
    assert int((await copy.packet()).sequence_number) == 6006
    await trader.send(enter42("after", price=TEN - 500))
    assert (await copy.payloads(1))[0][10:25] == b"A,ABCD  ,afte,r"
    stream = exchange.core.drop.stream("ABCD")
    tokens = [line[19:34].replace(b",", b"").strip() for line in payloads(stream.read(0, 1 << 30))]
    resting = [b"%d" % n for n in range(6000)]
    assert tokens[:6001] + tokens[-2:] == [b"old", *resting, b"during", b"after"]


async def test_a_drop_login_that_meets_a_reset_gets_the_whole_day(exchange, sockets, short_slices):
    long_day(exchange, 3000)
    copy = await waiting_drop(exchange, sockets, 1)
    assert drop_users(exchange) == [None]
    exchange.reset()
    accepted, *lines, end = await copy.rest()
    assert (int(accepted.sequence_number), len(lines), end) == (1, 3004, soup.EndOfSession())


async def test_a_second_login_while_drop_catches_up_closes_it(exchange, sockets, short_slices):
    long_day(exchange)
    copy = await waiting_drop(exchange, sockets, 1)
    await copy.write(login_request())
    assert await copy.rest() == []
    later = await sockets.login(exchange, service="drop", sequence=0)
    assert int(later.answer.sequence_number) == 6005


async def test_many_queries_take_one_slice_in_a_turn(short_slices):
    steps = []

    def work(name):
        for _ in range(3):
            steps.append(name)
            yield

    tasks, seen = [slices.start(work(name)) for name in "abc"], 0
    while not all(task.done() for task in tasks):
        await asyncio.sleep(0)
        assert len(steps) - seen <= 1
        seen = len(steps)
    assert "".join(steps) == "abc" * 3
