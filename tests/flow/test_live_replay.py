from random import Random

import pytest

from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import OrderType, State
from bellcross.protocol import itch50
from tests.flow.itch_files import (
    HEADER,
    TEN,
    add,
    delete,
    execute,
    execute_at,
    reduce,
    replace,
    trading_action,
)
from tests.flow.live import apply, at, levels

ABOVE = TEN + 100


def hidden(shares, price):
    return itch50.Trade(*HEADER, 0, "B", shares, "ZVZZT", price, 1)


def noii(cross, paired, imbalance=0, direction="N", price=TEN):
    prices = (price, price, price)
    return itch50.Noii(*HEADER, paired, imbalance, direction, "ZVZZT", *prices, cross, "L")


def cross_print(cross, shares, price=TEN):
    return itch50.CrossTrade(*HEADER, shares, "ZVZZT", price, 1, cross)


def test_a_bot_waits_its_turn_and_then_takes_the_fill_of_the_order_behind(live):
    day = live(
        at("10:00", add(1))
        + at("10:02", add(2, shares=300), execute(1))
        + at("10:03", execute(2, 150)),
        "10:00",
    )
    day.until("10:01")
    day.enter(BUY, 100, TEN)
    day.until("10:02")
    assert day.fills == []
    day.until("10:03")
    assert day.fills == [(100, TEN)]
    assert list(day.book.values()) == [["B", TEN, 150]]  # No more than history leaves it.
    assert day.replay.counts.disagreements == 1


def test_what_a_bot_takes_is_gone_and_the_recorded_taker_goes_on_to_the_next(live):
    messages = at("10:00", add(1), add(2), add(3)) + at("10:02", execute(1), reduce(2, 10))
    day = live(messages + at("10:03", delete(2), replace(3, 4, 70)), "10:00")
    day.until("10:01")
    day.enter(SELL, 60, TEN)
    day.until("10:02")
    assert [shares for _, _, shares in day.book.values()] == [30, 100]
    day.until("10:03")
    assert list(day.book.values()) == [["B", TEN, 70]]


def test_a_recorded_add_trades_with_a_bot_in_its_way(live):
    day = live(at("10:01", add(1, "S", 300)), "10:00")
    day.enter(BUY, 100, ABOVE)
    day.until("10:01")
    assert (day.fills, list(day.book.values())) == ([(100, ABOVE)], [["S", TEN, 200]])


def test_a_queue_jump_in_history_is_played_as_recorded(live):
    day = live(at("10:00", add(1), add(2, shares=70), execute(2, 30)), "10:00")
    day.until("10:00")
    assert list(day.book.values()) == [["B", TEN, 100], ["B", TEN, 40]]


@pytest.mark.parametrize(
    ("side", "price", "fills", "printed"),
    [
        (BUY, TEN, [], 300),
        (BUY, ABOVE, [(100, ABOVE)], 200),
        (SELL, TEN, [(100, TEN)], 200),
        (SELL, ABOVE, [], 300),
    ],
)
def test_a_hidden_trade_goes_first_to_a_bot_with_a_better_price(live, side, price, fills, printed):
    day = live(at("10:01", hidden(300, TEN + 50)), "10:00", ("ZVZZT",))
    day.enter(side, 100, price)
    assert [(m.shares, m.price) for m in day.until("10:01", "P")] == [(printed, TEN + 50)]
    assert day.fills == fills


def auction(cross, indicator_time, time):
    return (
        at("09:00", add(1, shares=300), add(2, "S", price=ABOVE))
        + at(indicator_time, noii(cross, 2_000_000, 200, "S"))
        + at(time, execute_at(1, 200, TEN, "N"), cross_print(cross, 2_000_200))
    )


CROSSES = {
    "open": ("O", "09:27:00", "09:28:00.1", "09:30:00.7", OrderType.MOO, OrderType.LOO),
    "close": ("C", "15:49:00", "15:55:00.1", "16:00:00.3", OrderType.MOC, OrderType.LOC),
}


@pytest.mark.parametrize("name", CROSSES)
def test_with_no_bot_an_auction_is_as_recorded(live, name):
    cross, start, indicator_time, time, *_ = CROSSES[name]
    messages = auction(cross, indicator_time, time)
    day = live(messages, start)
    day.until(messages[2].timestamp - 1)
    indicator, fill, printed = day.until("17:00", "IQCEP")[:3]
    assert (indicator, fill.executed_shares, fill.printable) == (messages[2], 200, "N")
    assert printed.timestamp == messages[-1].timestamp
    assert (printed.shares, printed.cross_price) == (2_000_200, TEN)
    assert list(day.book.values()) == [["B", TEN, 100], ["S", ABOVE, 100]]
    assert day.replay.counts.disagreements == 0


