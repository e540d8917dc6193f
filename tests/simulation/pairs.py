"""Finds the pairs of order types and attributes that no accepted order had together."""

from functools import cache, lru_cache
from itertools import combinations

from bellcross.exchange.engine.options.rules import RULES
from bellcross.exchange.engine.rulebook import RULEBOOKS
from bellcross.exchange.scenario.words import PROTOCOLS, TYPES
from tests.simulation.shapes import Context, companions, is_valid
from tests.simulation.vocabulary import ORDER


def _feature(word):
    """A number or a name is left out, so `min=100` and `min=200` are both `min`."""
    key, _, value = word.partition("=")
    return word if value.islower() and value[0] != "{" else key


_WAYS = {_feature(way): way for ways in ORDER.values() for way in ways[::-1]}
_WAYS |= {"display": "display=300"} | {kind: kind for kind in TYPES}


@lru_cache(50_000)
def features_of(words):
    return frozenset(_feature(word) for word in words.split() if not word.startswith("port="))


def never_together(shapes, options):
    """Returns the pairs that validation allows, and how many others there are."""
    met = {pair for shape in shapes for pair in combinations(sorted(shape), 2)}
    unmet = [
        pair
        for pair in combinations(sorted(_WAYS), 2)
        if pair not in met and len({_key(feature) for feature in pair}) == 2
    ]
    by_kind = {kind: protocol for protocol, kind in PROTOCOLS.items()}
    contexts = [
        Context(options, rules, protocol, True)
        for rules in (RULES if options else RULEBOOKS)
        for protocol in (["fix"] if options else by_kind.values())
    ]
    bases = [(context, kind) for context in contexts for kind in TYPES if _valid(context, kind)]
    places = {feature: _places(feature, bases, options) for feature in _WAYS}
    allowed = [
        (one, other)
        for one, other in unmet
        if any(
            _valid(*base, *first, *second)
            for base, firsts in places[one].items()
            for first in firsts
            for second in places[other][base]
        )
    ]
    return allowed, len(unmet) - len(allowed)


def _places(feature, bases, options):
    """By context and type, the least sets of features in which this one is valid."""
    sets = [(feature, _feature(way)) for _, way in companions(options, _WAYS[feature])]
    return {
        base: [one for one in set(sets or [(feature,)]) if _valid(*base, *one)] for base in bases
    }


@cache
def _key(feature):
    return "" if feature in TYPES else feature.partition("=")[0]


def _valid(context, *features):
    if len(set(map(_key, features))) < len(set(features)):
        return False
    words = tuple(sorted({_WAYS[feature] for feature in features}))
    return is_valid(context, words, True) or is_valid(context, words, False)
