"""Options FIX 1.3g: series by their terms, routing in tag 76, and reasons as text."""

from collections.abc import Iterator
from typing import Final, final

from librt.strings import BytesWriter

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import OUT_OF_RANGE, FieldError, Fields

from ...engine import reasons
from ...engine.cause import Cause, Reason
from ...engine.order import Order
from ...engine.terms import Liquidity
from ...engine.trade_break import BrokenFill
from .. import codes
from ..options_ports import KILL_SWITCH
from ..order_index import Traits
from ..port_setup import PortSetup
from ..refusal import Refusal
from ..remark import PENDING
from ..terms import MarkedSide, Symbol, Ticket
from . import chain as status
from . import options_terms as terms
from .chain import Chain, chain_of
from .dialect import Dialect
from .prices import market_or_limit
from .reports import NO_FILL, TO_CANCEL, replaces
from .requests import FixTranslator

_PURGE: Final = "2"
_RESET: Final = "8"
_REJECT_TEXTS: Final = {
    Cause.CLOSED: "NOT OPEN FOR TRADING",
    Cause.BAD_SYMBOL: "UNKNOWN SYMBOL",
    Cause.BAD_QUANTITY: "INVALID VOLUME",
    Cause.BAD_MINIMUM: "INVALID VOLUME",
    Cause.OVER_SHARE_LIMIT: "UNACCEPTABLE VOLUME",
    Cause.OVER_NOTIONAL_LIMIT: "UNACCEPTABLE VOLUME",
    Cause.BAD_PRICE: "INVALID LIMIT PRICE",
    Cause.BAD_CROSS_ORDER: "INVALID TIME FOR ACCEPTANCE",
    Cause.FAT_FINGER: "REF PRICE OUT OF BOUND",
    Cause.NO_QUOTE: "REF PRICE OUT OF BOUND",
    Cause.REPLACE_NOT_ALLOWED: "TARGET CANCEL PENDING",
    Cause.FIRM_NOT_AUTHORIZED: "UNKNOWN CLEARING FIRM",
    Cause.NO_CLEARING_ACCOUNT: "MISSING ACCOUNT ID",
    Cause.BAD_CMTA: "INVALID CMTA NUMBER",
    Cause.KILL_SWITCH_ON: "KILLSWITCH TRIGGERED",
    Cause.TIME_IN_FORCE_CHANGED: "CANCEL TIF MISMATCH",
}
# OrdRejReason (103), where it is not 0.
_REJECT_NUMBERS: Final = {"UNKNOWN SYMBOL": 1, "NOT OPEN FOR TRADING": 2, "UNACCEPTABLE VOLUME": 3}
_CANCEL_TEXTS: Final = {
    Cause.USER: "CANCELLED BY RECEIVER",
    Cause.POST_ONLY_AWAY: "POST ONLY REPRICE",
    Cause.POST_ONLY_DISPLAYED: "POST ONLY REPRICE",
    Cause.COLLAR: "SUSPEND",
    Cause.SELF_MATCH: "SELF MATCH",
}
_VENUE_FLAGS: Final = codes.letters(
    {
        "AMEX": "E", "ARCA": "P", "BOX": "B", "CBOE": "W", "ISE": "S", "PHLX": "U", "BATS": "Z",
        "BZX": "Z", "C2": "2", "NOM": "Q", "BX": "T", "MIAX": "Y", "GEMINI": "H", "GEMX": "H",
        "EDGX": "D", "MERCURY": "3", "MRX": "3", "PEARL": "4", "EMERALD": "5",
    }
)  # fmt: skip


OPTIONS: Final = Dialect(
    may_reset=False,
    announces_day=False,
    reports_prices=False,
    numbers_rejects=False,
    max_id=20,
    required={
        tags.NEW_ORDER: [11, 55, 54, 38, 40, 77, 201, 202],
        tags.REPLACE: [41, 11, 55, 54, 38, 40, 201, 202],
        tags.CANCEL: [41, 11, 55, 54, 38, 201, 202],
        tags.MASS_CANCEL_REQUEST: [11, 311, 530],
    },
    echoed=[55, 54, 1, 44, 18, 59, 40, 47, 77, 201, 202, 440],
    replaced=[38, 40, 44],
    amended=[59, 1],
    also_read=[76, 110, 167, 200, 205, 439, 541],
    terms=terms.terms_of,
    own_terms=terms.fill_or_kill,
    limit=market_or_limit,
    rejects=codes.by_cause(_REJECT_TEXTS, otherwise="FEATURE NOT SUPPORTED"),
    cancels=codes.by_cause(_CANCEL_TEXTS, otherwise=""),
    liquidity=codes.letters(
        {
            **dict.fromkeys(Liquidity, "X"),  # Routed, and those that only equities have.
            Liquidity.ADDED: "A",
            Liquidity.ADDED_HIDDEN: "A",
            Liquidity.REMOVED: "R",
            Liquidity.OPENING_CROSS: "O",
            Liquidity.HALT_CROSS: "O",
        }
    ),
)


