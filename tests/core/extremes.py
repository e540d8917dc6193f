"""Well-formed messages and statements whose fields are at their boundaries.

Each is a sound one, or one that was accepted before, with a few fields drawn anew. So most get
past the gateway, and extreme values meet each other in the engine.
"""

from dataclasses import replace
from functools import cache
from random import Random
from string import ascii_letters, digits

from bellcross.exchange.engine.prices import MAX_PRICE, format_price
from bellcross.exchange.engine.terms import MAX_SHARES
from bellcross.exchange.engine.venue import MAX_QUOTE_SHARES
from bellcross.exchange.scenario import words
from bellcross.protocol import otto, ouch42, ouch50, rash
from bellcross.protocol.appendage import Tag, TagValues
from bellcross.protocol.fields import Letter, Number, Tail, Text
from tests.gateway import harness
from tests.gateway.fix import text as fix
from tests.gateway.options import harness as options

CODECS = {"ouch42": ouch42, "ouch50": ouch50, "rash": rash, "otto": otto}
SIZES = [0, 1, 99, 100, 101, 200, 1000, 65_535, 65_536, MAX_SHARES - 99, MAX_SHARES, MAX_SHARES + 1]
PRICES = [0, 1, 2, 100, 9999, 10_000, 10_001, 99_900, 100_000, 100_100, 999_999_900, 10**9]
PRICES += [MAX_PRICE - 100, MAX_PRICE, MAX_PRICE + 100, 6_553_500, 6_553_600]
HUGE = [2**31 - 1, 2**31, 2**32 - 1, 2**32, 10**10, 2**63 - 1, 2**63, 10**18 - 1, 10**40]
SECONDS = [0, 1, 2, 86_399, 86_400, *range(99_960, 99_968), *range(99_990, 100_001)]
ROUTES = ["INET", "SCAN", "STGY", "SKIP", "SKNY", "MOPP", "MIDP", "ARCA", "IEX", "TFTY", "LIST"]
VENUES = ["ARCA", "IEX", "MIAX"]
_LETTERS = {  # The likely ones, by a part of the field's name.
    "side": "BSTE", "display": "AYNPIMWLOTQmnB", "cross": "NOCHSREA", "sign": "+-",
    "peg": "NMPRQI", "price_type": "LPMRQm", "time_in": "0356EDIFG", "order_type": "LM",
    "capacity": "APRCFMOBJ", "aiq": "NYDOW0124*", "scope": "IPF", "": "YNPORALT ",
}  # fmt: skip
_TEXTS = ["", "ZVZZT", "AAPL", "XYZ", "ABC", "ABCD", "EFGH", "a,b", " x", "\0", "\xff" * 32]


class Biased(Random):
    """Favours three items of each long list, so that a seed's rare terms come again and meet."""

    def __init__(self, seed):
        super().__init__(seed)
        self._favourites = {}  # By the list's length.

    def choice(self, items):
        if len(items) < 7 or self.random() < 0.4:
            return super().choice(items)
        if len(items) not in self._favourites:
            self._favourites[len(items)] = self.sample(range(len(items)), 3)
        return items[super().choice(self._favourites[len(items)])]


def value(random, name, field):
    """A value that fits a field of a construct layout."""
    if isinstance(field, Tail):
        return random.choice([None, value(random, name, field.subcon)])
    if isinstance(field, TagValues):
        return dict(_option(random) for _ in range(random.randrange(3)))
    if isinstance(field, Letter):
        likely = next(letters for part, letters in _LETTERS.items() if part in name)
        return random.choice(likely if random.random() < 0.8 else ascii_letters + digits + "\0\xff")
    if isinstance(field, Text):
        return random.choice(ROUTES if "route" in name else [*_TEXTS, "~" * 32])[: field.size]
    low, high = 0, field.limit if isinstance(field, Number) else 256 ** field.sizeof()
    if getattr(field, "fmtstr", "B")[-1].islower():
        low, high = -high // 2, high // 2
    likely = SECONDS if "time" in name else [1, 2, 3] if name.endswith("_id") else SIZES
    if any(part in name for part in ("price", "offset", "difference")):
        likely = PRICES + [100 * price for price in PRICES if field.sizeof() == 8]
    numbers = [*likely, *HUGE[:4], high - 1, high - high % 100]
    return random.choice([low, *(n for one in numbers for n in (one, -one) if low <= n < high)])


