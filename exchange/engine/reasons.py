"""Every reason that a rule can give, with its rule number and a sentence for people."""

from typing import Final

from exchange.engine.cause import Cause, Reason

BY_NAME: Final[dict[str, Reason]] = {}


def _reason(name: str, cause: Cause, rule: str, sentence: str) -> Reason:
    BY_NAME[name] = Reason(name, cause, rule, sentence)
    return BY_NAME[name]


# fmt: off
# Rejects.
CLOSED: Final = _reason("closed", Cause.CLOSED, "4756(a)", "orders are taken only in System Hours")
UNKNOWN_SYMBOL: Final = _reason("unknown-symbol", Cause.BAD_SYMBOL, "4701(b)", "no such symbol is listed")
BAD_SIZE: Final = _reason("bad-size", Cause.BAD_QUANTITY, "4703(b)", "an order is for at least one share")
TOO_LARGE: Final = _reason("too-large", Cause.OVER_SHARE_LIMIT, "4703(b)", "an order and its replacements are for at most 999,999 shares")
BAD_PRICE: Final = _reason("bad-price", Cause.BAD_PRICE, "4703(c)", "the order needs a limit from 0.0001 to 199,999.99")
OFF_TICK: Final = _reason("off-tick", Cause.BAD_PRICE, "4701(k)", "a price of a dollar or more is in whole cents")
NOT_SUPPORTED: Final = _reason("not-supported", Cause.OTHER, "4701(e)", "the order type or attribute is not supported")
DAY_AFTER_CLOSE: Final = _reason("day-after-close", Cause.CLOSED, "4703(a)", "Market Hours are over")

# Cancels.
USER: Final = _reason("user", Cause.USER, "4756(a)(3)", "its owner asked")
DISCONNECT: Final = _reason("disconnect", Cause.DISCONNECT, "4756(a)(3)", "its port cancels on disconnect")
IOC: Final = _reason("ioc", Cause.IMMEDIATE_OR_CANCEL, "4703(a)(1)", "nothing more could trade at once")
EXPIRED: Final = _reason("expired", Cause.TIMEOUT, "4703(a)", "its time in force ran out")
CAME_AFTER_CLOSE: Final = _reason("came-after-close", Cause.AFTER_CLOSE, "4703(a)", "it came after the Closing Cross")

# Steps that end nothing.
HELD: Final = _reason("held", Cause.NOTE, "4703(a)", "a Market Hours order waits for the open")
RELEASED: Final = _reason("released", Cause.NOTE, "4703(a)", "it joins the book now that the stock is open")
# fmt: on
