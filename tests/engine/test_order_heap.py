from random import Random

from exchange.engine.order import Order
from exchange.engine.order_heap import OrderHeap
from exchange.engine.port import Port, PortKind
from exchange.engine.side import BUY


def test_it_gives_orders_as_a_sorted_list_would():
    random, heap, ranks = Random(1), OrderHeap(), {}
    orders = [Order(Port(PortKind.FIXED, "FIRM"), "ZVZZT", BUY, 100, 1) for _ in range(30)]
    for stamp, order in enumerate(orders):
        order.stamp = stamp
    for _ in range(5000):
        order, rank, choice = random.choice(orders), random.randrange(8), random.random()
        if choice < 0.7:
            heap.add(order, rank)
            ranks[order] = rank
        elif choice < 0.95:
            heap.discard(order)
            ranks.pop(order, None)
        else:
            due = sorted((r, one.stamp) for one, r in ranks.items() if r <= rank)
            assert [(ranks.pop(one), one.stamp) for one in heap.pop_up_to(rank)] == due
        assert set(heap.orders) == set(ranks)