def _option(random):
    tag = random.choice(list(Tag))
    return tag, value(random, tag.name.lower(), tag.field)


def _name(field, number):
    return str(number) if isinstance(field, Text) else number


@cache
def _sound_orders(protocol):
    return {
        "ouch42": [harness.enter42("")],
        "ouch50": [harness.enter50(0)],
        "rash": [harness.enter_rash(""), harness.enter_rash("", cross="N")],
        "otto": [options.new(""), options.new_long("")],
    }[protocol]


class Binary:
    """Writes the messages of a protocol that has construct layouts."""

    _NAMES = ("token", "replacement_token", "user_ref_num", "cl_ord_id", "cl_request_id")
    _TARGETS = ("existing_token", "orig_user_ref_num", "orig_cl_ord_id")

    def __init__(self, random, protocol):
        self.random, self.sound, self.accepted = random, _sound_orders(protocol), {}
        codec = CODECS[protocol]
        kinds = [kind for kind in vars(codec).values() if hasattr(kind, "LAYOUT")]
        self.kinds = [kind for kind in kinds if kind.LAYOUT in codec.inbound.layouts.values()]

    def write(self, number, side, price):
        """Returns the message, and what to add to `accepted` if it brings a new order."""
        random = self.random
        target, order = random.choice([*self.accepted.values()] or [(1, self.sound[0])])
        if random.random() < 0.4:
            order = random.choice(self.sound)
            scale = 100 if isinstance(order, otto.NewOrderShort | otto.NewOrderLong) else 1
            order = replace(order, side="BS"[side], price=price * scale)
            kind = type(order)
        else:
            kind = random.choice([type(order), *self.kinds])
        layout = kind.LAYOUT.fields
        fields = {
            name: getattr(order, name) if hasattr(order, name) else value(random, name, field)
            for name, field in layout.items()
        }
        for _ in range(random.randrange(3)):
            name = random.choice(list(layout))
            fields[name] = value(random, name, layout[name])
        if "options" in fields and random.random() < 0.6:
            kept = fields["options"] or {} if kind is type(order) else {}
            fields["options"] = kept | dict([_option(random)])
        about_another = kind.__name__ in ("CancelOrder", "ModifyOrder", "TradeNow")
        for name, field in layout.items():
            if name in self._NAMES + self._TARGETS:
                fields[name] = _name(
                    field, target if about_another or name in self._TARGETS else number
                )
        message = kind(**fields)
        return message, (number, message if kind in map(type, self.sound) else order)


