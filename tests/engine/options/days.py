"""Writes a seeded options day as a scenario."""

from bellcross.exchange.engine.options.listing import SeriesListing
from bellcross.exchange.engine.prices import CENT, DOLLAR, MAX_PRICE
from bellcross.exchange.engine.times import parse_time
from tests.simulation import days
from tests.simulation.vocabulary import VENUES


class Day(days.Day):
    """A `symmetric` day leaves out the rules that treat buys and sells differently."""

    options = True
    protocols = ("fix", "otto")
    names = ("XYZ-C50", "XYZ-P50", "XYZ-C55")
    listing = SeriesListing
    favourites = ("route", "route", "route", "capacity")
    levels = [(2 * DOLLAR, 5 * CENT)] * 4 + [(2 * DOLLAR, CENT), (3 * DOLLAR, 5 * CENT)]
    levels += [(20 * CENT, 5 * CENT), (3 * CENT, CENT), (MAX_PRICE - 9 * CENT, 5 * CENT)]
    sides = ("buy", "sell")
    sizes = (1, 3, 5, 8, 10, 12, 20, 40, 100, 300)

    def __init__(self, seed, steps, wire=False, traders=False, symmetric=False):
        super().__init__(seed, steps, wire)
        self.symmetric = symmetric
        if symmetric:
            self.symbol = days.Symbol(self.names[0], 2 * DOLLAR, 5 * CENT)
            self.symbols = [self.symbol]

    def actions(self):
        actions = super().actions()
        kept = {verb: actions[verb] for verb in ("order", "quote", "cancel", "replace")}
        halts = 0 if self.symmetric else 0.1 + self.halts
        return kept | {
            "wait": (20, self._wait),
            "routing-table": actions["routing-table"],
            "halt": (halts, str),
            "release": (halts, str),
            "resume": (5 * halts, str),
        }

    def _set_up(self):
        yield "market options"
        for line in super()._set_up():
            if self.symmetric and line.startswith("symbol"):
                line += "  # mirror about 2.00"
            yield line
        if self.symmetric:
            yield "set order-price-protection=off"

    def words(self, table, chance=0.2):
        said = super().words(table, chance)
        return [word for word in said if not (self.symmetric and "max-notional" in word)]

    def _stops(self):
        if self.symmetric:
            return [parse_time("10:00")]
        first = self.pick([["09:24", "09:29:59.9"], ["09:29:58"], ["10:00"], ["10:00"]])
        return self.times(first + self.pick([[], [], ["15:59:50"]]))

    def _go_to(self, time_ns):
        if self.now_ns and time_ns > parse_time("10:00"):
            yield from self._withdraw_quotes()
        yield from super()._go_to(time_ns)

    def _withdraw_quotes(self):
        """Or else a Route Timer might run again and again for hours."""
        for symbol in self.symbols:
            yield self.turn_to(symbol)
            yield "resume"
            yield from (f"quote {venue} - -" for venue in VENUES)

    def _end(self):
        if not self.symmetric:
            yield from self._withdraw_quotes()
        yield "wait 2s" if self.symmetric else "at 20:30"

    def _price(self, ticks, cents=0):
        if self.symmetric:
            self.symbol.middle = 2 * DOLLAR
        price = self.symbol.middle + ticks * self.symbol.tick + cents * CENT
        return days.written(min(max(price - price % CENT, CENT), MAX_PRICE))

    def _order(self):
        name, side, size, words = super()._order().split(" ", 3)
        if self.random.random() < 0.25 or (self.symmetric and "@" not in size):  # Off its tick.
            size = f"{size.partition('@')[0]}@{self._price(0, self.between(-20, 20))}"
        return f"{name} {side} {size} {words}"

    def _far(self):
        return self.between(-10, 10)

    def _odd_price(self):
        return self._price(0) if self.symmetric else super()._odd_price()

    def _wait(self):
        return self.pick(["1ms", "3ms", "10ms", "40ms", "250ms", "1s"])
