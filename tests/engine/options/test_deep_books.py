"""Deep books, where the indexes decide, against a model of Chapter VI, Section 10 that has none."""

from dataclasses import dataclass
from random import Random

import pytest

from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.listing import ALLOCATIONS
from bellcross.exchange.scenario.ledger import Ledger
from bellcross.exchange.scenario.reader import parse
from tests.engine.options.simulation import start

OWNERS = {"capacity=customer": 0, "port=M1": 1, "port=M2": 1, "": 2}  # With each one's pool.


@dataclass(eq=False)
class Entry:
    sign: int
    cents: int
    open: int
    owner: str
    whole: bool
    minimum: int
    filled: int = 0


def shares_of(pool, wanted, by_size):
    size = sum(one.open for one in pool)
    if by_size and size > wanted:
        floors = [wanted * one.open // size for one in pool]
        return [floor + (place < wanted - sum(floors)) for place, floor in enumerate(floors)]
    shares = []
    for one in pool:
        shares.append(0 if one.whole and one.open > wanted else min(one.open, wanted))
        wanted -= shares[-1]
    return shares


def take(entries, taker, pro_rata):
    """Says whether it filled."""
    contra = [one for one in entries if one.open and one.sign != taker.sign]
    prices = {one.cents for one in contra if (taker.cents - one.cents) * taker.sign >= 0}
    wanted, trades, own = taker.open, [], []
    for cents in sorted(prices, reverse=taker.sign < 0):
        level = [one for one in contra if one.cents == cents]
        for met in [level] if pro_rata else [[one] for one in level]:
            mine = [one for one in met if one.owner == taker.owner and "port" in one.owner]
            own += mine if wanted else []
            for rank in range(4):
                pool = [one for one in met if (3 if one.whole else OWNERS[one.owner]) == rank]
                pool = [one for one in pool if one not in mine]
                shares = shares_of(pool, wanted, rank in (1, 2))
                trades += zip(pool, shares, strict=True)
                wanted -= sum(shares)
    if taker.open - wanted < (taker.open if taker.whole else taker.minimum):
        return False
    for one, contracts in [*trades, (taker, taker.open - wanted)]:
        one.open, one.filled = one.open - contracts, one.filled + contracts
    for one in own:
        one.open = 0
    return not wanted


def enter(entries, new, pro_rata):
    take(entries, new, pro_rata)
    new.open = 0 if new.minimum else new.open
    entries.append(new)
    while any(
        take(entries, one, pro_rata)
        for one in sorted(entries, key=lambda one: (-one.sign, -one.cents * one.sign))
        if one.whole and one.open
    ):
        pass


@pytest.mark.parametrize("allocation", ALLOCATIONS)
@pytest.mark.parametrize("all_or_none", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_each_order_gets_what_the_rule_gives_it(seed, all_or_none, allocation):
    random, entries = Random(seed), []
    lines = ["market options", "set options-rules=phlx", f"symbol XYZ allocation={allocation}"]
    lines += ["port M1 market-maker=yes", "port M2 market-maker=yes"]
    for number in range(200):
        sign, size = random.choice([1, -1]), random.choice([1, 1, 2, 3, 7, 10, 10, 60])
        building = number < 120 and not all_or_none  # Levels too long to walk.
        cents = 250 - sign * (2 if building else random.choice([-6, -2, 0, 2, 2, 2, 5, 5, 5]))
        size *= 1 if building or all_or_none else random.choice([1, 1, 1, 20])
        owner, term = (
            random.choice(list(OWNERS)),
            random.choice([0, 0, 0, 2] + [1, 1] * all_or_none),
        )
        minimum = random.randint(1, size) if term == 2 else 0
        words = f"{size}@{cents / 100:.2f} {owner} {['', 'all-or-none', f'min={minimum}'][term]}"
        lines.append(f"order O{number} {'buy' if sign > 0 else 'sell'} {words}")
        enter(
            entries, Entry(sign, cents, size, owner, term == 1, minimum), allocation == "pro-rata"
        )
    steps = parse("\n".join(lines), "deep")
    player = start(steps, OptionsFeed(), Ledger())
    for step in steps:
        player.play(step)
    found = [player.sender.status(f"O{number}") for number in range(200)]
    assert [(one.open, sum(fill.shares for fill in one.fills)) for one in found] == [
        (one.open, one.filled) for one in entries
    ]
