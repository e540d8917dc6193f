"""The rarer reports, given to a translator as the engine would give them."""

import random
from contextlib import suppress

from bellcross.exchange.engine import reasons
from bellcross.exchange.engine.cause import Cause, Reason
from bellcross.exchange.engine.order import BookEntry, Order
from bellcross.exchange.engine.side import SELL
from bellcross.exchange.engine.terms import Attributes, Liquidity, SelfMatch, SelfMatchScope
from bellcross.protocol import ouch42, ouch50
from bellcross.protocol.appendage import Tag
from bellcross.protocol.errors import ProtocolError
from tests.gateway.harness import TEN, enter42, enter50, kinds, replace42, replace50

WHY = Reason("why", Cause.REPLACE_NOT_ALLOWED, "", "")
CHANNEL = {Tag.USER_REF_IDX: 7}


def rare_reports(market, trader, entry):
    trader.send(entry)
    account, now = trader.account, market.now
    [order] = account.live_orders()
    strategy = Attributes(self_match=SelfMatch.OLDEST, self_match_scope=SelfMatchScope.AFFILIATE)
    incoming = Order(order.port, "ZVZZT", SELL, 20, TEN, attributes=strategy)
    account.cancel_pending(now, order, WHY)
    account.cancel_rejected(now, order, WHY)
    account.self_matched(now, order, 30, 20, TEN, Liquidity.ADDED, incoming, reasons.USER)
    order.ranked, order.shown, order.reference = TEN - 100, TEN - 200, 55
    account.repriced(now, order, WHY)
    account.repriced(now, order, WHY)
    account.replenished(now, order, BookEntry(order, 40, TEN, TEN, 56, 56))
    market.core.flush()
    return trader.read()


def test_ouch42(market):
    now = market.now
    assert rare_reports(market, market.ouch42(), enter42("a")) == [
        ouch42.CancelPending(now, "a"),
        ouch42.CancelReject(now, "a"),
        ouch42.AiqCanceled(now, "a", 30, "Q", 20, TEN, "A"),
        *[ouch42.PriorityUpdate(now, "a", TEN - 100, "Y", 55)] * 2,
    ]


def test_ouch50(market):
    now, refill = market.now, {Tag.SECONDARY_ORD_REF_NUM: 56, Tag.DISPLAY_QUANTITY: 40}
    assert rare_reports(market, market.ouch50(), enter50(1, options=CHANNEL)) == [
        ouch50.CancelPending(now, 1, CHANNEL),
        ouch50.CancelReject(now, 1, CHANNEL),
        ouch50.AiqCanceled(now, 1, 30, "Q", 20, TEN, "A", "P", CHANNEL),
        ouch50.PriorityUpdate(now, 1, TEN - 100, "Y", 55, CHANNEL),
        ouch50.Restated(now, 1, "P", {Tag.DISPLAY_PRICE: TEN - 200, **CHANNEL}),
        ouch50.PriorityUpdate(now, 1, TEN - 100, "Y", 55, CHANNEL),
        ouch50.Restated(now, 1, "R", refill | CHANNEL),
    ]


def test_a_mutated_message_is_answered_ignored_or_called_broken(market):
    rng, replies = random.Random(5), []
    old, new = market.ouch42(), market.ouch50()
    options = {Tag.PRICE_TYPE: "L", Tag.MAX_FLOOR: 0, Tag.PEG_OFFSET: 0, Tag.DISCRETION_PRICE: 0}
    for number in range(2, 3000):
        side, token, before = rng.choice("BS"), str(number), str(number - 1)
        trader, message = rng.choice(
            [
                (old, enter42(token, side)),
                (old, replace42(before, token)),
                (old, ouch42.ModifyOrder(before, side, 50)),
                (new, enter50(number, side, options=options)),
                (new, replace50(number - 1, number, options=options)),
                (new, ouch50.MassCancel(number, "", "", CHANNEL)),
            ]
        )
        data = bytearray(message.LAYOUT.encode(message))
        for _ in range(rng.randrange(3)):  # Past the UserRefNums, which could not rise again.
            data[rng.randrange(9, len(data))] = rng.choice(b"\0\1\2\xffYNAPMmWICOHSER036")
        with suppress(ProtocolError):
            replies += trader.send(bytes(data))
    assert set(kinds(replies)) >= set("AJUCEMX")
    assert market.itch.read()
