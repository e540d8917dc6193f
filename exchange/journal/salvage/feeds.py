"""What a subscriber knows once it has read the stored feeds."""

from dataclasses import dataclass

from bellcross.protocol import itch50, itto, quotes

_IttoAdd = itto.AddOrderShort | itto.AddOrderLong
_IttoReplace = itto.SingleSideReplaceShort | itto.SingleSideReplaceLong


@dataclass(slots=True)
class ShownOrder:
    instrument: int  # A stock locate or an option ID.
    shares: int
    price: int


@dataclass(slots=True)
class Prices:
    last_sale: int = 0
    last_sale_ns: int = 0
    traded_in_market_hours: bool = False
    official_open: int = 0
    official_close: int = 0


class Book:
    """The orders that stand on one feed, and the highest numbers that it has used."""

    def __init__(self) -> None:
        self.orders: dict[int, ShownOrder] = {}
        self.reference = 0
        self.match = 0
        self.broken: set[int] = set()

    def add(self, reference: int, instrument: int, shares: int, price: int) -> None:
        self.orders[reference] = ShownOrder(instrument, shares, price)
        self.reference = max(self.reference, reference)

    def replace(self, old: int, reference: int, shares: int, price: int) -> None:
        self.add(reference, self.orders.pop(old).instrument, shares, price)

    def reduce(self, reference: int, shares: int) -> ShownOrder:
        order = self.orders[reference]
        order.shares -= shares
        if order.shares <= 0:
            del self.orders[reference]
        return order


class StoredItch(Book):
    """The state of the stored ITCH feed: the latest messages, by stock locate."""

    def __init__(self) -> None:
        super().__init__()
        self.directory: dict[int, itch50.StockDirectory] = {}
        self.actions: dict[int, itch50.StockTradingAction] = {}
        self.collars: dict[int, itch50.LuldAuctionCollar] = {}  # Of the halt in force.
        self.short_sale_tests: dict[int, str] = {}
        self.prices: dict[int, Prices] = {}
        self.breach: itch50.MwcbStatus | None = None
        self._in_market_hours = False

    def apply(self, data: bytes) -> None:
        told = itch50.decode(data)
        locate = told.stock_locate
        self.match = max(self.match, getattr(told, "match_number", 0))
        match told:
            case itch50.AddOrder() | itch50.AddOrderWithAttribution():
                self.add(told.order_reference, locate, told.shares, told.price)
            case itch50.OrderDelete():
                del self.orders[told.order_reference]
            case itch50.OrderReplace():
                old, new = told.original_order_reference, told.new_order_reference
                self.replace(old, new, told.shares, told.price)
            case itch50.OrderCancel():
                self.reduce(told.order_reference, told.canceled_shares)
            case itch50.OrderExecutedWithPrice():
                self.reduce(told.order_reference, told.executed_shares)
                if told.printable == "Y":
                    self._print(told, told.executed_shares, told.execution_price)
            case itch50.OrderExecuted():
                order = self.reduce(told.order_reference, told.executed_shares)
                self._print(told, told.executed_shares, order.price)
            case itch50.Trade():
                self._print(told, told.shares, told.price)
            case itch50.CrossTrade() if told.shares:
                self._print(told, told.shares, told.cross_price, told.cross_type)
            case itch50.BrokenTrade():
                self.broken.add(told.match_number)
            case itch50.SystemEvent():
                self._in_market_hours = told.event_code == "Q"
            case itch50.StockDirectory():
                self.directory[locate], self.prices[locate] = told, Prices()
            case itch50.StockTradingAction():
                self.actions[locate] = told
                self.collars.pop(locate, None)
            case itch50.LuldAuctionCollar():
                self.collars[locate] = told
            case itch50.RegShoRestriction():
                self.short_sale_tests[locate] = told.action
            case itch50.MwcbStatus():
                self.breach = told

    def _print(self, told: itch50.ItchMessage, shares: int, price: int, cross: str = "") -> None:
        prices = self.prices[told.stock_locate]
        prices.last_sale, prices.last_sale_ns = price, told.timestamp
        if self._in_market_hours or cross == "C":
            prices.traded_in_market_hours = True
            if cross or shares >= self.directory[told.stock_locate].round_lot_size:
                prices.official_open = price if cross == "O" else prices.official_open or price
                prices.official_close = price


class StoredItto(Book):
    """The state of the stored ITTO feed, by option ID."""

    def __init__(self) -> None:
        super().__init__()
        self.halted: dict[int, bool] = {}
        self.is_open: dict[int, bool] = {}  # Only of series that have ever opened.
        self.last_prices: dict[int, int] = {}

    def apply(self, data: bytes) -> None:
        told = itto.decode(data)
        self.match = max(self.match, getattr(told, "match_number", 0))
        # Auctions and incoming orders are numbered in the same series as references.
        numbers = getattr(told, "auction_id", 0), getattr(told, "cross_number", 0)
        self.reference = max(self.reference, *numbers)
        if isinstance(told, _IttoAdd):
            self.add(told.reference, told.option_id, told.volume, _price(told))
        elif isinstance(told, _IttoReplace):
            self.replace(told.original_reference, told.new_reference, told.volume, _price(told))
        elif isinstance(told, itto.SingleSideUpdate):
            self.replace(told.reference, told.reference, told.volume, told.price)
        elif isinstance(told, itto.SingleSideDelete):
            del self.orders[told.reference]
        elif isinstance(told, itto.OrderCancel):
            self.reduce(told.reference, told.cancelled_contracts)
        elif isinstance(told, itto.SingleSideExecuted):
            order = self.reduce(told.reference, told.executed_contracts)
            self.last_prices[order.instrument] = order.price
        elif isinstance(told, itto.SingleSideExecutedWithPrice):
            self.last_prices[self.reduce(told.reference, told.volume).instrument] = told.price
        elif isinstance(told, itto.Trade | itto.CrossTrade):
            self.last_prices[told.option_id] = told.price
        elif isinstance(told, itto.BrokenTrade):
            self.broken.add(told.match_number)
        elif isinstance(told, itto.TradingAction):
            self.halted[told.option_id] = told.state == "H"
        elif isinstance(told, itto.OptionOpen):
            self.is_open[told.option_id] = told.open_state == "Y"


def _price(told: _IttoAdd | _IttoReplace) -> int:
    in_cents = isinstance(told, itto.AddOrderShort | itto.SingleSideReplaceShort)
    return told.price * 100 if in_cents else told.price


class StoredQuotes:
    """The stored quote feed's latest message for each instrument and venue."""

    def __init__(self) -> None:
        self.stocks: dict[tuple[str, str], quotes.AwayQuote] = {}
        self.series: dict[tuple[int, str], quotes.OptionQuote] = {}
        self.nbbos: dict[int, quotes.Nbbo] = {}

    def apply(self, data: bytes) -> None:
        match told := quotes.decode(data):
            case quotes.AwayQuote():
                self.stocks[told.stock, told.venue] = told
            case quotes.OptionQuote():
                self.series[told.option_id, told.venue] = told
            case quotes.Nbbo():
                self.nbbos[told.stock_locate] = told
