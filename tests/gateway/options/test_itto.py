import re
import struct
from collections import Counter

import pytest

from bellcross.clients import BookBuilder, to_wire
from bellcross.exchange.common.stream import Store, Stream
from bellcross.exchange.feeds.options_data import OptionsData
from bellcross.exchange.scenario import statements as say
from bellcross.exchange.scenario.ledger import Ledger
from bellcross.exchange.scenario.reader import parse
from bellcross.protocol import itto, quotes
from tests.engine.options.days import Day
from tests.engine.options.simulation import start
from tests.gateway.harness import Tap, kinds
from tests.gateway.options.harness import CALL, Market


def head(letter, seconds=36_000):
    return letter + b"\0\0" + (seconds * 10**9).to_bytes(6)


def raw(tap):
    return [message.LAYOUT.encode(message) for message in tap.read()]


def test_bytes_by_the_specifications_offsets(market):
    market.itto.offset = 0
    day = raw(market.itto)
    assert b"".join(one[:1] for one in day) == b"SRHRHSSOO"
    assert day[1] == head(b"R") + struct.pack(
        ">I6sBBBIcB13s3s", 1, b"XYZ   ", 27, 1, 15, 500_000, b"C", 1, b"XYZ".ljust(13), b"NYS"
    )
    market.script("order A buy 10@2.03", "order B buy 70000@1.90", "order C sell 12@1.90")
    market.script("cancel B", "break 2")
    assert raw(market.itto) == [
        head(b"a") + struct.pack(">QcIHH", 1, b"B", 1, 200, 10),
        head(b"A") + struct.pack(">QcIII", 2, b"B", 1, 19_000, 70_000),
        head(b"C") + struct.pack(">QIIcII", 1, 1, 1, b"Y", 20_300, 10),
        head(b"E") + struct.pack(">QIII", 2, 2, 1, 2),
        head(b"D") + struct.pack(">Q", 2),
        head(b"B") + struct.pack(">II", 1, 2),
    ]


def test_a_high_price_takes_the_long_form(market):
    market.script("order A sell 1@655.30", "replace A B 1@655.40", "replace B C 1@655.30")
    assert [(one.TYPE, one.price) for one in market.itto.read()] == [
        ("a", 65_530),
        ("U", 6_554_000),
        ("u", 65_530),
    ]


def test_the_imbalance_goes_out_every_five_seconds_until_the_cross():
    market = Market(start="09:29:50")
    market.script("quote CBOE 10@1.90 10@2.10", "order A sell 10@2.00", "order B buy 4@2.00")
    market.script("at 09:29:55")
    told = market.itto.read()[0]
    assert itto.encode(told) == head(b"I", 34_195) + struct.pack(
        ">IcIcIII4s", told.auction_id, b"O", 4, b"S", 1, 20_000, 6, b"    "
    )
    market.script("at 09:30:00")
    assert "QOa" in kinds(market.itto.read())
    market.script("halt", "wait 5s")
    assert "R" in [one.auction_type for one in market.itto.read() if one.TYPE == "I"]


@pytest.mark.parametrize("rules", ["nom", "bx", "phlx"])
def test_exposure_is_on_both_feeds_except_on_nom(rules):
    market = Market(f'[options]\nrules = "{rules}"\n')
    market.script("quote CBOE 5@2.00 5@2.20", "order A buy 30@2.35 route=srch capacity=customer")
    quote, *rest = market.quotes.read()
    assert quote == quotes.OptionQuote(0, 0, market.now, 1, CALL, "CBOE", 20_000, 5, 22_000, 5)
    notices = [one for one in market.itto.read() if one.TYPE == "I"]
    if rules == "nom":  # It routes at once, and that uses up the offer.
        assert (notices, [(one.TYPE, one.offer_price) for one in rest]) == ([], [("o", 0)])
        return
    auction = notices[0].auction_id
    assert notices == [itto.Noii(0, market.now, auction, "I", 0, "B", 1, 22_000, 30, "C", "")]
    assert rest == [quotes.Exposure(0, 0, market.now, 1, CALL, auction, "B", 22_000, 30, "C")]


def test_a_book_rebuilt_from_itto_is_the_displayed_book_after_every_step():
    seen = Counter()
    for seed in range(25):
        store, books = Store(), BookBuilder()
        tap = Tap(Stream(store), itto.decode)
        steps = parse("\n".join(Day(seed, 150).lines()), "day")
        player = start(steps, OptionsData(tap.stream, Stream(store)), Ledger())
        for step in [step for step in steps if not isinstance(step.statement, say.Set)]:
            try:
                player.play(step)
            except Exception as error:
                if not re.search("unknown|no venue|not halted|already halted|go back", str(error)):
                    raise
            store.flush()
            for message in tap.read():
                books.apply(message)
                seen[message.TYPE] += 1
            assert books.unknown == 0
            assert {
                one.reference: (one.side, one.shares, to_wire(one.price))
                for one in books.orders.values()
            } == {
                entry.reference: (own.side.name, entry.shares, entry.shown)
                for series in player.options.series.values()
                for own in (series.buy, series.sell)
                for entry in own.book.entries()
                if entry.shown
            }, f"seed {seed}: {step.text}"
        store.close()
    assert set("aECXuDGQIHO") <= set(seen)


def test_the_book_builder_takes_two_sided_quotes_and_keeps_an_updated_order_in_place():
    books = BookBuilder()
    for message in [
        itto.AddQuoteShort(0, 0, 1, 2, 9, 200, 5, 210, 6),
        itto.QuoteReplaceLong(0, 0, 1, 3, 2, 4, 20_500, 7, 21_500, 8),
        itto.AddOrderLong(0, 0, 5, "B", 9, 20_500, 1),
        itto.SingleSideUpdate(0, 0, 3, "U", 20_500, 9),
    ]:
        books.apply(message)
    assert [(one.reference, one.shares) for one in books["#9"].orders("buy")] == [(3, 9), (5, 1)]
    books.apply(itto.QuoteDelete(0, 0, 3, 4))
    assert (list(books.orders), books["#9"].best_bid.shares) == ([5], 1)
