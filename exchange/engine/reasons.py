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
OVER_SHARE_LIMIT: Final = _reason("over-share-limit", Cause.OVER_SHARE_LIMIT, "6130", "it is for more shares than its account allows")
OVER_NOTIONAL_LIMIT: Final = _reason("over-notional-limit", Cause.OVER_NOTIONAL_LIMIT, "6130", "it is worth more than its account allows")
BAD_PRICE: Final = _reason("bad-price", Cause.BAD_PRICE, "4703(c)", "the order needs a limit from 0.0001 to 199,999.99")
OFF_TICK: Final = _reason("off-tick", Cause.BAD_PRICE, "4701(k)", "a price of a dollar or more is in whole cents")
MARKET_ORDER_PRICED: Final = _reason("market-order-priced", Cause.BAD_PRICE, "4702(b)", "a market order has no limit")
BAD_LIFETIME: Final = _reason("bad-lifetime", Cause.OTHER, "4703(a)", "a timed order, and no other, has a time to live")
DAY_AFTER_CLOSE: Final = _reason("day-after-close", Cause.CLOSED, "4703(a)", "Market Hours are over")
NOT_ATTRIBUTABLE: Final = _reason("not-attributable", Cause.BAD_DISPLAY, "4703(i)", "this order type cannot be attributed")
IOC_NOT_ALLOWED: Final = _reason("ioc-not-allowed", Cause.OTHER, "4703(a)", "this order type cannot be immediate-or-cancel on this port")
ISO_NOT_ALLOWED: Final = _reason("iso-not-allowed", Cause.ISO_NOT_ALLOWED, "4703(j)", "this order type cannot be an intermarket sweep")
RESERVE_NOT_ALLOWED: Final = _reason("reserve-not-allowed", Cause.BAD_RESERVE, "4703(h)", "reserve size needs a displayed order type and a managed port")
BAD_RESERVE: Final = _reason("bad-reserve", Cause.BAD_RESERVE, "4703(h)", "a random range is at least a round lot less than the display size")
PEG_NOT_ALLOWED: Final = _reason("peg-not-allowed", Cause.PEGGING_NOT_ALLOWED, "4703(d)", "this order type cannot have this peg on this port")
BAD_OFFSET: Final = _reason("bad-offset", Cause.BAD_PEG, "4703(d)", "only a primary or market peg has an offset, and a Market Maker Peg a passive one")
PEG_OUTSIDE_MARKET_HOURS: Final = _reason("peg-outside-market-hours", Cause.PEGGING_NOT_ALLOWED, "4703(d)", "pegging is only for Market Hours")
NO_REFERENCE: Final = _reason("no-reference", Cause.NO_QUOTE, "4703(d)", "there is no quote to peg to")
CROSSED_MARKET: Final = _reason("crossed-market", Cause.CROSSED_MARKET, "4703(d)", "a crossed NBBO has no midpoint")
HALTED: Final = _reason("halted", Cause.HALTED, "4120", "this order is not taken during a halt")
MINIMUM_NOT_ALLOWED: Final = _reason("minimum-not-allowed", Cause.BAD_MINIMUM, "4703(e)", "this order type cannot have a minimum quantity")
BAD_MINIMUM: Final = _reason("bad-minimum", Cause.BAD_MINIMUM, "4703(e)", "a minimum quantity is from one round lot to the order's size")
DISCRETION_NOT_ALLOWED: Final = _reason("discretion-not-allowed", Cause.OTHER, "4703(g)", "this order type cannot have discretion on this port")
BAD_DISCRETION: Final = _reason("bad-discretion", Cause.BAD_PRICE, "4703(g)", "a discretionary price is on a tick and beyond the limit, or pegged")
TRADE_NOW_NOT_ALLOWED: Final = _reason("trade-now-not-allowed", Cause.OTHER, "4703(m)", "this order cannot carry Trade Now on this port")
MIDPOINT_TRADE_NOW_NOT_ALLOWED: Final = _reason("midpoint-trade-now-not-allowed", Cause.BAD_DISPLAY, "4703(n)", "only a Non-Displayed Order may choose Midpoint Trade Now for itself")
ROUTING_NOT_ALLOWED: Final = _reason("routing-not-allowed", Cause.ROUTING_NOT_ALLOWED, "4758", "this order cannot be routed from this port")
CROSS_NOT_ALLOWED: Final = _reason("cross-not-allowed", Cause.BAD_CROSS_ORDER, "4703(l)", "this order cannot be flagged for a cross")
NOT_IN_RULEBOOK: Final = _reason("not-in-rulebook", Cause.OTHER, "4701(e)", "the chosen rulebook does not have this attribute")
SELF_MATCH_SCOPE: Final = _reason("self-match-scope", Cause.BAD_SELF_MATCH, "4757(a)(4)", "the 2019 rulebook prevents self-matches only within one firm")
MIDPOINT_POST_ONLY_PRICE: Final = _reason("midpoint-post-only-price", Cause.BAD_MIDPOINT_POST_ONLY_PRICE, "4702(b)(5)", "a Midpoint Peg Post-Only Order must be priced above a dollar")
SUPPLEMENTAL_PORT: Final = _reason("supplemental-port", Cause.OTHER, "4702(b)(6)", "a Supplemental Order is entered over OUCH or FLITE")
SUPPLEMENTAL_SIZE: Final = _reason("supplemental-size", Cause.BAD_QUANTITY, "4702(b)(6)", "a Supplemental Order is for at least a round lot")
NOT_MARKET_MAKER: Final = _reason("not-market-maker", Cause.PEGGING_NOT_ALLOWED, "4702(b)(7)", "a Market Maker Peg needs a market maker on a managed port")
MARKET_MAKER_LIMIT: Final = _reason("market-maker-limit", Cause.BAD_PRICE, "4702(b)(7)", "the price that its quoting obligation needs is beyond its limit")
LIMIT_ORDER_PROTECTION: Final = _reason("limit-order-protection", Cause.FAT_FINGER, "4757(c)", "the limit is more than 10% and 50 cents through the NBBO")
TOO_LATE_FOR_CROSS: Final = _reason("too-late-for-cross", Cause.BAD_CROSS_ORDER, "4702(b)", "entry of this order for the cross has ended")
NO_HALT_CROSS: Final = _reason("no-halt-cross", Cause.BAD_CROSS_ORDER, "4753", "the stock is not halted")
NO_CROSS_REFERENCE: Final = _reason("no-cross-reference", Cause.NO_REFERENCE_PRICE, "4702(b)(12)", "a late limit order for the cross needs a reference price")
LATE_TOO_AGGRESSIVE: Final = _reason("late-too-aggressive", Cause.LATE_ORDER_TOO_AGGRESSIVE, "4702(b)(12)", "a late limit order for the cross is beyond the reference prices")
LOCKED_IN: Final = _reason("locked-in", Cause.REPLACE_NOT_ALLOWED, "4702(b)", "it cannot be changed this close to its cross")

