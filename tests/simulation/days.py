"""Seeded days, written in the scenario language so that any failure is already a scenario."""

from random import Random

from exchange.engine.prices import format_price
from exchange.engine.times import HOUR, MILLISECOND, MINUTE, SECOND, format_time

PORTS = {
    "FIX": "protocol=fix",
    "MM": "protocol=rash market-maker=yes trade-now=on midpoint-trade-now=on",
    "SELF": "protocol=fix firm=SELF self-match={action}",
    "STAY": "protocol=ouch42 midpoint-trade-now=on",
    "GONE": "protocol=flite slid=cancel post-only=cancel firm=SELF",
    "SHOW": "protocol=ouch42 slid=show market-maker=yes",
    "FIVE": "protocol=ouch50 market-maker=yes",
}
FIXED = ["STAY", "GONE", "SHOW"]
MANAGED = ["FIX", "MM", "SELF"]
VENUES = ["ARCA", "IEX", "DARK"]
STOPS = ["09:20", "09:27:58", "09:29:58", "09:44:58", "12:00", "15:49:58", "15:54:58", "15:59:58"]


class Day:
    def __init__(self, seed, steps):
        self.random = Random(seed)
        self.seed, self.steps = seed, steps
        self.close, self.tick = self.random.choice(
            [(100_000, 100)] * 4 + [(10_000, 100), (6000, 5)]
        )
        self.middle = self.close
        self.now_ns = 0
        self.ids = []
        # Most days use only a few kinds of order, so that rare ones meet each other often.
        self.kinds = self.random.sample(KINDS, self.random.choice([3, 5, 8, 15, len(KINDS)]))
        self.kinds += self.random.choice([[], [""], ["post-only"], ["midpoint-post-only"]])
        self.depth = self.random.choice([1, 2, 5])

    def lines(self):
        yield from self._set_up()
        pick = self.random
        stops = sorted(pick.sample(STOPS, pick.randint(1, 4)))
        actions = [
            (60, self._order),
            (14, self._quote),
            (9, self._cancel),
            (5, self._replace),
            (3, self._modify),
            (2, lambda: f"trade-now {self._id()}"),
            (2, lambda: f"hidden {pick.choice(VENUES)} {pick.choice(['buy', 'sell'])} 300"),
            (6, self._wait),
            (pick.choice([0, 1, 2]), self._event),
        ]
        for stop in stops:
            hours, minutes, seconds = map(int, f"{stop}:0".split(":")[:3])
            self.now_ns = max(self.now_ns, hours * HOUR + minutes * MINUTE + seconds * SECOND)
            yield f"at {format_time(self.now_ns)}"
            yield self._order()
            for _ in range(self.steps // len(stops)):
                yield pick.choices([act for _, act in actions], [n for n, _ in actions])[0]()
        yield "at 20:06"

    def _set_up(self):
        pick = self.random
        yield f"set seed={self.seed} rulebook={pick.choice(['2019', '2019', 'current'])}"
        yield f"set price-bands={pick.choice(['on', 'off'])}"
        yield f"symbol ZVZZT previous-close={format_price(self.close)}"
        for venue in VENUES:
            yield (
                f"venue {venue} latency={pick.choice([0, 1, 300])}ms midpoint=yes"
                f" protected={'no' if venue == 'DARK' else 'yes'}"
                f" fade-percent={pick.choice([0, 30])} refuse-percent={pick.choice([0, 30])}"
            )
        action = pick.choice(["decrement", "oldest", "newest"])
        for name, settings in PORTS.items():
            yield f"port {name} {settings.format(action=action)}"

    def _price(self, ticks):
        price = max(self.middle + ticks * self.tick, self.tick)
        return format_price(price - price % 100 if price >= 10_000 else price)

    def _size(self):
        return self.random.choice([30, 100, 100, 150, 200, 300, 500, 900])

    def _id(self):
        return self.random.choice(self.ids[-25:])

    def _new_id(self):
        self.ids.append(f"o{len(self.ids) + 1}")
        return self.ids[-1]

    def _order(self):
        pick = self.random
        side = pick.choice(["buy", "buy", "buy", "sell", "sell", "short", "short-exempt"])
        sign = 1 if side == "buy" else -1
        through = pick.choice(
            [pick.randint(-self.depth, min(self.depth, 3))] * 9 + [pick.randint(-70, 70)]
        )
        price, ports, words = f"@{self._price(sign * through)}", list(PORTS), []
        kind = pick.choice(self.kinds)
        if "{far}" in kind:
            kind = kind.format(far=self._price(sign * (through + 3)))
        if "peg" in kind and "maker" not in kind and pick.random() < 0.4:
            price = ""
        if kind in ("moo", "moc", "market"):
            price, kind = "", kind.replace("market", "")
        if any(word in kind for word in NEED_MANAGING) and pick.random() < 0.95:
            ports = MANAGED + ["FIVE"] * ("route" not in kind)
        if kind == "supplemental":
            ports = FIXED
        if "tif" not in kind and pick.random() < 0.5:
            words.append(f"tif={pick.choice(LIFETIMES)}")
        words.append(f"port={pick.choice(ports)}")
        size = max(self._size(), 200 * ("min" in kind))
        return f"order {self._new_id()} {side} {size}{price} {kind} {' '.join(words)}"

    def _quote(self):
        pick = self.random
        self.middle += pick.choice([-1, 0, 0, 1] * 10 + [-25, 25]) * self.tick
        self.middle = max(self.middle, 10 * self.tick)
        bid = pick.randint(-4, 0)
        sides = [
            "-" if pick.random() < 0.08 else f"{self._size()}@{self._price(ticks)}"
            for ticks in (bid, bid + pick.randint(1, 6))
        ]
        return f"quote {pick.choice(VENUES)} {' '.join(sides)}"

    def _cancel(self):
        return f"cancel {self._id()} leave={self.random.choice([0, 0, 0, 50, 200])}"

    def _replace(self):
        old, price = self._id(), f"@{self._price(self.random.randint(-4, 4))}"
        return f"replace {old} {self._new_id()} {self._size()}{self.random.choice(['', price])}"

    def _modify(self):
        return f"modify {self._id()} {self.random.choice(['buy', 'sell', 'short'])} {self._size()}"

    def _wait(self):
        milliseconds = self.random.choice([1, 1, 150, 150, 500, 1000, 16_000])
        self.now_ns += milliseconds * MILLISECOND
        return f"wait {milliseconds}ms"

    def _event(self):
        events = ["halt", "release", "pause up", "pause down", "short-sale-test off"]
        return self.random.choice(events + ["resume"] * 6 + ["short-sale-test on"] * 2)


LIFETIMES = ["ioc", "market-ioc", "system-day", "system-day", "system-day", "until-close", "2s"]
NEED_MANAGING = ["primary", "=market", "managed", "display=", "discretion", "route", " trade-now"]
KINDS = [""] * 12 + ["non-displayed"] * 4 + ["post-only"] * 4
KINDS += (
    """
price-to-display
post-only attributed
iso
post-only iso
non-displayed iso
market
midpoint-post-only
midpoint-post-only
midpoint-post-only min=200
non-displayed peg=midpoint
non-displayed peg=midpoint
non-displayed peg=managed-midpoint
non-displayed peg=midpoint min=200
non-displayed midpoint-trade-now=on
non-displayed trade-now=on
non-displayed trade-now=on min=200
non-displayed min=200
non-displayed min-each=200
min=200
peg=primary
peg=primary offset=0.01
price-to-display peg=primary offset=-0.02
peg=market
peg=market offset=-0.02
peg=market display=100
non-displayed peg=market offset=0.01
display=100
display=100
display=200 display-range=100
discretion={far}
discretion-peg=midpoint display=100
supplemental
supplemental
market-maker-peg port=MM
melo
melo
melo min=200
melo continuous-book
route=scan
route=scan display=100
route=scan discretion={far}
route=scan peg=market
route=stgy
route=skip
route=skny non-displayed
route=mopp
route=arca tif=ioc
non-displayed peg=midpoint route=midp
non-displayed peg=midpoint route=midp min=200
moo
loo
oio
moc
loc
io
cross=opening
cross=closing
cross=halt
""".replace(" port=MM", "")
    .strip()
    .splitlines()
)
