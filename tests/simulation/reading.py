"""Reads a day's lines as the scenario reader does, but reads what repeats only once."""

from functools import lru_cache

from bellcross.exchange.config import values
from bellcross.exchange.engine.options.instructions import Instructions
from bellcross.exchange.engine.terms import PLAIN, Attributes
from bellcross.exchange.scenario import statements as say
from bellcross.exchange.scenario import words
from bellcross.exchange.scenario.reader import parse

_size_and_limit = lru_cache(50_000)(values.size_and_limit)
_quote_side = lru_cache(50_000)(values.quote_side)


@lru_cache(50_000)
def _statement(line):
    return parse(line, "day")[0].statement


_BARE = _statement("order A buy 1")
_REST = ("type", "time_in_force", "port", "firm")


def _differences(one, other, names):
    return {name: value for name in names if (value := getattr(one, name)) != getattr(other, name)}


@lru_cache(50_000)
def _effect(word):
    """The fields that one word sets: of the attributes, the instructions, and the order itself."""
    order = _statement(f"order A buy 1 {word}")
    return (
        _differences(order.attributes, PLAIN, Attributes.__dataclass_fields__),
        _differences(order.instructions, _BARE.instructions, Instructions.__dataclass_fields__),
        _differences(order, _BARE, _REST),
    )


@lru_cache(50_000)
def _terms(text):
    """The fields of an Enter that follow its limit."""
    attributes, instructions, rest, count = {}, {}, {}, 0
    for some, others, more in map(_effect, text.split()):
        attributes |= some
        instructions |= others
        rest |= more
        count += len(some) + len(others) + len(more)
    if count > len(attributes) + len(instructions) + len(rest):
        _statement(f"order A buy 1 {text}")  # Two words set one field, which it may refuse.
    kind, time_in_force, port, firm = (rest.get(name, getattr(_BARE, name)) for name in _REST)
    return (
        kind, time_in_force, Attributes(**attributes) if attributes else PLAIN, port, firm,
        Instructions(**instructions) if instructions else _BARE.instructions,
    )  # fmt: skip


def statement_of(line):
    verb, *rest = line.split(" ", 4)
    if verb == "order":
        terms = _terms("".join(rest[3:]))
        return say.Enter(rest[0], *words.SIDES[rest[1]], *_size_and_limit(rest[2]), *terms)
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
