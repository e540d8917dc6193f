"""The base of the translators whose messages come in SoupBinTCP packets."""

from librt.strings import read_u16_be

from bellcross.protocol.errors import ProtocolError

from ..engine.cause import Reason
from ..engine.order import Order
from .port_setup import PortSetup
from .translator import Translator


class SoupTranslator(Translator):
    def __init__(self, setup: PortSetup) -> None:
        super().__init__(setup.engine, setup.account, setup.stream)
        self._silent_cancels = 0  # Taken, though the protocol has no Cancel Pending to say so.

    def handle(self, data: bytes, start: int, length: int) -> None:
        """Acts on one message. Raises ProtocolError, which closes the connection."""
        raise NotImplementedError

    def receive(self, packets: bytes) -> None:
        """Acts on whole Unsequenced Data packets. ProtocolError leaves the later ones unread."""
        at, now_ns, stream = 0, self.engine.now_ns, self.stream
        try:
            while at < len(packets):
                length, written = int(read_u16_be(packets, at)), stream.written
                self.handle(packets, at + 3, length - 1)
                self.engine.advance(now_ns)  # What is due at once must not depend on the batching.
                at += 2 + length
                if stream.written == written:
                    self._count_unanswered(2 + length)
        except ProtocolError:
            self.account.unanswered.add(len(packets) - at)
            raise

    def _count_unanswered(self, size: int) -> None:
        if self._silent_cancels:
            self._silent_cancels -= 1
        else:
            self.account.unanswered.add(size)
            self.account.unanswered.check()

    def cancel_pending(self, now_ns: int, order: Order, reason: Reason) -> None:
        self._silent_cancels += 1
