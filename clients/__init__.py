"""What a bot imports: an order client, a feed subscriber and a book builder."""

from clients import reports
from clients.book import Book, BookBuilder, Level, RestingOrder, Trade
from clients.drop import DropCopy
from clients.errors import (
    ClientError,
    Disconnected,
    NoAnswer,
    OrderClosed,
    OrderRejected,
    Unsupported,
)
from clients.feed import Feed
from clients.fix import FixClient
from clients.order import Order
from clients.order_client import OrderClient
from clients.otto import OttoClient
from clients.ouch import OuchClient
from clients.prices import from_wire, to_wire
from clients.rash import RashClient
from clients.terms import Terms
from protocol.errors import GapError, LoginError, ProtocolError

__all__ = [
    "Book",
    "BookBuilder",
    "ClientError",
    "Disconnected",
    "DropCopy",
    "Feed",
    "FixClient",
    "GapError",
    "Level",
    "LoginError",
    "NoAnswer",
    "Order",
    "OrderClient",
    "OrderClosed",
    "OrderRejected",
    "OttoClient",
    "OuchClient",
    "ProtocolError",
    "RashClient",
    "RestingOrder",
    "Terms",
    "Trade",
    "Unsupported",
    "from_wire",
    "reports",
    "to_wire",
]