# Cancels.
USER: Final = _reason("user", Cause.USER, "4756(a)(3)", "its owner asked")
DISCONNECT: Final = _reason("disconnect", Cause.DISCONNECT, "4756(a)(3)", "its port cancels on disconnect")
IOC: Final = _reason("ioc", Cause.IMMEDIATE_OR_CANCEL, "4703(a)(1)", "nothing more could trade at once")
EXPIRED: Final = _reason("expired", Cause.TIMEOUT, "4703(a)", "its time in force ran out")
CAME_AFTER_CLOSE: Final = _reason("came-after-close", Cause.AFTER_CLOSE, "4703(a)", "it came after the Closing Cross")
MARKET_HOURS_OVER: Final = _reason("market-hours-over", Cause.TIMEOUT, "4703(d)", "pegged and midpoint orders end with Market Hours")
NO_VALID_PRICE: Final = _reason("no-valid-price", Cause.REGULATORY, "4702(b)", "no price is left at which it may rest")
BETTER_PRICE: Final = _reason("better-price", Cause.SYSTEM, "4702(b)", "a price nearer its limit is available, and its port cancels rather than stays")
CROSSED_BY_AWAY: Final = _reason("crossed-by-away", Cause.REGULATORY, "4702(b)(3)", "an away quote crossed it, and its port does not reprice")
MIDPOINT_MOVED: Final = _reason("midpoint-moved", Cause.SYSTEM, "4703(d)", "the midpoint it was priced at is gone, and its port does not reprice")
BELOW_PERMITTED_PRICE: Final = _reason("below-permitted-price", Cause.REGULATORY, "4763(e)", "the best bid rose to this hidden short sale, and its port does not reprice")
OUTSIDE_BAND: Final = _reason("outside-band", Cause.REGULATORY, "4120(a)(12)", "a price band passed it, and its port does not reprice")
POST_ONLY_AWAY: Final = _reason("post-only-away", Cause.POST_ONLY_AWAY, "4702(b)(4)", "it would lock an away quote, and its port cancels rather than adjusts")
POST_ONLY_DISPLAYED: Final = _reason("post-only-displayed", Cause.POST_ONLY_DISPLAYED, "4702(b)(4)", "it would lock a displayed order, and its port cancels rather than adjusts")
COLLAR: Final = _reason("collar", Cause.COLLAR, "4703(d)", "the rest would trade more than 5% and 25 cents beyond the NBBO at its arrival")
TOO_MANY_UPDATES: Final = _reason("too-many-updates", Cause.SYSTEM, "4703(d)", "it has been repriced as often as is allowed")
MINIMUM_NOT_MET: Final = _reason("minimum-not-met", Cause.SYSTEM, "4703(e)", "the next order in the queue is smaller than its minimum")
SELF_MATCH_DECREMENT: Final = _reason("self-match-decrement", Cause.SELF_MATCH, "4757(a)(4)", "both orders lose the shares that would have traded")
SELF_MATCH_OLDEST: Final = _reason("self-match-oldest", Cause.SELF_MATCH, "4757(a)(4)", "the resting order gives way to its firm's incoming order")
SELF_MATCH_NEWEST: Final = _reason("self-match-newest", Cause.SELF_MATCH, "4757(a)(4)", "the incoming order gives way to its firm's resting order")
MIDPOINT_HALT: Final = _reason("midpoint-halt", Cause.SYSTEM, "4703(d)", "midpoint orders are cancelled when a halt begins")
CROSS_LEFTOVER: Final = _reason("cross-leftover", Cause.CROSS_LEFTOVER, "4702(b)", "it was for the cross alone")
HALTED_AT_CROSS: Final = _reason("halted-at-cross", Cause.HALTED_AT_OPEN, "4702(b)", "the stock was halted at the time of its cross")
OPENING_PRICE_TEST: Final = _reason("opening-price-test", Cause.OPEN_PROTECTION, "4752(d)(2)(F)", "the cross price failed all three opening price tests")

