"""OUCH 5.0's Display, Time In Force and options, in the engine's words."""

from typing import Final, final

from mypy_extensions import i64

from bellcross.protocol.generated.ouch50 import Options

from ...engine.cause import Cause
from ...engine.order import Order
from ...engine.terms import Attributes, OrderType, Peg, SelfMatch, SelfMatchScope, TimeInForce
from ...engine.times import SECOND
from ..equity_terms import (
    CROSS_TYPES,
    ISO_FLAGS,
    check_customer_type,
    complete,
    hide,
    imply_midpoint,
)
from ..refusal import Refusal, invalid, pick
from ..terms import Terms, TermsCache
from .ouch50_options import IN_ACCEPTED, IN_ENTER, IN_REPLACE, IN_REPLACED, Appendage, tail_of
from .translator import is_market

_DISPLAYS: Final = {
    "Y": OrderType.PRICE_TO_COMPLY,
    "A": OrderType.PRICE_TO_DISPLAY,
    "N": OrderType.NON_DISPLAYED,
}
_TIMES_IN_FORCE: Final = {
    "0": TimeInForce.DAY,
    "3": TimeInForce.IOC,
    "5": TimeInForce.SYSTEM_DAY,
    "6": TimeInForce.TIMED,
}
_DISCRETION_PEGS: Final = {"L": Peg.NONE, "P": Peg.MARKET, "R": Peg.PRIMARY, "M": Peg.MIDPOINT}
_PEGS: Final = {**_DISCRETION_PEGS, "M": Peg.MANAGED_MIDPOINT, "m": Peg.MIDPOINT, "Q": Peg.NONE}
_TRADE_NOW: Final[dict[str, bool | None]] = {"Y": True, "N": False, " ": None}
_RETAIL_INSTRUCTIONS: Final = "OTQR"
_MAX_EXPIRE_TIME: Final = 86_399

# For each scope: decrement both without details, decrement both, cancel oldest, cancel newest.
_AIQ_LETTERS: Final = {
    SelfMatchScope.FIRM: "YDOW",
    SelfMatchScope.ORGANISATION: "ydow",
    SelfMatchScope.AFFILIATE: "ZEPX",
    SelfMatchScope.ANY: "0124",
}
_AIQ_MODES: Final = [SelfMatch.DECREMENT, SelfMatch.DECREMENT, SelfMatch.OLDEST, SelfMatch.NEWEST]
_AIQ: Final[dict[str, tuple[SelfMatch | None, SelfMatchScope | None]]] = {
    "*": (None, None),
    "N": (SelfMatch.OFF, None),
    **{
        letter: (mode, scope)
        for scope, row in _AIQ_LETTERS.items()
        for letter, mode in zip(row, _AIQ_MODES, strict=True)
    },
}
_AIQ_STRATEGIES: Final = {meaning: ord(letter) for letter, meaning in _AIQ.items()}
_AIQ_WITHOUT_DETAILS: Final = [ord(row[0]) for row in _AIQ_LETTERS.values()]


@final
class Terms50(Terms):
    def __init__(
        self, display: int, time_in_force: int, sign: int, appendage: bytes, replacing: bool
    ) -> None:
        parsed = Appendage(appendage, IN_REPLACE if replacing else IN_ENTER)
        options = parsed.options
        super().__init__(
            _order_type(display, options),
            pick(_TIMES_IN_FORCE, time_in_force, Cause.OTHER, "Time In Force"),
            _attributes(options, display, sign),
            display,
        )
        self.sent_time_in_force = time_in_force
        self.options = options
        self.firm_word: i64 = int.from_bytes(options.firm, "big", signed=True)
        self.tail = tail_of(options.user_ref_idx)
        self.echo = parsed.echo(IN_REPLACED if replacing else IN_ACCEPTED)
        self.aiq_details = options.aiq_strategy not in _AIQ_WITHOUT_DETAILS
        if _at_midpoint(options):
            hide(self)
        if self.type is OrderType.MIDPOINT_POST_ONLY:
            imply_midpoint(self)
        if self.type is OrderType.MARKET_MAKER_PEG:
            self.display = ord("A")


_remembered: Final[TermsCache[Terms50]] = TermsCache()