@final
class OptionsFix(FixTranslator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup, OPTIONS)
        self.always_echoed = b"167=OPT\x01"
        self._options_ports = setup.options
        setup.options.add_port(self)

    # What the client says.

    def act(self, name: bytes, message: Fields) -> None:
        if message.type == tags.MASS_CANCEL_REQUEST:
            self._purge(name, message)
        else:
            super().act(name, message)

    def symbol_in(self, message: Fields) -> Symbol:
        listing = self._options_ports.contracts.get(terms.contract_in(message))
        if listing is None:
            raise Refusal(Cause.BAD_SYMBOL)
        return Symbol(listing.symbol.encode())

    def series_echo(self, symbol: Symbol) -> bytes:
        year, month, day = self._options_ports.market.series[symbol.name].listing.expiry
        date = str(20_000_000 + year % 100 * 10_000 + month * 100 + day)
        return f"200={date[:6]}\x01205={date[6:]}\x01541={date}\x01".encode()

    def enter(self, ticket: Ticket, side: MarkedSide | None, limit: int) -> None:
        assert isinstance(ticket, Chain)
        self._options_ports.enter(
            self, ticket, side, limit, terms.instructions_of(ticket.kind.fields)
        )

    def change(self, previous: Order, chain: Chain) -> None:
        old, written = chain_of(previous), self.reports.written
        was, now = (one.kind.fields.letter(tags.TIME_IN_FORCE, terms.IOC) for one in (old, chain))
        if was != now and not (was in "013" and now in "013"):
            raise Refusal(Cause.TIME_IN_FORCE_CHANGED)
        how = terms.instructions_of(chain.kind.fields)
        self._options_ports.replace(self, previous, chain, chain.price, how)
        if self.reports.written == written:  # It waits for contracts that are away.
            self.ruled(PENDING, reasons.AWAY)
            self.report(
                self.engine.now_ns, previous, status.PENDING_REPLACE, old.live_status,
                previous.open, chain.name, NO_FILL + replaces(old.name),
            )  # fmt: skip

    def withdraw(self, order: Order, reason: Reason) -> None:
        self._options_ports.market.cancel(order, 0, reason)

    def traits(self, order: Order) -> Traits:
        return self._options_ports.traits(self, order)

    def _purge(self, name: bytes, request: Fields) -> None:
        kind, underlying = request.text(tags.MASS_CANCEL_TYPE), request.text(tags.UNDERLYING, 32)
        if kind != _PURGE and kind != _RESET:
            raise FieldError(tags.MASS_CANCEL_TYPE, OUT_OF_RANGE, "must be 2 or 8")
        echo = f"11={name.decode()}\x01311={underlying}\x01530={kind}\x01"
        try:
            firm = self.firm(request).name
        except Refusal as refused:
            self.refused(refused.why)
            echo += f"109={request.text(tags.CLIENT_ID)}\x0158={OPTIONS.rejects[refused.cause]}\x01"
            self.send(tags.MASS_CANCEL_REPORT, f"37=0\x01{echo}531=0\x01532=0\x01")
            return
        echo += f"109={firm}\x01"
        if underlying not in self._options_ports.products:
            self.refused("no series has that underlying (311)")
            self.send(tags.MASS_CANCEL_REPORT, f"37=0\x01{echo}531=0\x01532=2\x01")
            return
        self.send(tags.MASS_CANCEL_REPORT, f"37=P{self.reports.written}\x01{echo}531=8\x01")
        if kind == _PURGE:
            self._options_ports.purge(firm, underlying, reasons.USER)

    # What the engine says.

    def executed_away(
        self,
        now_ns: int,
        order: Order,
        shares: int,
        price: int,
        liquidity: Liquidity,
        match: int,
        venue: str,
    ) -> None:
        flag = _VENUE_FLAGS.get(venue, ord("X"))
        self.fill(now_ns, order, shares, price, flag, match, f"382=1\x01375={venue}\x01")

    def read_ahead(self, execution: int) -> Iterator[None]:
        return iter(())

    def broken(self, now_ns: int, fill: BrokenFill) -> None:
        """Options FIX has no message for a broken trade."""

    def write_average(self, out: BytesWriter, chain: Chain) -> None:
        out.write(b"0")

    def why_cancelled(self, reason: Reason) -> str:
        if reason is KILL_SWITCH:
            return OPTIONS.rejects[Cause.KILL_SWITCH_ON]
        return super().why_cancelled(reason)

    def why_rejected(self, order: Fields, cause: Cause) -> str:
        text = OPTIONS.rejects[cause]
        if cause is Cause.FAT_FINGER:
            text = "LIMIT TOO FAR " + ("ABOVE ASK" if order.get(tags.SIDE) == "1" else "BELOW BID")
        return f"58={text}\x01103={_REJECT_NUMBERS.get(text, 0)}\x01"

    def why_unchanged(self, past: str, live: bool, to: str, cause: Cause | None) -> str:
        if not past[1:]:
            number, text = 1, "TARGET NOT FOUND"
        elif past[0] == status.FILLED:
            number, text = 0, "TARGET FILLED"
        elif not live:
            number, text = 2, "TARGET CANCELLED"
        elif cause is None or cause is Cause.REPLACE_NOT_ALLOWED:
            number, text = 3, "TARGET CANCEL PENDING"
        elif cause is Cause.BAD_SIDE:
            number, text = 2, "CANCEL BUY SELL MISMATCH"
        elif cause is Cause.BAD_SYMBOL:
            number = 2
            text = "CANCEL SYMBOL MISMATCH" if to == TO_CANCEL else "DON'T REPLACE SYMBOL"
        else:
            number, text = 2, OPTIONS.rejects[cause]
        return f"102={number}\x0158={text}\x01"
