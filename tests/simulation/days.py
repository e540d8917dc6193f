"""Seeded days, written in the scenario language so that any failure is already a scenario."""

from dataclasses import dataclass, field, fields
from functools import lru_cache
from random import Random

from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.prices import MAX_PRICE, format_price, round_down
from bellcross.exchange.engine.strategy import BUILT_IN, OPTIONS_STRATEGIES
from bellcross.exchange.engine.times import MILLISECOND, format_time, parse_time
from bellcross.exchange.gateway.registry import EQUITY_PROTOCOLS
from bellcross.exchange.scenario.reader import GRAMMAR
from bellcross.exchange.scenario.words import SIDES
from tests.simulation import shapes, vocabulary
from tests.simulation.vocabulary import NEAR, OWN_STRATEGY, VENUES, CannotDrawError

# Comments to `bellcross run`. They tell the simulation how to play the day.
WIRE = "# Orders go as protocol bytes."
TRADERS = "# Synthetic traders take part."

_SET_UP = {"market", "symbol", "venue", "strategy", "port", "set", "at"}
_NOT_FOR_THE_ENGINE = {"expect", "fault", "latency", "break", "reset-session"}
_FOR_A_FEED = {"direct-listing", "operational-halt", "participant", "raw", "retail-interest"}
_STOPS = ["09:20", "09:27:58", "09:29:58", "09:44:58", "12:00", "12:00", "15:49:58", "15:54:58"]
_STOPS += ["15:57:58", "15:59:58"]
_CHANCES = {"market-maker": 0.6, "self-match": 0.3, "max-shares": 0.03, "max-notional": 0.03}
_CHANCES |= {"ipo-price": 0.04, "early-close": 0.1, "price-bands": 0.8, "self-match-scope": 0.08}
_CHANCES |= {"rulebook": 1, "options-rules": 1, "latency": 0.8, "midpoint": 0.9, "protected": 0.3}

written = lru_cache(50_000)(format_price)


@dataclass
class Symbol:
    name: str
    middle: int
    tick: int
    ids: list = field(default_factory=list)
    routable: list = field(default_factory=list)


