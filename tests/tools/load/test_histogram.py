from random import Random

from bellcross.exchange.tools.load.histogram import Histogram


def test_percentiles_are_within_a_thousandth_of_the_sorted_values():
    random, histogram = Random(1), Histogram()
    values = sorted(int(random.lognormvariate(9, 3)) for _ in range(10_000))
    for value in values:
        histogram.record(value)
    ranks = {"p50": 5000, "p90": 9000, "p99": 9900, "p99.9": 9990, "p99.99": 9999, "max": 10_000}
    found = histogram.percentiles()
    assert list(found) == list(ranks)
    for name, rank in ranks.items():
        assert values[rank - 1] <= found[name] <= values[rank - 1] * 1.001


def test_powers_of_two_with_the_empty_ones_between():
    histogram = Histogram()
    assert (histogram.percentiles(), histogram.by_power_of_two()) == ({}, [])
    for value, count in (4095, 2), (4096, 3), (20_000, 1):
        histogram.record(value, count)
    assert histogram.by_power_of_two() == [(4096, 2), (8192, 3), (16_384, 0), (32_768, 1)]
