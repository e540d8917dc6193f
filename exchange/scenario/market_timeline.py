"""Writes the market's events to the timeline, and an indicator only when it changes."""

from collections.abc import Mapping

from ..config.values import Lot, show_quote, spelled
from ..engine.equities.stock import Stock
from ..engine.events import ActionReason, Indicator, ShortSaleTest, SystemEvent, TradingState
from ..engine.listeners import Feed
from ..engine.listing import Listing
from ..engine.prices import format_price
from ..engine.terms import Cross
from ..engine.times import format_time
from .cross_explanation import Namer, explain
from .expectations import SUBJECTS
from .ledger import id_of
from .timeline import Timeline


def _in_words(name: str) -> str:
    return (
        name.lower()
        .replace("_", " ")
        .replace("ipo", "IPO")
        .replace("etf", "ETF")
        .replace("sec ", "SEC ")
    )


class MarketTimeline(Feed):
    def __init__(self, timeline: Timeline, name: Namer = id_of) -> None:
        self._timeline = timeline
        self._name = name
        self.stocks: Mapping[str, Stock] = {}  # The engine's, once there is one.
        self.indicators: dict[str, Indicator] = {}
        self.started = False  # Until then, system events only catch up with the clock.
        self._stopped: set[str] = set()

    def system_event(self, now_ns: int, event: SystemEvent) -> None:
        if self.started:
            self._timeline.event(now_ns, _in_words(event.name).capitalize())

    def trading_action(
        self, now_ns: int, listing: Listing, state: TradingState, reason: ActionReason
    ) -> None:
        if state is not TradingState.TRADING:
            self._stopped.add(listing.symbol)
            self._tell(now_ns, listing, f"{_in_words(state.name)}: {_in_words(reason.name)}")
        elif listing.symbol in self._stopped:
            self._tell(now_ns, listing, "is trading")

    def short_sale_test(self, now_ns: int, listing: Listing, test: ShortSaleTest) -> None:
        self._tell(now_ns, listing, f"short sale test {_in_words(test.name)} [Rule 4763]")

    def nbbo(
        self,
        now_ns: int,
        listing: Listing,
        bid: int,
        bid_shares: int,
        offer: int,
        offer_shares: int,
    ) -> None:
        quote = show_quote((Lot(bid_shares, bid), Lot(offer_shares, offer)))
        self._tell(now_ns, listing, f"NBBO {quote}")

    def imbalance(self, now_ns: int, listing: Listing, indicator: Indicator) -> None:
        if indicator != (self.indicators.get(listing.symbol) or Indicator(indicator.cross)):
            facts = SUBJECTS["noii"].facts.items()
            keys = " ".join(f"{key}={fact.show(fact.find(indicator))}" for key, fact in facts)
            self._tell(now_ns, listing, f"{spelled(indicator.cross.name)} indicator {keys}")
        self.indicators[listing.symbol] = indicator

    def crossed(
        self, now_ns: int, listing: Listing, cross: Cross, shares: int, price: int, match: int
    ) -> None:
        traded = Lot(shares, price) if shares else "nothing trades"
        self._tell(now_ns, listing, f"{cross.name.title()} Cross: {traded}")
        outcome = self.stocks[listing.symbol].auction.outcome
        for line in explain(outcome, self._name) if outcome else []:
            self._timeline.event(now_ns, f"  {line}")

    def auction_collar(
        self, now_ns: int, listing: Listing, reference: int, upper: int, lower: int, extension: int
    ) -> None:
        collars = f"{format_price(lower)} to {format_price(upper)}"
        self._tell(now_ns, listing, f"may reopen from {collars} (extension {extension})")

    def ipo_release(self, now_ns: int, listing: Listing, release_ns: int, price: int) -> None:
        text = f"IPO at {format_price(price)}, quoted from {format_time(release_ns)}"
        self._tell(now_ns, listing, text)

    def circuit_breaker(self, now_ns: int, level: int) -> None:
        self._timeline.event(now_ns, f"Level {level} circuit breaker [Rule 4121]")

    def _tell(self, now_ns: int, listing: Listing, text: str) -> None:
        self._timeline.event(now_ns, f"{listing.symbol} {text}")
