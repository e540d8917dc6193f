"""A scenario seen in a mirror: buys become sells, and prices are reflected.

Prices are reflected about their symbol's previous close, or about P after a comment
`# mirror about P`. A word is a price if it is written with a decimal point or follows an `@`.
A file that is not symmetric says so in a comment, `# not mirrored: WHY`. One that marks a sale
short need not, since a buy has no such marking.
"""

import re

from exchange.engine.prices import DOLLAR, format_price, parse_price

OPPOSITES = {"buy": "sell", "sell": "buy", "up": "down", "down": "up"}
TWO_SIDED = (
    "quote",
    "expect bbo",
    "expect nbbo",
    "expect bands",
)  # They end in a bid and an offer.
UNCHANGED = ("at", "wait", "set", "index", "port", "venue")
DISTANCES = ("offset", "discretion-offset", "up", "down", "tif")  # Keys whose value is no price.

_PRICE = re.compile(r"(?<=@)[0-9.]+|(?<![^=])[0-9]+\.[0-9]+$")


def why_not_mirrored(text):
    if found := re.search(r"#\s*not mirrored: *(\S.*)", text, re.IGNORECASE):
        return found[1]
    if re.search(r"^\s*(order|modify)\s+\S+\s+short", text, re.IGNORECASE | re.MULTILINE):
        return "only a sale can be short"
    return None


def mirrored(text):
    """Line for line, so that a failure names the line of the original."""
    centres, symbol, lines = {}, "", []
    for line in text.split("\n"):
        code, _, comment = line.partition("#")
        words = code.split()
        if words and words[0].lower() == "symbol":
            symbol = words[1]
        if (found := re.search(r"mirror about ([0-9.]*[0-9])", comment)) or (
            found := re.search(r"previous-close=(\S+)", code)
        ):
            centres[symbol] = parse_price(found[1])
        lines.append(" ".join(_statement(words, centres.get(symbol, 10 * DOLLAR))))
    return "\n".join(lines)


def _statement(words, centre):
    if not words or words[0].lower() in UNCHANGED:
        return words
    words = [_word(word, centre) for word in words]
    if " ".join(words).lower().startswith(tuple(f"{start} " for start in TWO_SIDED)):
        if words[-1].lower() != "none":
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
