"""Draws the shape of an order: a type, a port and attributes, each chosen independently.

Validation only weights the draw. An attribute that it refuses is usually left out again, so most
orders are accepted, and no list says what goes with what.
"""

from functools import cache, lru_cache
from typing import NamedTuple

from bellcross.clients.protocols import DIALECTS
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.port_settings import make_port
from bellcross.exchange.engine.engine import Engine
from bellcross.exchange.engine.equities.entry import validation
from bellcross.exchange.engine.equities.entry.attribute_matrix import MATRIX, Allowed
from bellcross.exchange.engine.listeners import Feed, Reports
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.options.feed import OptionsFeed
from bellcross.exchange.engine.options.instructions import NO_INSTRUCTIONS
from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.options.options_market import OptionsMarket
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.strategy import Strategy
from bellcross.exchange.engine.terms import State, TimeInForce
from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.engine.venue import Venue
from bellcross.exchange.scenario.order_sender import completed
from bellcross.exchange.scenario.words import PROTOCOLS, TYPES
from bellcross.exchange.tools.via.client_terms import options_terms_of, terms_of
from tests.simulation.reading import statement_of
from tests.simulation.vocabulary import ORDER, OWN_STRATEGY, VENUES

_KEEPS_REFUSED = 0.005
# A type that takes more attributes has more to try, and a word with more values likewise.
_TYPE_WEIGHTS = [
    15 + sum(cell is not Allowed.NO for cell in MATRIX[kind].cells) ** 2 for kind in TYPES.values()
]
WORDS = [word for word, ways in ORDER.items() for _ in range(1 + len(set(ways)) // 3)]


class Context(NamedTuple):
    """All but the order's own words that decides whether it is valid."""

    options: bool
    rules: str  # The rulebook, or the options market.
    protocol: str
    market_maker: bool
    wire: bool = False


class Shape(NamedTuple):
    words: str
    priced: bool
    least: int = 0  # Its minimum quantity.


def draw(random, ports, favourites):
    """`ports` has a Context by name. `favourites` are words that the day tries more often."""
    for _ in range(30):
        kind, port = random.choices(list(TYPES), _TYPE_WEIGHTS)[0], random.choice(list(ports))
        context = ports[port]
        priced = bool(is_valid(context, (kind,), True))
        if priced or is_valid(context, (kind,), False) or random.random() < _KEEPS_REFUSED:
            break
    chosen = {"": kind}
    tried = [word for word in favourites if random.random() < 0.6]
    tried += random.choices(WORDS, k=random.choice([0, 2, 4, 8, 12]))
    random.shuffle(tried)
    for word in tried:
        for way in random.choices(ORDER[word], k=1 + len(ORDER[word]) // 5):
            more = chosen | {word: way}
            if needs := companions(context.options, way):
                more = dict([random.choice(needs)]) | more
            verdict = is_valid(context, tuple(sorted(more.values())), priced)
            if verdict or (verdict is False and random.random() < _KEEPS_REFUSED):
                chosen = more
                break
    said = tuple(sorted(chosen.values()))
    if random.random() < (0.3 if "peg" in chosen else 0.1) and is_valid(context, said, False):
        priced = False
    least = int(chosen.get("min", chosen.get("min-each", "=0")).partition("=")[2])
    return Shape(f"{' '.join(said)} port={port}", priced, least)


@cache
def companions(options, way):
    """The words and ways that make valid one that is not so alone, as a peg does for an offset."""
    context = Context(options, Settings().options_rules if options else "current", "fix", True)
    alone = [is_valid(context, (kind, way), True) for kind in TYPES]
    if any(alone) or None in alone:
        return []
    kinds = [kind for kind in TYPES if MATRIX[TYPES[kind]].route is not Allowed.NO]
    return [
        (word, other)
        for word, others in ORDER.items()
        for other in dict.fromkeys(others)
        if any(is_valid(context, (kind, way, other), True) for kind in kinds)
    ]


@lru_cache(200_000)
def is_valid(context, words, priced):
    """None if the order cannot even be said, in a scenario or on that wire."""
    line = f"order A buy 900{'@10.00' * priced} {' '.join(words).format(near='10.05')}"
    engine, options, port = _market(context)
    try:
        terms = statement_of(line)
        if not context.options:
            if terms.instructions != NO_INSTRUCTIONS:
                return None
            terms = completed(terms, port.kind)
        if context.wire:
            _encode(context, terms)
    except (InputError, ValueError):
        return None

    def order_in(symbol):
        return Order(
            port, symbol, terms.side, terms.shares, terms.limit or 0, terms.type,
            terms.time_in_force or TimeInForce.DAY, terms.marking, terms.attributes,
        )  # fmt: skip

    if not context.options:
        return validation.check(engine.stocks["A"], order_in("A")) is None
    for order in map(order_in, options.series):
        options.enter(order, terms.instructions)
        if order.state is not State.REJECTED:
            options.cancel(order)
            return True
    return False


def service_of(protocol, options):
    return "options_fix" if options and protocol == "fix" else protocol


def _encode(context, terms):
    dialect = DIALECTS[service_of(context.protocol, context.options)]("A")
    if context.options:
        symbol, said = "XYZ   270115C00050000", options_terms_of(terms, dialect, False)
    else:
        symbol, said = "A", terms_of(terms, dialect, True)
    dialect.enter("1", "buy", symbol, terms.shares, terms.limit, said)


@cache
def _market(context):
    """It stays empty. Of its two series one is open, and the other halted."""
    settings = Settings(**{"options_rules" if context.options else "rulebook": context.rules})
    engine = Engine(Feed(), settings, 10 * HOUR)
    options = OptionsMarket(engine.market, OptionsFeed())
    engine.list_stock(Listing("A"))
    engine.add_strategy(Strategy(OWN_STRATEGY))
    for venue in VENUES:
        engine.add_venue(Venue(venue))
    for name in ("OPEN", "HALTED"):
        options.list_series(SeriesListing(name))
    engine.start()
    options.start()
    if not options.series["OPEN"].is_open:
        options.resume("OPEN")
    options.halt("HALTED")
    port = make_port(PROTOCOLS[context.protocol], "A", {"market-maker": str(context.market_maker)})
    engine.open_port(port, Reports())
    return engine, options, port
