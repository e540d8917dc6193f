from random import Random

from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.order_heap import OrderHeap
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.side import BUY
from bellcross.exchange.engine.tournament import Tournament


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


def test_a_tournament_finds_what_a_search_would():
    random, tournament, keys = Random(2), Tournament(), {}
    port, choices = Port(PortKind.FIXED, "FIRM"), [-2_000_000_000, -7, -1, 0, 1, 8, 2_000_000_000]
    orders = [Order(port, "ZVZZT", BUY, 100, random.randint(1, 3)) for _ in range(12)]
    for stamp, order in enumerate(orders):
        order.stamp = stamp
    for _ in range(3000):
        order, most = random.choice(orders), random.choice(choices) + random.randint(-1, 1)
        if keys.pop(order, None) is None:
            keys[order] = random.choice(choices)
            tournament.add(order, keys[order])
        else:
            tournament.discard(order)
        within = [one for one, key in keys.items() if key <= most]
        first = min(within, key=lambda one: (-one.ranked, one.stamp), default=None)
        assert getattr(tournament.first_up_to(most), "order", None) is first
