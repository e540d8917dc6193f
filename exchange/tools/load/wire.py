"""What the generator needs of a protocol. Requests are packed once, with holes for tokens."""

import secrets
import string
from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import Enum, auto
from itertools import count
from typing import NamedTuple

from bellcross.clients.protocols import DIALECTS, new_link
from bellcross.protocol.layout import Message

from .plan import Plan

ALL = -1  # As the shares of a report that does not count them.


class ReportKind(Enum):
    ACCEPTED = auto()
    REJECTED = auto()
    EXECUTED = auto()
    CANCELLED = auto()
    REPLACED = auto()
    REFUSED = auto()  # A cancel or a replace, named by its order's token.


# What happened, the order's token, the shares, whether that ends the order, and a new token.
Report = tuple[ReportKind, bytes, int, bool, bytes]


class Templates(NamedTuple):
    """An order's packed requests, as `%` formats with the tokens `old` and `new`."""

    enter: bytes
    cancel: bytes
    replace: bytes  # To this price. It is empty if the protocol has none.


class Wire(ABC):
    """One connection's protocol adapter: it packs requests and reads reports."""

    old, new = "~" * 14, "^" * 14  # Tokens that no other field can hold.

    def __init__(self, plan: Plan, user: str) -> None:
        self.plan = plan
        self.dialect = DIALECTS[plan.protocol](user)
        self.link = new_link(
            self.dialect, plan.address, user, plan.password, 2 * plan.timeout, plan.timeout
        )
        # Unseeded, because the exchange ignores a token that an earlier run has used.
        self._run = "".join(secrets.choice(string.ascii_letters) for _ in range(5)).encode()
        self.tokens: Iterator[bytes] = (b"%b%09X" % (self._run, n) for n in count(1))

    async def open(self) -> None:
        await self.link.open(0)

    def is_ours(self, token: bytes) -> bool:
        return token.startswith(self._run)

    @abstractmethod
    def report(self, data: bytes) -> Report | None:
        """Reads a message. Returns None if it changes no order."""

    def templates(self, side: str, symbol: str, shares: int, price: int, ioc: bool) -> Templates:
        terms = {"tif": "ioc"} if ioc else {}
        entry = self.dialect.enter(self.new, side, symbol, shares, price, dict(terms))
        older = self.dialect.enter(self.old, side, symbol, shares, price, terms)
        messages = entry, self._cancel(), self._replace(older, shares, price)
        return Templates(*(self._template(each) if each else b"" for each in messages))

    def _cancel(self) -> Message:
        return self.dialect.cancel(self.old, 0)

    def _replace(self, entry: Message, shares: int, price: int) -> Message | None:
        return self.dialect.replace(self.old, self.new, entry, shares, price, None)

    def _packed(self, token: str) -> bytes:
        return token.encode()

    def _template(self, message: Message) -> bytes:
        data = message.LAYOUT.encode(message).replace(b"%", b"%%")
        data = data.replace(self._packed(self.old), b"%(old)b")
        return data.replace(self._packed(self.new), b"%(new)b")
