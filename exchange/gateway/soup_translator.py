"""The base of the translators whose messages come in SoupBinTCP packets."""

from collections.abc import Iterator
from typing import Final, cast

from librt.strings import read_u16_be
from mypy_extensions import i64

from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.words import Token, read_token

from ..engine import reasons
from ..engine.cause import Reason
from ..engine.int_table import IntTable
from ..engine.order import Order
from .port_setup import PortSetup
from .remark import IGNORED, NO_SUCH_ORDER, PENDING, REJECTED, TOKEN_USED, Remark
from .terms import Firm, SoupTicket, Symbol, Ticket
from .translator import Translator
from .used_tokens import UsedTokens

_NO_CHANGE: Final = Remark(IGNORED, "it changes nothing")


def soup_ticket(order: Order) -> SoupTicket:
    ticket: SoupTicket = order.ticket
    return ticket


class SoupTranslator(Translator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup.engine, setup.account, setup.stream, setup.log)
        self.used: Final = UsedTokens()
        self._live: Final[IntTable[Order]] = IntTable()
        self._stocks: Final[IntTable[Symbol]] = IntTable()
        self._firms: Final[IntTable[Firm]] = IntTable()
        self._silent_cancels = 0  # Taken, though the protocol has no Cancel Pending to say so.

    def handle(self, data: bytes, start: i64, length: i64) -> None:
        """Acts on one message. Raises ProtocolError, which closes the connection."""
        raise NotImplementedError

    def request_of(self, kind: int) -> str | None:
        """Returns ORDER, CANCEL or REPLACE for the type of such a message."""
        raise NotImplementedError

    def receive(self, packets: bytes) -> None:
        """Acts on whole Unsequenced Data packets. ProtocolError leaves the later ones unread."""
        at: i64 = 0
        engine, stream = self.engine, self.stream
        wheel, size = engine.market.wheel, len(packets)
        start: i64 = 0  # Of the message in hand.
        self.begin_batch()
        try:
            while at < size:
                length: i64 = int(read_u16_be(packets, at))
                start, written = at, stream.written
                if self.faults is None or not self.fault_ignores(self.request_of(packets[at + 3])):
                    self.handle(packets, at + 3, length - 1)
                if wheel.next_due_ns <= wheel.now_ns:  # So that the batching cannot matter.
                    engine.advance(wheel.now_ns)
                at += 2 + length
                if stream.written == written:
                    self._log_remark(self.remark or _NO_CHANGE, packets, start, at)
                    self._count_unanswered(2 + length)
                elif self.remark is not None:
                    self._log_remark(self.remark, packets, start, at)
        except ProtocolError as error:
            self.account.unanswered.add(len(packets) - at)
            if at == start:
                at += 2 + int(read_u16_be(packets, at))
                self._log_remark(Remark(REJECTED, str(error)), packets, start, at)
            if at < size:
                self.ignore_rest(at)
            raise
        finally:
            self.log.received(wheel.now_ns, packets)

    def _log_remark(self, remark: Remark, packets: bytes, start: i64, end: i64) -> None:
        self.log.remark(self.engine.now_ns, remark, packets[start + 3 : end], start)
        self.remark = None

    def _count_unanswered(self, size: int) -> None:
        if self._silent_cancels:
            self._silent_cancels -= 1
        else:
            self.account.unanswered.add(size)
            self.account.unanswered.check()

    def use_token(self, token: Token) -> bool:
        """Uses up a new order's token, unless it marks a retransmission."""
        if self.stream.written >= self.account.max_messages and not self.used.has(token):
            self.check_room()
        if self.used.add(token):
            return True
        self.ignored(TOKEN_USED)
        return False

    def stock(self, word: i64) -> Symbol:
        """As `symbol`, for a field of eight bytes that was read as a word."""
        symbol = self._stocks.get(word, 0)
        if symbol is None:
            symbol = self.symbol(int(word).to_bytes(8, "big", signed=True))
            if symbol.locate:
                self._stocks.put(word, 0, symbol)
        return symbol

    def firm(self, word: i64) -> Firm:
        """As `Account.firm`, for a field that was read as a word."""
        firm = self._firms.get(word, 0)
        if firm is None:
            firm = self.account.firm(int(word).to_bytes(4, "big", signed=True))
            self._firms.put(word, 0, firm)
        return firm

    def cancel(self, key: Token, size: int) -> None:
        order = self._live.get(key[0], key[1])
        if order is None:
            self.ignored(NO_SUCH_ORDER)
            return
        written = self.stream.written
        self.engine.cancel(order, size and max(0, size - order.spent), reasons.USER)
        if self.stream.written == written:
            self.explain_silence(order, "the size that it leaves is no less than the order's")

    def explain_silence(self, order: Order, otherwise: str) -> None:
        """Says why the engine did not answer a change to an order."""
        if order.cancel_pending or order.change_refused:
            self.ignored("the order is locked in for a cross, and that was answered once")
        elif order.routed_shares:
            self.remark = self.remark or Remark(PENDING, "it waits for the routed shares")
        else:
            self.ignored(otherwise)

    def cancel_on_request(self, key: Token, size: int) -> None:
        """As `cancel`, for a protocol that can reject one."""
        if self.faults is None or not self.fault_rejects_cancel(self.find(key)):
            self.cancel(key, size)

    def find(self, key: Token) -> Order | None:
        return self._live.get(key[0], key[1])

    def labelled(self, label: bytes) -> Order | None:
        return self.find(read_token(label, 0))

    def live_orders(self) -> list[Order]:
        return self._live.values()

    def newest_orders(self) -> Iterator[Order]:
        return self._live.newest()

    def put_live(self, ticket: Ticket, order: Order) -> None:
        first, second = soup_ticket(order).key
        self._live.put(first, second, order)

    def pop_live(self, ticket: Ticket) -> Order | None:
        first, second = cast(SoupTicket, ticket).key
        return self._live.pop(first, second)

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._silent_cancels += 1
