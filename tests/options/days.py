"""Writes a seeded options day as a scenario."""

from random import Random

from exchange.engine.prices import CENT, format_price

VENUES = ("CBOE", "MIAX", "ISE")
_PORTS = ("", "", "", "port=M1", "port=M2", "capacity=customer")
_EXTRAS = ("tif=ioc",) * 3 + ("post-only", "iso", "min=5", "all-or-none", "tif=gtc", "tif=wait")
_WAITS = ("1ms", "3ms", "10ms", "40ms", "250ms", "1s")


class Day:
    """A `symmetric` day leaves out the rules that treat buys and sells differently."""

    def __init__(self, seed, length, symmetric=False):
        self.random = random = Random(seed)
        self.seed, self.length, self.symmetric = seed, length, symmetric
        self.rules = random.choice(["nom", "nom", "nom", "bx", "phlx"])
        self.centre = 200 if symmetric else random.choice([20, 200, 200, 300])
        self.ids = []

    def lines(self):
        yield from self._set_up()
        start = "10:00" if self.symmetric else self.random.choice(["09:24", "09:29:58", "10:00"])
        yield f"at {start}"
        for step in range(self.length):
            if step == self.length // 5 and start == "09:24":
                yield "at 09:29:59.9"
            elif step == self.length * 9 // 10 and not self.symmetric:
                yield "resume"
                yield "quote CBOE - -\nquote MIAX - -\nquote ISE - -"  # No timer runs for hours.
                yield "at 15:59:59.5"
            else:
                yield self._action()
        yield "at 20:30" if not self.symmetric else "wait 2s"

    def _set_up(self):
        pick = self.random.choice
        yield "market options"
        yield f"set seed={self.seed} options-rules={self.rules}"
        yield f"set route-timer={pick(['20ms', '250ms', '1s'])} order-price-protection=off"
        yield f"set trade-range={pick(['0', '0', '0.10'])} trade-range-pause=100ms"
        yield (
            f"symbol XYZ-C50 ticks={pick(['standard', 'standard', 'penny'])} "
            f"allocation={pick(['price-time', 'pro-rata'])}  # mirror about 2.00"
        )
        yield "port M1 market-maker=yes\nport M2 market-maker=yes"
        for venue in VENUES:
            yield (
                f"venue {venue} latency={pick(['0ms', '4ms', '30ms', '300ms'])} "
                f"fade-percent={pick([0, 30])} refuse-percent={pick([0, 20])}"
            )
        if self.random.random() < 0.2:
            yield "routing-table srch MIAX CBOE"

    def _action(self):
        random = self.random
        roll = random.randrange(100)
        if roll < 40 or not self.ids:
            return self._order()
        if roll < 62:
            return self._quote()
        recent = random.choice(self.ids[-4:])
        if roll < 70:
            return f"cancel {recent} leave={random.choice([0, 0, 3, 12])}"
        if roll < 77:
            limit = random.choice(["", f"@{self._price(4, 5)}"])
            return f"replace {recent} {self._id()} {random.randint(1, 30)}{limit}"
        if roll < 81 and not self.symmetric:
            return random.choice(["halt", "resume", "resume", "release"])
        return f"wait {random.choice(_WAITS)}"

    def _id(self):
        self.ids.append(f"O{len(self.ids)}")
        return self.ids[-1]

    def _price(self, steps, cents):
        return format_price(max(self.centre + self.random.randint(-steps, steps) * cents, 1) * CENT)

    def _order(self):
        pick, roll = self.random.choice, self.random.random()
        limit = f"@{self._price(20, 1) if roll < 0.3 else self._price(5, 5)}"
        if roll > 0.94 and not self.symmetric:
            limit = ""
        extra = pick((*_EXTRAS, "tif=opg")) if self.random.random() < 0.35 else ""
        route = pick(["dnr", "srch", "find" if self.rules == "phlx" else "seek"])
        size = self.random.randint(1, 40)
        side = pick(["buy", "sell"])
        return f"order {self._id()} {side} {size}{limit} route={route} {extra} {pick(_PORTS)}"

    def _quote(self):
        random = self.random
        bid = self.centre + 5 * random.randint(-4, 1)
        sides = [
            f"{random.randint(1, 20)}@{format_price(cents * CENT)}"
            if cents and random.random() < 0.9
            else "-"
            for cents in (bid, bid + 5 * random.randint(1, 4))
        ]
        return f"quote {random.choice(VENUES)} {' '.join(sides)}"