_NUMBERS = [*SIZES, *HUGE, -1, -100, -(2**63), "0" * 200, "100.0", "1e3"]
_DECIMALS = [*map(format_price, PRICES + HUGE), "0.00001", ".5", "5."]
_DECIMALS += [f"-{price}" for price in _DECIMALS]
_ODD = ["x", " ", "a,b", "=", "%s{}", "\xff", "\n", *("~" * n for n in (5, 20, 32, 64, 256, 3000))]
_TIMES = [fix.WALL, "20260105-15:00:00.001", "20260105-15:00:02", "20260105-23:59:60"]
_TIMES += ["20260106-04:59:59.999", "19700101-00:00:00", "00010101-00:00:00", "99991231-23:59:59"]
_TAGS = {
    **dict.fromkeys([38, 110, 111, 8020, 20107, 439], _NUMBERS),
    **dict.fromkeys([44, 211, 9392, 9396, 202], _DECIMALS),
    **dict.fromkeys([1, 11, 41, 50, 55, 58, 109, 114, 167, 200, 205, 311, 440, 541, 21002], _ODD),
    **dict.fromkeys([60, 126], _TIMES),
    18: "MPRQNfBbGy",
    40: "12P",
    47: "APRCMOFB\xff",
    54: "12569",
    59: "01234567AE",
    9140: _LETTERS["display"],
    9355: _LETTERS["cross"],
    9391: "MPRN",
    20006: "RN",
    76: [*ROUTES, "SEEK", "SRCH", "FIND", "POST", "WAIT", *_ODD],
}
_TOGETHER = [
    *(f"59=6|60={fix.WALL}|126={time}|{more}" for time in _TIMES[1:4] for more in ("", "110=100")),
    "40=1|44", "40=1|44|59=7",
    "40=1|44|59=2", "40=P|18=R", "40=P|18=P|44", "40=P|18=M|9140=N", "18=Q|9140=A", "54=5|114=N",
    "38=1000|111=200", "9355=E|9140=M", "40=P|18=M|9140=N|76=MIDP", "76=SEEK", "76=SCAN",
    "9355=C", "9355=O", "76=STGY", "110=100", "110=100|9140=N", "38=1000", "59=3", "18=f",
]  # fmt: skip
_SESSION = ["35=0", "35=1|112={}", "35=2|7={}|16=0", "35=2|7=1|16={}", "35=3|45={}", "35={}"]


class Fix:
    """Writes the messages of a FIX dialect, as text."""

    def __init__(self, random, protocol):
        self.random, self.accepted = random, {}
        for_options = protocol == "options_fix"
        self.sound = options.order("") if for_options else fix.order("")
        self.head = "56=NSDQ" if for_options else ""
        self.purge = "35=q|311=XYZ|530={}" if for_options else "35=PQ|1=x|109=ABCD|55|54|22202={}"

    def write(self, number, side, price):
        random = self.random
        target, order = random.choice([*self.accepted.values()] or [(1, self.sound)])
        draw = random.random()
        if draw < 0.03:
            text = random.choice(_SESSION).format(random.choice(_NUMBERS + _ODD))
            return fix.join(f"{text}|{self.head}"), None
        if draw < 0.45:
            order, kind = f"{self.sound}|54={side + 1}|44={format_price(price)}", "35=D"
        else:
            purge = self.purge.format(random.choice("11238"))
            kind = random.choice(["35=D|41", purge, *(f"35={one}|41={target}" for one in "FGGG")])
        more = [random.choice(_TOGETHER) for _ in range(random.randrange(3))]
        for _ in range(random.choice([0, 0, 1, 2])):
            tag = random.choice(list(_TAGS))
            more.append(f"{tag}={random.choice(_TAGS[tag])}")
        text = fix.join("|".join([order, kind, f"11={number}", *more]))
        return text, (fix.fields(text)[11], text)


_WHOLE = [str(number) for number in [*SIZES, MAX_QUOTE_SHARES, *HUGE] if number < 10**18]
_PRICE = [*map(format_price, PRICES), "214748.3648", "429496.7296", "999999999999.9999"]
DURATIONS = ["0s", "1ns", "1ms", "1s", "99999s", "24h", "999999999999999ns", "999999999999999h"]
_WORDS = [
    *_WHOLE, *_PRICE, *(f"-{price}" for price in _PRICE), *DURATIONS, *words.TIMES_IN_FORCE,
    *words.PROTOCOLS, *ROUTES, "2", "on", "off", "primary", "market", "midpoint", "any", "opening",
    "managed-midpoint", "closing", "halt", "decrement", "oldest", "newest", "gtc", "opg", "wait",
    "seek", "srch", "bx", "phlx", "customer", "2099-12-31", "put", "penny", "pro-rata", "é" * 32,
]  # fmt: skip
# A Route Timer may start again until the close, which at 1ms is millions of events.
SETTINGS = {key: read for key, read in words.SETTING_KEYS.items() if key != "route-timer"}
_EXPECTED = ["bbo - -", "nbbo - -", "cross none", "bands none", "noii paired=0", "exposure none"]