# Prices.
SLID: Final = _reason("slid", Cause.NOTE, "4702(b)(1)", "it would lock or cross an away quote, so it is ranked there and shown a tick away")
DISPLAYABLE: Final = _reason("displayable", Cause.NOTE, "4702(b)(2)", "it would lock or cross an away quote, so it is ranked and shown a tick away")
LOCKS_AWAY: Final = _reason("locks-away", Cause.NOTE, "4702(b)(3)", "it may lock an away quote but not cross it")
BEHIND_DISPLAYED: Final = _reason("behind-displayed", Cause.NOTE, "4702(b)(4)", "it would lock a displayed order, so it is posted a tick away")
PEGGED: Final = _reason("pegged", Cause.NOTE, "4703(d)", "it is pegged to the NBBO")
DESIGNATED_PERCENTAGE: Final = _reason("designated-percentage", Cause.NOTE, "4702(b)(7)", "it is quoted at the Designated Percentage from its reference price")
BEHIND_SMALL_ORDER: Final = _reason("behind-small-order", Cause.NOTE, "4703(e)", "it would lock orders too small for its minimum, so it is ranked a tick away")
PERMITTED_PRICE: Final = _reason("permitted-price", Cause.NOTE, "4763(e)", "a short sale must be above the best bid")
AT_BAND: Final = _reason("at-band", Cause.NOTE, "4120(a)(12)", "it may go no further than the price band")
AT_LIMIT: Final = _reason("at-limit", Cause.NOTE, "4702(b)", "its limit is available")
LATE_REPRICED: Final = _reason("late-repriced", Cause.NOTE, "4702(b)(12)", "a late limit order for the cross is held to the reference prices")

# Other steps.
HELD: Final = _reason("held", Cause.NOTE, "4703(a)", "a Market Hours order waits for the open")
HELD_FOR_CROSS: Final = _reason("held-for-cross", Cause.NOTE, "4703(l)", "it waits off the book for its cross")
RELEASED: Final = _reason("released", Cause.NOTE, "4703(a)", "it joins the book now that the stock is open")
PARKED: Final = _reason("parked", Cause.NOTE, "4703(d)", "it waits off the book for a price to peg to")
TRADE_NOW: Final = _reason("trade-now", Cause.NOTE, "4703(m)", "it takes the displayed order that locks it")
MIDPOINT_TRADE_NOW: Final = _reason("midpoint-trade-now", Cause.NOTE, "4703(n)", "it takes the Midpoint Peg Post-Only Order that locks it")
DISCRETION: Final = _reason("discretion", Cause.NOTE, "4703(g)", "it takes shares inside its discretionary range")
HOLDING: Final = _reason("holding", Cause.NOTE, "4702(b)(14)", "its holding period begins")
HOLDING_OVER: Final = _reason("holding-over", Cause.NOTE, "4702(b)(14)", "its holding period is over")
# fmt: on