def terms_of(
    display: i64,
    cross_type: i64,
    iso: i64,
    time_in_force: i64,
    price: int,
    buying: bool,
    appendage: bytes,
    replacing: bool,
) -> Terms50:
    market = is_market(price)
    fields = display << 27 | cross_type << 19 | iso << 11 | time_in_force << 3
    fields |= (4 if market else 0) | (2 if buying else 0) | (1 if replacing else 0)
    terms = _remembered.get(fields, 0, appendage)
    if terms is None:
        terms = Terms50(display, time_in_force, 1 if buying else -1, appendage, replacing)
        _check(terms, chr(cross_type))
        sweeps = pick(ISO_FLAGS, iso, Cause.ISO_NOT_ALLOWED)
        cross = pick(CROSS_TYPES, cross_type, Cause.BAD_CROSS_ORDER)
        complete(terms, sweeps, cross, market, terms.options.handle_inst == ord("I"))
        terms.sent_cross_type = cross_type
        _remembered.put(fields, 0, appendage, terms)
    return terms


def aiq_strategy(incoming: Order) -> int:
    """Returns the AIQ letter that the incoming order, or else its port, asked for."""
    mode = incoming.attributes.self_match or incoming.port.self_match
    scope = incoming.attributes.self_match_scope or incoming.port.self_match_scope
    return _AIQ_STRATEGIES.get((mode, scope), ord("N"))


def _at_midpoint(options: Options) -> bool:
    return chr(options.price_type) in "Mm"


def _order_type(display: int, options: Options) -> OrderType:
    kind = pick(_DISPLAYS, display, Cause.BAD_DISPLAY)
    post_only = pick({"P": True, "N": False}, options.post_only, Cause.OTHER, "PostOnly")
    market_maker = options.price_type == ord("Q")
    if _at_midpoint(options):
        return OrderType.MIDPOINT_POST_ONLY if post_only else OrderType.NON_DISPLAYED
    if not (post_only or market_maker):
        return kind
    if kind is OrderType.NON_DISPLAYED:
        raise Refusal(Cause.BAD_DISPLAY)
    if post_only and market_maker:
        raise Refusal(Cause.BAD_PEG)
    return OrderType.POST_ONLY if post_only else OrderType.MARKET_MAKER_PEG


def _attributes(options: Options, display: int, sign: int) -> Attributes:
    """Returns the attributes. OUCH adds an offset to the price, so `sign` is the side's."""
    self_match, scope = pick(_AIQ, options.aiq_strategy, Cause.BAD_SELF_MATCH)
    return Attributes(
        lifetime_ns=options.expire_time * SECOND,
        peg=pick(_PEGS, options.price_type, Cause.BAD_PEG),
        offset=options.peg_offset * sign,
        minimum=options.min_qty,
        display=options.max_floor,
        display_range=options.random_reserves,
        discretion=options.discretion_price,
        discretion_peg=pick(_DISCRETION_PEGS, options.discretion_price_type, Cause.BAD_PEG),
        discretion_offset=options.discretion_peg_offset * sign,
        attributed=display == ord("A") and options.post_only == ord("P"),
        trade_now=pick(_TRADE_NOW, options.trade_now, Cause.OTHER, "TradeNow"),
        self_match=self_match,
        self_match_scope=scope,
        self_match_group=options.aiq_group_id.rstrip(b" ").decode("latin-1"),
        continuous_book=options.handle_inst == ord("B"),
    )


def _check(terms: Terms50, cross_type: str) -> None:
    options = terms.options
    check_customer_type(options.customer_type)
    instruction = chr(options.handle_inst)
    if instruction in _RETAIL_INSTRUCTIONS:
        raise Refusal(Cause.RETAIL_NOT_ALLOWED)
    if instruction == "D" or (instruction == "B" and cross_type != "E"):
        raise Refusal(Cause.BAD_CROSS_ORDER)
    if options.route.strip():
        raise Refusal(Cause.ROUTING_NOT_ALLOWED)
    timed = terms.time_in_force is TimeInForce.TIMED
    if timed != bool(options.expire_time) or options.expire_time > _MAX_EXPIRE_TIME:
        raise invalid("ExpireTime goes with Time In Force 6 only, and must be within a day")
    if instruction not in " IB" or chr(options.shares_located) not in "YN":
        raise invalid("bad HandleInst or SharesLocated")