@cache
def _readable(read):
    def reads(word):
        try:
            read(word)
        except ValueError:
            return False
        return True

    return [word for word in _WORDS if reads(word)] or _WORDS


def keys(random, readers, count):
    """Some KEY=VALUE words, each with a value that its reader takes."""
    chosen = random.sample(list(readers), count)
    return " ".join(f"{key}={random.choice(_readable(readers[key]))}" for key in chosen)


def statement(random, number, ids, price, for_options):
    """A line of a script. `ids` are those of some orders."""
    pick = random.choice

    def lot():
        size = pick(["100", "1000", str(MAX_SHARES), str(MAX_SHARES), pick(_WHOLE)])
        near = [format_price(max(price - ticks * 100, 1)) for ticks in range(3)]
        return f"{size}@{pick([*near, pick(_PRICE)])}"

    def order():
        size, side = pick([lot()] * 4 + ["100", pick(_WHOLE)]), pick(["buy", "sell"])
        if for_options:
            terms = ["route=seek", "route=srch", "all-or-none", "post-only", "iso", "tif=gtc"]
            terms += ["tif=wait", "tif=opg", f"min={pick(_WHOLE)}"]
        else:
            side = pick([side, pick(list(words.SIDES))])
            terms = [
                *[pick([*words.TYPES, *words.ORDER_FLAGS])] * 2, f"route={pick(ROUTES)}",
                f"peg={pick(['primary', 'market'])} offset={pick('+-')}{pick(_PRICE)}",
                f"discretion-peg=primary discretion-offset={pick('+-')}{pick(_PRICE)}",
                f"market-maker-peg port=maker offset=-{pick(['0', pick(_PRICE)])}",
                f"tif={pick(DURATIONS)}", f"display={pick(_WHOLE)}", "peg=midpoint non-displayed",
            ]  # fmt: skip
        more = keys(random, words.ORDER_KEYS, pick([0, 0, 0, 1]))
        return f"order o{number} {side} {size} {pick(['', *terms])} {more}"

    venue = pick(VENUES)
    return pick([
        *[order] * 24,
        *[lambda: f"quote {venue} {pick(['-', lot()])} {pick(['-', lot()])}"] * 5,
        *[lambda: f"replace {pick(ids)} o{number} {lot()}"] * 3,
        lambda: f"cancel {pick(ids)} leave={pick(_WHOLE)}",
        lambda: f"modify {pick(ids)} {pick(list(words.SIDES))} {pick(_WHOLE)}",
        lambda: f"trade-now {pick(ids)}",
        lambda: f"hidden IEX {pick(['buy', 'sell'])} {pick(_WHOLE)}",
        *[lambda: f"break {pick([pick(_WHOLE), *range(30)])}"] * 2,
        lambda: f"launch {pick(_PRICE)} up={pick(_PRICE)} down={pick(_PRICE)}",
        lambda: f"index {pick(_PRICE)}",
        lambda: f"wait {pick(DURATIONS)}",
        lambda: f"set {keys(random, SETTINGS, 1)}",
        lambda: f"venue V{number} {keys(random, words.VENUE_KEYS, 2)}",
        lambda: f"port p{number} {keys(random, words.PORT_KEYS, 1)}",
        lambda: f"strategy S{number} {keys(random, words.STRATEGY_KEYS, 2)}",
        lambda: f"routing-table {pick([*ROUTES, 'seek'])} {pick(['', venue])}",
        lambda: f"fault skip-sequence count={pick(_WHOLE)}",
        lambda: f"expect {pick([*_EXPECTED, f'{pick(ids)} open={pick(_WHOLE)}'])}",
        lambda: f"market {pick(words.MARKETS)}\nsymbol {pick(['S', 'é', ',', 'S' * 20])}{number} "
        + f"{keys(random, words.SYMBOL_KEYS, 1)}\n{order()}",
        lambda: pick(["halt", "pause up", "pause down", "short-sale-test on"]),
        *[lambda: pick(["release", "resume"])] * 3,
    ])()  # fmt: skip
