"""OTTO's codes, and what the fields of an order say in the engine's words."""

from dataclasses import replace
from typing import Final, final

from bellcross.protocol import otto_codes
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import otto as wire

from ...engine.cause import Cause
from ...engine.options.instructions import Capacity, Instructions, Lifetime
from ...engine.options.listing import SeriesListing
from ...engine.prices import MAX_PRICE
from ...engine.terms import PLAIN, Liquidity, OrderType, TimeInForce
from .. import codes
from ..codes import REJECTS, Refusal, RejectCode
from ..fix.prices import MARKET
from ..options_ports import CAPACITIES, KILLED
from ..terms import Firm, Symbol, Terms, Ticket

PRICE6: Final = 100  # From four decimals to six.

CANCELS: Final = codes.letters(
    {
        Cause.USER: "U",
        Cause.DISCONNECT: "C",
        Cause.IMMEDIATE_OR_CANCEL: "I",
        Cause.CROSS_LEFTOVER: "I",
        Cause.REGULATORY: "D",
        Cause.SELF_MATCH: "Q",
        Cause.POST_ONLY_AWAY: "B",
        Cause.POST_ONLY_DISPLAYED: "B",
        Cause.COLLAR: "P",
    }
)
LIQUIDITY: Final = {
    Liquidity.ADDED: 1,
    Liquidity.REMOVED: 2,
    Liquidity.ADDED_HIDDEN: 5,
    Liquidity.OPENING_CROSS: 6,
    Liquidity.HALT_CROSS: 6,
}

_OWN: Final = {name: RejectCode("O", number) for number, name in otto_codes.REJECT_CODES.items()}
_SHARED: Final = {
    REJECTS[Cause.CLOSED]: "system closed",
    REJECTS[Cause.BAD_QUANTITY]: "bad quantity",
    REJECTS[Cause.OVER_SHARE_LIMIT]: "bad quantity",
    REJECTS[Cause.OVER_NOTIONAL_LIMIT]: "bad quantity",
    REJECTS[Cause.BAD_PRICE]: "bad price",
    REJECTS[Cause.FAT_FINGER]: "bad price",
    REJECTS[Cause.NO_QUOTE]: "instrument state",
    REJECTS[Cause.BAD_CROSS_ORDER]: "instrument state",
    codes.BAD_SIDE: "bad side",
    codes.FIRM_NOT_AUTHORIZED: "bad firm",
    KILLED: "kill switch on",
    codes.OTHER: "action not allowed",
}
_CAPACITIES: Final[dict[str, Capacity | None]] = {
    **CAPACITIES,
    "R": Capacity.CUSTOMER,
    "E": Capacity.PROFESSIONAL,
    "K": Capacity.FIRM,
    " ": None,
}


def code_for(name: str) -> RejectCode:
    return _OWN[name]


def number_of(code: RejectCode) -> int:
    return (_OWN[_SHARED[code]] if code in _SHARED else code).number


def require(fact: bool, otherwise: str) -> None:
    if not fact:
        raise Refusal(_OWN[otherwise])


def check_text(text: bytes) -> None:
    """An unprintable character ends the connection."""
    for at in range(len(text)):
        if not 32 <= text[at] < 127:
            raise ProtocolError("a text field of OTTO has a character that is not printable ASCII")


@final
class OttoTicket(Ticket):
    """`new` began the chain. The other arguments are what a replacement may change."""

    def __init__(
        self,
        name: bytes,
        new: wire.NewOrderShort | wire.NewOrderLong,
        listing: SeriesListing,
        firm: Firm,
        latest: wire.NewOrderShort | wire.NewOrderLong | wire.ReplaceOrder,
    ) -> None:
        """Raises Refusal."""
        _check_entry(new)
        lifetime, on_open = chr(latest.time_in_force), new.auction_type == ord("O")
        post_only, iso = new.alo_instruction != ord("N"), new.iso == ord("I")
        require(lifetime in ("I" if on_open else "D" if post_only else "DIF"), "bad time in force")
        require(chr(latest.price_protection) in "LN", "bad price protection")
        whole = lifetime == "F" or (isinstance(new, wire.NewOrderLong) and new.minimum_quantity > 0)
        minimum = latest.quantity if whole else 0
        terms = Terms(
            OrderType.POST_ONLY if post_only else OrderType.PRICE_TO_COMPLY,
            TimeInForce.DAY if on_open or lifetime == "D" else TimeInForce.IOC,
            replace(PLAIN, minimum=minimum, iso=iso) if minimum or iso else PLAIN,
            latest.time_in_force,
            ord("Y"),
        )
        symbol, limit = Symbol(listing.symbol.encode()), _limit(latest.order_type, latest.price)
        super().__init__(name, terms, symbol, firm, latest.quantity, limit, new.capacity)
        self.name = name
        self.new = new
        self.listing = listing
        self.order_id = 0
        self.customer = b"          "
        if not isinstance(latest, wire.NewOrderShort):
            self.customer = latest.customer_account
        self.latest = latest
        self.instructions = Instructions(
            _CAPACITIES[chr(new.capacity)],
            Lifetime.OPG if on_open else None,
            cancel_post_only=new.alo_instruction == ord("C"),
        )

    def label(self) -> bytes:
        return self.name


def _limit(order_type: int, price: int) -> int:
    require(chr(order_type) in "LM", "bad order type")
    if order_type == ord("M"):
        require(price == 0, "bad price")
        return MARKET
    require(price % PRICE6 == 0 and 0 < price // PRICE6 <= MAX_PRICE, "bad price")
    return price // PRICE6


def _check_entry(new: wire.NewOrderShort | wire.NewOrderLong) -> None:
    require(chr(new.iso) in "NI", "bad ISO")
    allowed = "N" if new.iso == ord("I") else "NRC"
    require(chr(new.alo_instruction) in allowed, "bad post-only instruction")
    require(chr(new.capacity) in _CAPACITIES, "bad capacity")
    require(chr(new.auction_type) in "NO", "bad auction type")
    require(new.auction_id == 0, "bad auction ID")
    require(new.position_effect_mask <= 1, "bad position effect")
    if isinstance(new, wire.NewOrderLong):
        require(new.minimum_quantity in (0, new.quantity), "bad minimum quantity")
        require(new.display_quantity == 0, "bad reserve")
