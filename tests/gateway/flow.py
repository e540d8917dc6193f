"""A seeded flow of plain orders and changes to them."""

import random

from bellcross.protocol import ouch42
from tests.gateway.harness import TEN, enter42, replace42


def random_flow(seed, count):
    rng, flow = random.Random(seed), []
    for number in range(count):
        token, earlier = str(number), str(number - rng.randint(1, 20))
        side, shares = rng.choice("BS"), rng.randint(1, 500)
        price = TEN + 100 * rng.randint(-1, 4) * (1 if side == "S" else -1)
        new = enter42(token, side, shares, price, time_in_force=rng.choice([0, 9, 99998, 99999]))
        choices = [
            new,
            enter42(token, side, shares, price, display=rng.choice("YN")),
            replace42(earlier, token, shares, price),
            ouch42.CancelOrder(earlier, rng.choice([0, shares])),
            ouch42.ModifyOrder(earlier, side, shares),
        ]
        flow += rng.choices(choices, [3, 2, 2, 2, 1])
    return flow
