"""The integer table, against a dict."""

from collections import Counter
from random import Random

import pytest

from bellcross.exchange.engine.int_table import _SECRET, IntTable

EDGES = [0, 1, -1, -113, 2**63 - 1, -(2**63), 2**32, 2**62]


@pytest.mark.usefixtures("either_build")
@pytest.mark.parametrize("seed", range(3))
def test_it_holds_what_a_dict_would_as_it_grows_and_empties(seed):
    random, table, model = Random(seed), IntTable(), {}
    words = EDGES + [random.getrandbits(64) - 2**63 for _ in range(30)]
    for step in range(12_000):
        key = random.choice(words), random.choice(words)
        filling = step // 3000 % 2 == 0
        if random.random() < (0.8 if filling else 0.01):
            assert table.put(*key, step) == (key not in model)
            model[key] = step
        else:
            key = key if filling or not model else random.choice(list(model))
            assert table.pop(*key) == model.pop(key, None)
        assert table.count == len(model)
        probe = random.choice(words), random.choice(words)
        assert table.get(*probe) == model.get(probe)
        if step % 1000 == 999:
            assert table.values() == list(model.values()) == list(table.newest())[::-1]


@pytest.mark.usefixtures("either_build")
def test_memory_follows_the_count():
    table = IntTable()
    for key in range(10_000):
        table.put(key, 0, key)
    for key in range(9_990):
        table.pop(key, 0)
    assert len(table._values) <= 512


FAMILIES = {
    "counting": lambda n: (n, 0),
    "the same low bits": lambda n: (n << 48, 0),
    "the top bytes of both words": lambda n: ((n & 127) << 56, n >> 7 << 56),
    "equal words": lambda n: (n << 32, n << 32),
    "the same sum": lambda n: (n, -n),
    "the same hash in CPython": lambda n: (n % 4 * (2**61 - 1), n // 4),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_keys_with_a_pattern_spread_as_random_ones_do(family):
    slots = Counter(_SECRET.hash(*FAMILIES[family](n)) & 0x7FFF for n in range(1 << 14))
    assert max(slots.values()) <= 16  # Random keys pass this with odds of under 1 in 10**15.