@pytest.mark.parametrize("name", CROSSES)
def test_a_bot_joins_the_inferred_auction(live, name):
    cross, start, indicator_time, time, market, limit = CROSSES[name]
    day = live(auction(cross, indicator_time, time), start)
    day.enter(BUY, 500, 0, market)
    too_low = day.enter(BUY, 100, TEN - 100, limit)
    last = day.until(indicator_time, "I")[-1]
    assert (last.paired_shares, last.imbalance_shares) == (2_000_200, 300)
    assert last.imbalance_direction == "B"
    day.until(time)
    assert (day.fills, too_low.state) == ([(500, TEN)], State.CANCELLED)
    assert list(day.book.values()) == [["B", TEN, 100], ["S", ABOVE, 100]]


@pytest.mark.parametrize("rest", [[], at("11:00", delete(1))], ids=["cut off", "no print"])
def test_without_its_print_a_cross_is_held_on_the_last_indicator(live, rest):
    day = live(auction("O", "09:28:01", "09:30:01")[:3] + rest, "09:00")
    day.enter(SELL, 100, 0, OrderType.MOO)
    (printed,) = day.until("09:30:05", "Q")
    assert (printed.shares, printed.cross_price) == (2_000_300, TEN)
    assert day.fills == [(100, TEN)]


@pytest.mark.parametrize("resumes_first", [False, True])
def test_a_pause_and_its_cross_carry_over(live, resumes_first):
    pause = itch50.StockTradingAction(*HEADER, "ZVZZT", "P", " ", "LUDP")
    collar = itch50.LuldAuctionCollar(*HEADER, "ZVZZT", TEN, TEN + 5000, TEN - 9000, 0)
    cross, resume = [execute_at(1, 100, TEN, "N"), cross_print("H", 900)], [trading_action("T")]
    day = live(
        at("10:00", add(1))
        + at("10:01", pause, collar)
        + at("10:02", noii("H", 900))
        + at("10:09", *(resume + cross if resumes_first else cross + resume)),
        "10:00",
    )
    assert day.until("10:01", "HJ")[-2:] == at("10:01", pause, collar)
    day.enter(SELL, 50, TEN - 100)
    assert (day.until("10:08", "HQ"), day.fills) == ([], [])
    printed, resumed = day.until("10:10", "HQ")
    assert (printed.shares, printed.cross_price, resumed.trading_state) == (900, TEN, "T")
    assert (day.fills, day.book) == ([(50, TEN)], {})


def test_a_start_inside_a_halt_is_halted(live):
    day = live(at("10:00", add(1), trading_action("H"), add(2, "S"), delete(9)), "11:00")
    assert day.until("11:00", "H")[-1].trading_state == "H"
    assert len(day.book) == 2
    assert (day.replay.counts.skipped, day.replay.counts.unknown_orders) == (4, 1)


def test_references_of_any_size_or_sign_stay_apart(live, tmp_path):
    wide = [sign * 2**bits + 1 for sign in (1, -1) for bits in (61, 62, 63, 64, 100, 130)]
    references = [1, -1, 2**64 - 1, *wide]
    rows = [f"36000,1,{each},{n},100000,1" for n, each in enumerate(references, 1)]
    rows += [f"36060,3,{each},{n},100000,1" for n, each in enumerate(references, 1)]
    (tmp_path / "day.csv").write_text("\n".join(rows))
    day = live(tmp_path / "day.csv", "10:00")
    added = [message.order_reference for message in day.until("10:00", "A")]
    assert len(day.book) == len(references)
    assert [message.order_reference for message in day.until("10:01", "D")] == added


def test_a_closed_replay_plays_no_more(live):
    day = live(at("10:01", add(1)), "10:00")
    day.replay.close()
    assert day.until("10:02", "A") == []


@pytest.mark.parametrize("seed", range(4))
def test_a_senseless_day_with_a_bot_is_repeatable_and_leaves_no_more_than_history(live, seed):
    random, messages, history = Random(seed), [], {}
    for step in range(600):
        price, shares = TEN + 100 * random.randint(-2, 2), random.choice([10, 100])
        known = random.choice(list(history) or [0])
        some = min(shares, history.get(known, [0] * 3)[2])
        new = add(step + 1, random.choice("BS"), shares, price)
        message = random.choice(
            [new] * 6
            + [execute(known, some), reduce(known, some), replace(known, step + 1, shares, price)]
            + [execute_at(known, some, price, random.choice("YN")), hidden(shares, price + 50)]
            + [noii(random.choice("OCH"), shares), cross_print(random.choice("OCH"), shares, price)]
            + [trading_action(random.choice("HTTT"))]
            if history
            else [new]
        )
        apply(history, message)
        messages += at(f"09:{25 + step // 60}:{step % 60:02}", message)
    messages += at("09:40", trading_action("T"), *map(delete, history))

    def run():
        day, bot, sent, orders = live(messages, "09:25"), Random(seed), [], []
        for message in messages[:600:5]:
            sent += day.until(message.timestamp)
            orders.append(day.enter(bot.choice([BUY, SELL]), 30, TEN + 100 * bot.randint(-2, 2)))
        sent += day.until("09:41")
        left = sum(shares for side in "BS" for _, shares, _ in levels(day.book, side))
        assert left == sum(order.open for order in orders)
        return sent

    assert run() == run()
