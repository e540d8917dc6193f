"""The tree answers as a sorted list does."""

from random import Random

import pytest

from bellcross.exchange.engine.options.instructions import NO_INSTRUCTIONS
from bellcross.exchange.engine.options.order_tree import OrderTree, key_after, key_of, price_of
from bellcross.exchange.engine.options.rules import RULES
from bellcross.exchange.engine.options.working_order import WorkingOrder
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.prices import CENT, MAX_PRICE
from bellcross.exchange.engine.side import BUY, SELL


def some_orders(count):
    port = Port(PortKind.MANAGED, "FIRM")
    orders = [Order(port, "XYZ", BUY, 1, CENT) for _ in range(count)]
    return [WorkingOrder(order, NO_INSTRUCTIONS, RULES["nom"]) for order in orders]


@pytest.mark.parametrize("seed", range(5))
def test_every_search_and_sum_agrees_with_a_list(seed):
    random, tree, model, orders = Random(seed), OrderTree(), {}, some_orders(60)
    for _ in range(1500):
        number, size = random.randrange(60), random.randint(1, 30)
        if random.random() < 0.3:
            tree.discard(orders[number])
            model.pop(number, None)
        else:
            model[number] = random.randint(-5, 5) * 60 + number, size, random.choice([0, size])
            tree.put(orders[number], *model[number])
        start, end = sorted(random.sample(range(-320, 380), 2))
        offer, wanted = random.randint(0, 30), random.randint(1, 400)
        rows = sorted(model.values())
        fitting = [(key, held) for key, held, least in rows if key >= start and least <= offer]
        found = tree.first_from(start, offer)
        assert ([] if found is None else [(found.key, found.size)]) == fitting[:1]
        assert [node.key for node in tree.between(start, end, offer, size)] == [
            key for key, held in fitting if key < end and held >= size
        ]
        assert tree.total_before(end) == sum(held for key, held, _ in rows if key < end)
        left = wanted
        for key, held, least in rows:
            left -= min(held, left) if key < end and least <= left else 0
        assert tree.unfilled_before(end, wanted) == left


def test_orders_that_come_in_order_leave_it_shallow():
    def height(node):
        return 0 if node is None else 1 + max(height(node.left), height(node.right))

    tree = OrderTree()
    for key, order in enumerate(some_orders(2**12)):
        tree.put(order, key)
    assert height(tree.root) <= 3 * 12


@pytest.mark.parametrize(
    ("side", "best", "worst"), [(BUY, MAX_PRICE, CENT), (SELL, CENT, MAX_PRICE)]
)
def test_keys_rank_by_price_then_pool_then_time(side, best, worst):
    keys = [key_of(side, best, *rest) for rest in ((0, 1), (0, 2**39), (3, 1))]
    ranked = [*keys, key_after(side, best), key_of(side, worst, 0, 1)]
    assert ranked == sorted(set(ranked))
    assert {price_of(key) for key in keys} == {best}
