"""Logs what a FIX session did with each message of a batch.

A message that was held beyond a gap is logged again when its turn comes, at the end of the batch
that closed the gap.
"""

from typing import Final, final

from bellcross.protocol.fix.session import Observer

from ..remark import ACCEPTED, DELAYED, Remark
from ..translator import Translator

_RELEASED: Final = Remark(ACCEPTED, "the gap before it has been filled", False)


@final
class SessionRemarks(Observer):
    def __init__(self, port: Translator) -> None:
        self.releasing = False  # The message in hand has released others.
        self._port = port
        self._remarks: list[Remark | None] = []  # On that message, and on those that it released.
        self._released: list[bytes] = []  # In this batch.
        self._size = 0  # Of the batch, with the released messages that have been logged.

    def begin(self, packets: bytes) -> None:
        self._size = len(packets)
        self._port.begin_batch()

    def log(self, message: bytes, offset: int) -> None:
        """Logs the remarks on the message at `offset`, and on those that it released."""
        port, now_ns = self._port, self._port.engine.now_ns
        own, *others = [*self._remarks, port.remark]
        if own is not None:
            port.log.remark(now_ns, own, message, offset)
        for at, remark in enumerate(others, len(self._released) - len(others)):
            port.log.remark(now_ns, remark or _RELEASED, self._released[at], self._size)
            self._size += len(self._released[at])
        port.remark, self.releasing, self._remarks = None, False, []

    def end(self, packets: bytes) -> None:
        if len(self._released):
            packets, self._released = packets + b"".join(self._released), []
        self._port.log.received(self._port.engine.now_ns, packets)

    def rejected(self, cause: str) -> None:
        self._port.refused(cause)

    def ignored(self, cause: str) -> None:
        self._port.ignored(cause)

    def held(self, cause: str) -> None:
        self._port.remark = Remark(DELAYED, cause)

    def released(self, message: bytes) -> None:
        self._remarks.append(self._port.remark)
        self._released.append(message)
        self._port.remark, self.releasing = None, True
