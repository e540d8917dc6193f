from hypothesis import given
from hypothesis import strategies as st

from bellcross.exchange.gateway.used_tokens import UsedTokens

tokens = st.text(" 019A", max_size=3).map(lambda text: text.encode().ljust(14))


@given(st.lists(tokens, max_size=60), st.booleans())
def test_it_answers_as_a_set_would(given_tokens, counting):
    if counting:
        given_tokens = [str(number).encode().ljust(14) for number in range(8, 120)] + given_tokens
    used, model = UsedTokens(), set()
    for token in given_tokens:
        assert used.has(token) == (token in model)
        if token not in model:
            used.add(token)
            model.add(token)
    assert all(map(used.has, model))
