"""What a bot imports: an order client, a feed subscriber and a book builder."""

from bellcross.protocol.errors import GapError, LoginError, ProtocolError

from . import reports
from .book import Book, BookBuilder, Level, RestingOrder, Trade
from .drop import DropCopy
from .errors import ClientError, Disconnected, NoAnswer, OrderClosed, OrderRejected, Unsupported
from .feed import Feed
from .fix import FixClient
from .order import Order
from .order_client import OrderClient
from .otto import OttoClient
from .ouch import OuchClient
from .prices import from_wire, to_wire
from .rash import RashClient
from .terms import Terms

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
