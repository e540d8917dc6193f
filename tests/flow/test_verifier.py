import gc
from random import Random

import pytest

from bellcross.exchange.engine.order import Order
from bellcross.exchange.flow.formats.itch_reader import ItchReader
from bellcross.exchange.flow.recording import Reading
from bellcross.exchange.flow.verify.verifier import Verifier
from tests.flow.itch_files import (
    TEN,
    add,
    delete,
    execute,
    execute_at,
    framed,
    operational_halt,
    reduce,
    replace,
    trading_action,
)

HALT, QUOTE, TRADE = (trading_action(state) for state in "HQT")

# fmt: off
DAYS = {
    "price then time": (
        [add(1), add(2), add(3, price=TEN + 100), execute(3), execute(1, 40), execute(1, 60)],
        {"executions": 3, "reproduced": 3, "open_orders": 1},
    ),
    "each symbol has its own book": (
        [add(1), add(2, "S", stock="BAC-Q"), add(3, stock="GFOR="), execute(3), execute(2)],
        {"executions": 2, "reproduced": 2, "open_orders": 1},
    ),
    "a reduce keeps its place and a replace loses it": (
        [add(1), add(2), add(3), reduce(2, 30), replace(1, 4, 50), execute(2, 70), execute(3),
         execute(4, 50)],
        {"executions": 3, "reproduced": 3},
    ),
    "a queue jump": (
        [add(1), add(2), add(3), execute(2), execute(1), execute(3)],
        {"executions": 3, "reproduced": 2, "mismatches": [(4, 2, 1)]},
    ),
    "a trade through a better price": (
        [add(1, "S", price=TEN + 100), add(2, "S"), execute(1), execute(2)],
        {"executions": 2, "reproduced": 1, "mismatches": [(3, 1, 2)]},
    ),
    "a lost delete is one fault": (
        [add(1), add(2), add(3), execute(2), execute(3), add(4, "S"), execute(4)],
        {"executions": 3, "reproduced": 2, "open_orders": 1, "mismatches": [(4, 2, 1)]},
    ),
    "an order that was passed over can still be reduced, replaced and deleted": (
        [add(1), add(2), add(3), add(4), execute(4), reduce(1, 10), replace(2, 5), delete(3),
         execute(1, 90), execute(5)],
        {"executions": 3, "reproduced": 2, "mismatches": [(5, 4, 1)]},
    ),
    "an order that was passed over must still have the best price": (
        [add(1), add(2), execute(2), add(3, price=TEN + 100), execute(1)],
        {"executions": 2, "open_orders": 1, "mismatches": [(3, 2, 1), (5, 1, 3)]},
    ),
    "two jumps are two faults": (
        [add(1), add(2), add(3), add(4), execute(2), execute(4)],
        {"executions": 2, "open_orders": 2, "mismatches": [(5, 2, 1), (6, 4, 3)]},
    ),
    "more shares than the order has": (
        [add(1), add(2), execute(1, 150), execute(2)],
        {"executions": 2, "reproduced": 1, "mismatches": [(3, 1, None)]},
    ),
    "unknown orders": (
        [execute(7), delete(8), reduce(9, 1), replace(10, 11), add(1)],
        {"unknown_orders": 4, "unknown_executions": 1, "open_orders": 1},
    ),
    "a cross fills out of turn": (
        [add(1), add(2), execute_at(2, 60, TEN, "N"), execute(1), execute(2, 40)],
        {"executions": 2, "reproduced": 2, "cross_fills": 1},
    ),
    "a priced fill is checked only at the displayed price": (
        [add(1), add(2), add(3), execute_at(2, 100, TEN + 100, "Y"), execute_at(3, 1, TEN, "Y")],
        {"executions": 1, "off_price_fills": 1, "open_orders": 2, "mismatches": [(5, 3, 1)]},
    ),
    "an add never trades": (
        [add(1), add(2, "S"), execute(2), execute(1)],
        {"executions": 2, "reproduced": 2, "crossing_orders": 1},
    ),
    "the book may be crossed in a halt": (
        [add(1), HALT, add(2, "S", price=TEN - 100), QUOTE, add(3), add(4), add(5), delete(4),
         execute_at(1, 100, TEN, "N"), execute_at(2, 100, TEN, "N"), reduce(3, 10), TRADE,
         execute(3, 90), execute(5)],
        {"executions": 2, "reproduced": 2, "cross_fills": 2, "halts": 1},
    ),
    "nothing trades until both kinds of halt are lifted": (
        [add(1), HALT, operational_halt("H"), TRADE, execute(1, 10), operational_halt("T"),
         operational_halt("H", "B"), execute(1, 90)],
        {"executions": 2, "reproduced": 1, "halts": 1, "mismatches": [(5, 1, None)]},
    ),
    "orders that the engine refuses": (
        [add(1, price=TEN + 1), add(2, shares=1_000_000), add(3, shares=0), execute(1)],
        {"executions": 1, "refused_orders": 3, "open_orders": 1, "mismatches": [(4, 1, None)]},
    ),
    "a reference used twice": (
        [add(1), add(1, shares=50), execute(1, 50)],
        {"executions": 1, "reproduced": 1, "reused_references": 1},
    ),
}
# fmt: on


@pytest.mark.parametrize("name", DAYS)
def test_day(verify, name):
    messages, expected = DAYS[name]
    assert verify(framed(*messages)) == {"messages": len(messages), **expected}


@pytest.mark.parametrize("seed", range(5))
def test_a_senseless_day_leaves_the_orders_open_that_its_messages_say(verify, seed):
    random, messages, shares_of = Random(seed), [], {}
    for _ in range(2000):
        reference, shares = random.randrange(40), random.choice([10, 50, 100])
        draw = random.random()
        if draw < 0.4:
            price = TEN + random.choice([-100, 0, 0, 1, 100])
            messages.append(add(reference, random.choice("BS"), shares, price))
            shares_of[reference] = shares
        elif draw < 0.45:
            messages.append(random.choice([HALT, TRADE, TRADE]))
        else:
            messages.append(random.choice([execute, reduce])(reference, shares))
            shares_of[reference] = shares_of.get(reference, 0) - shares
    still_open = sum(shares > 0 for shares in shares_of.values())
    assert verify(framed(*messages))["open_orders"] == still_open


def test_memory_follows_the_open_orders():
    def orders_alive():
        gc.collect()
        return sum(type(each) is Order for each in gc.get_objects())

    reading, before = Reading(), orders_alive()
    reader = ItchReader(Verifier(reading), reading)
    for n in range(0, 3000, 3):
        reader.receive(framed(add(n), add(n + 1), execute(n + 1), replace(n, n + 2), delete(n + 2)))
    assert orders_alive() - before < 10
