"""What a subscriber makes of ITCH."""

from clients import BookBuilder, Feed, Level, to_wire
from exchange.feeds.itch_codes import DIRECTIONS
from exchange.scenario.expectations import Published
from exchange.scenario.values import NO_LOT, Lot
from exchange.scenario.via.loopback import IDLE_S, Loopback
from protocol import itch50

SUBJECTS = ("bbo", "cross", "noii")
_DIRECTIONS = {letter: direction for direction, letter in DIRECTIONS.items()}


class MarketView:
    def __init__(self, exchange: Loopback) -> None:
        self._exchange = exchange
        self._books = BookBuilder()
        self._latest: dict[tuple[str, str], Published] = {}
        self._feed = exchange.run(self._subscribe())

    def published(self, subject: str, symbol: str) -> Published | None:
        self._exchange.run(self._catch_up())
        if subject == "bbo":
            book = self._books[symbol]
            return Published({"": (_lot(book.best_bid), _lot(book.best_offer))})
        nothing = Published({"": ()}) if subject == "cross" else None
        return self._latest.get((subject, symbol), nothing)

    async def _subscribe(self) -> Feed:
        feed = await Feed.tcp(await self._exchange.address("itch"), timeout=IDLE_S, resume=0)
        self._exchange.closing(feed.close)
        return feed

    async def _catch_up(self) -> None:
        while self._feed.sequence < self._exchange.core.feeds["itch"].count:
            self._books.apply(message := await anext(self._feed))
            if isinstance(message, itch50.CrossTrade):
                traded = (Lot(message.shares, message.cross_price),) if message.shares else ()
                self._latest["cross", message.stock] = Published({"": traded})
            elif isinstance(message, itch50.Noii):
                self._latest["noii", message.stock] = Published(
                    paired=message.paired_shares,
                    imbalance=message.imbalance_shares,
                    side=_DIRECTIONS[message.imbalance_direction],
                    reference=message.current_reference_price,
                    near=message.near_price,
                    far=message.far_price,
                    variation=message.price_variation.strip() or "none",
                )


def _lot(level: Level | None) -> Lot:
    return NO_LOT if level is None else Lot(level.shares, to_wire(level.price))
