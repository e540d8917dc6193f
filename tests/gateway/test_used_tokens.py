import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcross.exchange.gateway.used_tokens import UsedTokens
from bellcross.protocol.words import read_token


def token_of(text):
    return read_token(text.encode().ljust(14), 0)


prefixes = st.sampled_from(["", "PREFIX", "A LONG ONE:"])
tokens = st.builds(lambda *parts: token_of("".join(parts)), prefixes, st.text(" 019A", max_size=3))


@given(st.lists(tokens, max_size=60), st.booleans())
def test_it_answers_as_a_set_would(given_tokens, counting):
    if counting:
        given_tokens = [token_of(str(number)) for number in range(8, 120)] + given_tokens
    used, model = UsedTokens(), set()
    for token in given_tokens:
        assert used.has(token) == (token in model)
        assert used.add(token) == (token not in model)
        model.add(token)
    assert all(map(used.has, model))


@pytest.mark.parametrize("form", ["{}", "ORDER-{}", "STRATEGY:{}", "{:014}"])
def test_tokens_that_count_upwards_need_no_table(form):
    used = UsedTokens()
    assert all(used.add(token_of(form.format(number))) for number in range(1200))
    assert used._others.count == 0
