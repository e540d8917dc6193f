"""A scenario seen in a mirror: buys become sells, and prices are reflected.

Prices are reflected about their symbol's previous close, or about P after a comment
`# mirror about P`. An options scenario is by default reflected about the middle of its own prices,
which keeps them on one tick size. A word is a price if it has a decimal point or follows an `@`.
A file that is not symmetric says so in a comment, `# not mirrored: WHY`. One that marks a sale
short need not, since a buy has no such marking.
"""

import re

from bellcross.exchange.engine.prices import CENT, DOLLAR, format_price, parse_price

OPPOSITES = {"buy": "sell", "sell": "buy", "up": "down", "down": "up"}
# They end in a bid and an offer.
TWO_SIDED = ("quote ", "expect bbo ", "expect nbbo ", "expect bands ")
UNCHANGED = ("at", "wait", "set", "index", "port", "venue")
# Keys whose value is no price on the book.
DISTANCES = ("offset", "discretion-offset", "up", "down", "tif", "strike")

_PRICE = re.compile(r"(?<=@)[0-9.]+|(?<![^=])[0-9]+\.[0-9]+$")
_OPTIONS = re.compile(r"^\s*market\s+options\b", re.IGNORECASE | re.MULTILINE)


def why_not_mirrored(text):
    if found := re.search(r"#\s*not mirrored: *(\S.*)", text, re.IGNORECASE):
        return found[1]
    if re.search(r"^\s*(order|modify)\s+\S+\s+short", text, re.IGNORECASE | re.MULTILINE):
        return "only a sale can be short"
    return None


def mirrored(text):
    """Line for line, so that a failure names the line of the original."""
    centres, symbol, lines = {}, "", []
    default = _middle(text) if _OPTIONS.search(text) else 10 * DOLLAR
    for line in text.split("\n"):
        code, _, comment = line.partition("#")
        words = code.split()
        if words and words[0].lower() == "symbol":
            symbol = words[1]
        if (found := re.search(r"mirror about ([0-9.]*[0-9])", comment)) or (
            found := re.search(r"previous-close=(\S+)", code)
        ):
            centres[symbol] = parse_price(found[1])
        lines.append(" ".join(_statement(words, centres.get(symbol, default))))
    return "\n".join(lines)


def _middle(text):
    """On a nickel, so that a reflection keeps a price on its nickel or its dime."""
    code = re.sub("#.*", "", text)
    prices = [parse_price(price) for price in re.findall("@([0-9.]+)", code)] or [0]
    return (min(prices) + max(prices)) // (10 * CENT) * 5 * CENT


def _statement(words, centre):
    if not words or words[0].lower() in UNCHANGED:
        return words
    words = [_word(word, centre) for word in words]
    if " ".join(words).lower().startswith(TWO_SIDED) and words[-1].lower() != "none":
        words[-2:] = words[-1], words[-2]
    return words


def _word(word, centre):
    key, equals, value = word.partition("=")
    if equals and key.lower() in DISTANCES:
        return f"{OPPOSITES.get(key.lower(), key)}={value}"
    if key.lower() == "side":
        return f"side={OPPOSITES.get(value.lower(), value)}"
    if word.lower() in OPPOSITES:
        return OPPOSITES[word.lower()]
    return _PRICE.sub(lambda found: _reflected(parse_price(found[0]), centre), word)


def _reflected(price, centre):
    return format_price(price and 2 * centre - price)
