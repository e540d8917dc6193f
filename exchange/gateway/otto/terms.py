"""OTTO's codes, and what the fields of an order say in the engine's words."""

from dataclasses import replace
from typing import Final, final

from librt.strings import BytesWriter, read_i64_be
from mypy_extensions import i64

from bellcross.protocol import otto_codes
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.generated import otto as wire
from bellcross.protocol.words import Token, is_printable

from ...engine.cause import Cause
from ...engine.options.instructions import Capacity, Instructions, Lifetime
from ...engine.options.listing import SeriesListing
from ...engine.prices import MAX_PRICE
from ...engine.terms import PLAIN, Liquidity, OrderType, TimeInForce
from .. import codes
from ..options_ports import CAPACITIES
from ..refusal import Refusal
from ..terms import BUYING, SELLING, Firm, SoupTicket, Symbol, Terms

PRICE6: Final = 100  # From four decimals to six.

CANCELS: Final = codes.by_cause(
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
    },
    otherwise="S",
)
LIQUIDITY: Final = {
    **dict.fromkeys(Liquidity, 0),  # For those that only equities have.
    Liquidity.ADDED: 1,
    Liquidity.REMOVED: 2,
    Liquidity.ADDED_HIDDEN: 5,
    Liquidity.OPENING_CROSS: 6,
    Liquidity.HALT_CROSS: 6,
}

REJECT_CODES: Final = {name: number for number, name in otto_codes.REJECT_CODES.items()}
REJECTS: Final = codes.by_cause(
    {
        Cause.CLOSED: REJECT_CODES["system closed"],
        Cause.BAD_QUANTITY: REJECT_CODES["bad quantity"],
        Cause.BAD_MINIMUM: REJECT_CODES["bad quantity"],
        Cause.OVER_SHARE_LIMIT: REJECT_CODES["bad quantity"],
        Cause.OVER_NOTIONAL_LIMIT: REJECT_CODES["bad quantity"],
        Cause.BAD_PRICE: REJECT_CODES["bad price"],
        Cause.FAT_FINGER: REJECT_CODES["bad price"],
        Cause.NO_QUOTE: REJECT_CODES["instrument state"],
        Cause.BAD_CROSS_ORDER: REJECT_CODES["instrument state"],
        Cause.BAD_SIDE: REJECT_CODES["bad side"],
        Cause.FIRM_NOT_AUTHORIZED: REJECT_CODES["bad firm"],
        Cause.KILL_SWITCH_ON: REJECT_CODES["kill switch on"],
    },
    otherwise=REJECT_CODES["action not allowed"],
)
SIDES: Final = {ord("B"): BUYING, ord("S"): SELLING}

_CAPACITIES: Final[dict[str, Capacity | None]] = {
    **CAPACITIES,
    "R": Capacity.CUSTOMER,
    "E": Capacity.PROFESSIONAL,
    "K": Capacity.FIRM,
    " ": None,
}


def refusal_for(name: str) -> Refusal:
    """Returns a refusal with one of OTTO's own codes, most of which name a field."""
    return Refusal(Cause.OTHER, REJECT_CODES[name], name)


def require(fact: bool, otherwise: str) -> None:
    if not fact:
        raise refusal_for(otherwise)


def check_text(text: bytes) -> None:
    """Raises ProtocolError for an unprintable character, which ends the connection."""
    if not is_printable(text, 0, len(text)):
        raise ProtocolError("a text field of OTTO has a character that is not printable ASCII")


def key_of(name: bytes) -> Token:
    """Returns the two words of a 16-byte name."""
    return read_i64_be(name, 0), read_i64_be(name, 8)


@final
class OttoTicket(SoupTicket):
    """An OTTO order. `new` began its chain, and `latest` is that or its last replacement."""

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
        )
        symbol, limit = Symbol(listing.symbol.encode()), _limit(latest.order_type, latest.price)
        super().__init__(key_of(name), terms, symbol, firm, latest.quantity, limit, new.capacity)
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

    def label_size(self) -> i64:
        return len(self.name)

    def write_label(self, out: BytesWriter) -> None:
        out.write(self.name)


def _limit(order_type: int, price: int) -> int:
    require(chr(order_type) in "LM", "bad order type")
    if order_type == ord("M"):
        require(price == 0, "bad price")
        return 0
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
