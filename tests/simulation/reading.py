"""Reads a day's lines as the scenario reader does, but reads what repeats only once."""

from functools import lru_cache

from exchange.scenario import statements as say
from exchange.scenario import values, words
from exchange.scenario.reader import parse

_size_and_limit = lru_cache(50_000)(values.size_and_limit)
_quote_side = lru_cache(50_000)(values.quote_side)


@lru_cache(50_000)
def _statement(line):
    return parse(line, "day")[0].statement


def statement_of(line):
    verb, *rest = line.split(" ", 4)
    if verb == "order":
        terms = _statement(f"order A buy 1 {''.join(rest[3:])}")
        return say.Enter(
            rest[0], *words.SIDES[rest[1]], *_size_and_limit(rest[2]), terms.type,
            terms.time_in_force, terms.attributes, terms.port, terms.firm, terms.instructions,
        )  # fmt: skip
    if verb == "quote":
        return say.Quote(rest[0], _quote_side(rest[1]), _quote_side(rest[2]))
    if verb == "replace":
        return say.Replace(rest[0], rest[1], *_size_and_limit(rest[2]))
    return _statement(line)


def steps_of(lines):
    return [
        say.Step("day", number, line, statement_of(line))
        for number, line in enumerate(lines, 1)
        if line[0] != "#"
    ]
