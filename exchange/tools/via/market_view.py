"""The BBO, crosses and imbalances as a subscriber to ITCH or ITTO sees them."""

from typing import Any, Literal

from bellcross.clients import BookBuilder, Feed, Level, to_wire
from bellcross.protocol import itch50, itto

from ...config.values import NO_LOT, Lot
from ...feeds.itch_codes import DIRECTIONS
from .loopback import IDLE_S, Loopback

SUBJECTS = ("bbo", "cross", "noii")
_DIRECTIONS = {letter: direction for direction, letter in DIRECTIONS.items()}
_EXPOSURE = "I"  # An auction type of ITTO, whose imbalance message serves for both.


class MarketView:
    """A feed subscriber that reads only when asked. A series goes by its OSI symbol."""

    def __init__(self, exchange: Loopback, channel: Literal["itch", "itto"]) -> None:
        self._exchange = exchange
        self._stream = exchange.core.feeds[channel]
        self._books = BookBuilder()
        self._latest: dict[tuple[str, str], dict[str, Any]] = {}
        self._feed = exchange.run(self._subscribe(channel))

    def facts(self, subject: str, symbol: str) -> dict[str, Any] | None:
        """Returns the subject's facts that the feed carries, or None before the first indicator."""
        self._exchange.run(self._catch_up())
        if subject == "bbo":
            book = self._books[symbol]
            return {"": (_lot(book.best_bid), _lot(book.best_offer))}
        return self._latest.get((subject, symbol), {"": ()} if subject == "cross" else None)

    async def _subscribe(self, channel: Literal["itch", "itto"]) -> Feed:
        address = await self._exchange.address(channel)
        feed = await Feed.tcp(address, channel=channel, timeout=IDLE_S, resume=0)
        self._exchange.closing(feed.close)
        return feed

    async def _catch_up(self) -> None:
        while self._feed.sequence < self._stream.count:
            self._books.apply(m := await anext(self._feed))
            match m:
                case itch50.CrossTrade():
                    self._record_cross(m.stock, Lot(m.shares, m.cross_price))
                case itto.CrossTrade():
                    self._record_cross(self._books.series[m.option_id], Lot(m.volume, m.price))
                case itch50.Noii():
                    self._latest["noii", m.stock] = {
                        "paired": m.paired_shares,
                        "imbalance": m.imbalance_shares,
                        "side": _DIRECTIONS[m.imbalance_direction],
                        "reference": m.current_reference_price,
                        "near": m.near_price,
                        "far": m.far_price,
                        "variation": m.price_variation.strip() or "none",
                    }
                case itto.Noii() if m.auction_type != _EXPOSURE:
                    side = {"side": _DIRECTIONS[m.imbalance_direction]}
                    self._latest["noii", self._books.series[m.option_id]] = {
                        "paired": m.paired_contracts,
                        "imbalance": m.imbalance_volume,
                        "reference": m.imbalance_price,
                        **(side if m.imbalance_volume else {}),  # It has no letter for neither.
                    }

    def _record_cross(self, symbol: str, traded: Lot) -> None:
        self._latest["cross", symbol] = {"": (traded,) if traded.shares else ()}


def _lot(level: Level | None) -> Lot:
    return NO_LOT if level is None else Lot(level.shares, to_wire(level.price))