class Day:
    """A day in equities. Each has few shapes of order, so that rare ones meet each other often."""

    options = False
    protocols = tuple(EQUITY_PROTOCOLS)
    names = ("ZVZZT", "ZWZZT", "ZXZZT")
    listing = Listing
    favourites = ()  # Words that are tried more often on every day.
    # The previous close, and the step between the day's prices.
    levels = [(100_000, 100)] * 7 + [(10_000, 100), (10_000, 1), (10_100, 50), (6000, 5), (3, 1)]
    levels += [(3_000_000, 100), (MAX_PRICE - 200, 100)]
    sides = ("buy", "buy", "sell", *SIDES)
    sizes = (30, 100, 100, 100, 150, 200, 200, 300, 300, 500, 900, 900)

    def __init__(self, seed, steps, wire=False, traders=False):
        self.random = random = Random(seed)
        self.seed, self.steps, self.wire, self.traders = seed, steps, wire, traders
        self.symbols = [
            Symbol(name, *self.pick(self.levels)) for name in self.names[: self.pick([1, 1, 2, 3])]
        ]
        self.symbol = self.symbols[-1]
        self.depth = self.pick([1, 2, 5])
        self.plain_share = self.pick([0.05, 0.2, 0.4])
        self.ports, self.shapes, self.side_of = {}, [], {}
        self.now_ns = self.count = 0
        self._target = ""  # The order that the next change is for, if that is not left to chance.
        self.halts = random.choice([0, 0.3, 0.6])

    def pick(self, choices):
        return choices[int(self.random.random() * len(choices))]

    def between(self, low, high):
        return low + int(self.random.random() * (high - low + 1))

    def actions(self):
        """By statement: its weight, and what writes the rest of its line."""
        halts, pick = self.halts, self.pick
        return {
            "order": (56, self._order),
            "quote": (16, self._quote),
            "cancel": (9, lambda: f"{self._id()} leave={pick([0, 0, 0, pick(self.sizes)])}"),
            "replace": (6, self._replace),
            "modify": (3, self._modify),
            "trade-now": (2, self._id),
            "hidden": (2, lambda: f"{pick(VENUES)} {pick(['buy', 'sell'])} 300"),
            "wait": (7, self._wait),
            "routing-table": (0.2, self._routing_table),
            "halt": (halts, str),
            "release": (halts, str),
            "resume": (0.3 + 5 * halts, str),
            "launch": (0.2, lambda: f"{self._price(0)} up=0.05 down=0.05"),
            "pause": (halts, lambda: pick(["up", "down"])),
            "index": (halts / 4, lambda: pick(["2900", "2780", "2780", "2600", "2300"])),
            "short-sale-test": (halts, lambda: pick(["on", "on", "off"])),
        }

    def lines(self):
        yield from [WIRE] * self.wire + [TRADERS] * self.traders
        yield from self._set_up()
        random, actions = self.random, self.actions()
        favourites = random.sample(shapes.WORDS, self.pick([0, 2, 3, 5]))
        favourites += self.favourites
        count = self.pick([3, 5, 8, 15, 25])
        self.shapes = [shapes.draw(random, self.ports, favourites) for _ in range(count)]
        weights, stops = [weight for weight, _ in actions.values()], self._stops()
        for stop_ns in stops:
            yield from self._go_to(stop_ns)
            for verb in random.choices(list(actions), weights, k=self.steps // len(stops)):
                if len(self.symbols) > 1 and random.random() < 0.08:
                    yield self.turn_to(self.pick(self.symbols))
                yield (line := f"{verb} {actions[verb][1]()}".rstrip())
                if "route=" in line:
                    self.symbol.routable.append(self.symbol.ids[-1])
                if "route=" in line or (verb == "wait" and self.options):
                    yield from self._change_while_away(actions)
        yield from self._end()

    def _change_while_away(self, actions):
        """Shares are away for so short a time that few changes would meet them by chance."""
        changes = [verb for verb in ("cancel", "replace", "replace", "modify") if verb in actions]
        for _ in range(self.pick([0, 0, 0, 0, 1, 2]) if self.symbol.routable else 0):
            verb, self._target = self.pick(changes), self.symbol.routable[-1]
            yield f"{verb} {actions[verb][1]()}"
        self._target = ""

    def _stops(self):
        """Traders would fill the hours between two stops with their own orders."""
        return self.times(self.random.sample(_STOPS, 1 if self.traders else self.between(1, 4)))

    def times(self, stops):
        early_ns = parse_time("03:00") * ("early-close=on" in self.settings)
        times = map(parse_time, stops)
        return sorted(at - early_ns * (at > parse_time("15:00")) for at in times)

    def _go_to(self, time_ns):
        self.now_ns = max(self.now_ns, time_ns)
        yield f"at {format_time(self.now_ns)}"
        for symbol in self.symbols:
            yield self.turn_to(symbol)
            if self.random.random() < 0.7:
                yield f"quote {self._quote()}"

    def turn_to(self, symbol):
        self.symbol = symbol
        return f"symbol {symbol.name}"

    def _end(self):
        yield "wait 20s" if self.traders else "at 20:30"

    def words(self, table, chance=0.2):
        random = self.random.random
        return [
            self.pick(ways) for word, ways in table.items() if random() < _CHANCES.get(word, chance)
        ]

    def _set_up(self):
        self.settings = self.words(vocabulary.SETTINGS, 0.3)
        yield " ".join([f"set seed={self.seed}", *self.settings])
        yield from self._listings()
        for venue in VENUES:
            said = dict.fromkeys(self.words(vocabulary.VENUE, 0.4))
            if venue == "DARK" and not self.options and "protected=on" not in said:
                said["protected=off"] = None
            yield " ".join([f"venue {venue}", *said])
        yield " ".join([f"strategy {OWN_STRATEGY}", *self.words(vocabulary.STRATEGY, 0.6)])
        key = "options-rules=" if self.options else "rulebook="
        rules = next(word for word in self.settings if word.startswith(key)).removeprefix(key)
        for number, protocol in enumerate([*self.protocols, "fix", self.pick(self.protocols)]):
            said = self.words(vocabulary.PORT) + ["firm=SELF"] * (self.random.random() < 0.3)
            self.ports[f"P{number}"] = shapes.Context(
                self.options, rules, protocol, "market-maker=on" in said, self.wire
            )
            yield " ".join([f"port P{number} protocol={protocol}", *said])

    def _listings(self):
        keys = {one.name.replace("_", "-") for one in fields(self.listing)}
        table = {word: ways for word, ways in vocabulary.SYMBOL.items() if word in keys}
        for symbol in self.symbols:
            line, close = self.turn_to(symbol), self._price(0)
            said = self.words(table, 0.6 if self.options else 0.15)
            said += [f"previous-close={close}"] * (self.traders or self.random.random() < 0.95)
            yield " ".join([line, *said]).format(near=close)

    def _price(self, ticks):
        price = self.symbol.middle + ticks * self.symbol.tick
        return written(round_down(min(max(price, 1), MAX_PRICE)))

    def _id(self):
        ids = self.symbol.ids
        return self._target or (self.pick(ids[-self.pick([2, 5, 20]) :]) if ids else "none")

    def _new_id(self, side):
        self.count += 1
        name = f"o{self.count}"
        self.symbol.ids.append(name)
        self.side_of[name] = side
        return name

    def _order(self):
        roll, side = self.random.random(), self.pick(self.sides)
        sign = 1 if side == "buy" else -1
        if self.random.random() < self.plain_share:
            words, priced, least = f"port=P{self.between(0, len(self.ports) - 1)}", True, 0
        else:
            words, priced, least = self.pick(self.shapes)
        through = self._far() if roll < 0.1 else self.between(-self.depth, min(self.depth, 3))
        price = self._odd_price() if roll < 0.004 else self._price(sign * through)
        if NEAR in words:
            words = words.format(near=self._price(sign * (through + self.between(1, 4))))
        size = self.pick(self.sizes)
        if size < least and roll < 0.95:
            size += least
        return f"{self._new_id(side)} {side} {size}{f'@{price}' if priced else ''} {words}"

    def _far(self):
        return self.between(-70, 70)

    def _odd_price(self):
        return written(self.pick([0, 1, 9999, 10_000, 10_001, MAX_PRICE, MAX_PRICE + 100]))

    def _quote(self):
        symbol, roll = self.symbol, self.random.random()
        moved = symbol.middle + self.pick([-25, 25] if roll < 0.04 else [-1, 0, 0, 1]) * symbol.tick
        symbol.middle = min(max(moved, symbol.tick), MAX_PRICE)
        bid = self.between(-4, 0)
        sides = [
            "-" if self.random.random() < 0.08 else f"{self.pick(self.sizes)}@{self._price(ticks)}"
            for ticks in (bid, bid + self.between(1, 6))
        ]
        return f"{self.pick(VENUES)} {' '.join(sides)}"

    def _replace(self):
        old, price = self._id(), self.pick(["", f"@{self._price(self.between(-4, 4))}"])
        return f"{old} {self._new_id(self.side_of.get(old))} {self.pick(self.sizes)}{price}"

    def _modify(self):
        name = self._id()
        side = "buy" if self.side_of.get(name) == "buy" else self.pick(list(SIDES)[1:])
        return f"{name} {side} {self.pick(self.sizes)}"

    def _wait(self):
        milliseconds = self.pick([1, 1, 10, 150, 150, 500, 1000, 1000, 16_000])
        self.now_ns += milliseconds * MILLISECOND
        return f"{milliseconds}ms"

    def _routing_table(self):
        route = self.pick(OPTIONS_STRATEGIES if self.options else [*BUILT_IN, OWN_STRATEGY])
        return " ".join([route, *self.random.sample(VENUES, self.between(1, 3))])


def check_statements():
    """Raises CannotDrawError if the scenario language has a statement that no day writes."""
    undrawn = _SET_UP | _NOT_FOR_THE_ENGINE | _FOR_A_FEED
    if missing := set(GRAMMAR) - set(Day(0, 0).actions()) - undrawn:
        raise CannotDrawError(f"no day has the statement {', '.join(sorted(missing))}")
