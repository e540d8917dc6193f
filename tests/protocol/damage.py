"""Strategies that damage sound bytes, and that cut a stream as a network might."""

from itertools import pairwise

from hypothesis import settings
from hypothesis import strategies as st

SLOW = settings(max_examples=max(1, settings().max_examples // 5))

_AWKWARD = st.sampled_from([bytes([byte]) for byte in b"\0\1\xff\x7f\x1b\n\r ,.+-_019"])


@st.composite
def mutated(draw, sound, most=3):
    """Some bytes are overwritten, added, removed or repeated, or the end is cut off."""
    data = draw(sound)
    for _ in range(draw(st.integers(0, most))):
        at = draw(st.randoms(use_true_random=True)).randint(0, len(data))
        new = draw(_AWKWARD | st.binary(min_size=1, max_size=4))
        before, after = data[:at], data[at:]
        overwritten = (new + after[len(new) :])[: len(after)]
        endings = [*[overwritten] * 4, new + after, after[len(new) :], after[:30] + after, b""]
        data = before + draw(st.sampled_from(endings))
    return data


def pieces(data, random):
    """None is empty."""
    count = min(len(data), random.choice([1, 3, 20, len(data)]))
    cuts = sorted({0, len(data), *random.sample(range(len(data)), count)})
    return [data[start:end] for start, end in pairwise(cuts)]


randoms = st.randoms(use_true_random=True)
