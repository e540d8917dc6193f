"""Puts MoldUDP64 messages in order, once each, and asks again for those that were lost."""

from . import mold
from .errors import GapError, ProtocolError
from .session_name import follows

__all__ = ["Receiver"]

_LONGEST_REPLY = 1000  # Messages. No packet holds as many.


class Receiver:
    """A receiver. Give `receive` live and re-requested packets, and send what `poll` returns."""

    def __init__(
        self,
        sequence: int = 1,
        max_held: int = 100_000,
        retry_ns: int = 100_000_000,
        max_attempts: int = 50,
    ) -> None:
        """Starts at `sequence`, or with 0 at the first packet. `max_held` may wait behind a gap."""
        self.session: str | None = None
        self.next_sequence = sequence
        self._max_held = max_held
        self._retry_ns = retry_ns
        self._max_attempts = max_attempts
        self._held: dict[int, bytes] = {}
        self._published = 0  # The sender's next number, as far as we know.
        self._end_seen = False
        self._asked_from = 0
        self._asked_ns = 0
        self._attempts = 0

    @property
    def behind(self) -> int:
        """How many messages are known to be published, and not yet delivered."""
        return max(0, self._published - self.next_sequence)

    @property
    def ended(self) -> bool:
        """Whether the session is over and nothing is missing."""
        return self._end_seen and not self.behind

    def receive(self, datagram: bytes) -> list[bytes]:
        """Returns the messages that are now in order. A bad packet raises and changes nothing."""
        packet = mold.downstream.decode(datagram)
        messages = packet.messages()
        session = self.session or packet.session
        rolled, late = follows(session, packet.session), follows(packet.session, session)
        if self.ended and not rolled:  # Whatever comes now is another day's.
            return []
        if packet.session != session and not (rolled or late):
            raise GapError(f"the feed's session changed from {session!a} to {packet.session!a}")
        first = packet.sequence_number
        if first + len(messages) >= 1 << 64:
            raise ProtocolError(f"MoldUDP64 packet {first} runs past the last sequence number")
        self.session = packet.session if rolled else session
        self.next_sequence = self.next_sequence or first
        self._published = max(self._published, first + len(messages))
        ends = packet.message_count == mold.END_OF_SESSION and not late
        self._end_seen = ends or (self._end_seen and not rolled)
        if first <= self.next_sequence:
            return self._release(messages[self.next_sequence - first :])
        if len(self._held) + len(messages) <= self._max_held:  # If not, we ask for them later.
            self._held.update(enumerate(messages, first))
        return []

    def _release(self, ready: list[bytes]) -> list[bytes]:
        first = self.next_sequence
        if self._held:
            for number in range(first, first + len(ready)):
                self._held.pop(number, None)
            while first + len(ready) in self._held:
                ready.append(self._held.pop(first + len(ready)))
        self.next_sequence += len(ready)
        return ready

    def probe(self) -> bytes:
        """Returns a request for a silent group. It starts at a known message, so it is answered.

        Without heartbeats, nothing else would show that the last packets were lost.
        """
        if self.session is None:
            return b""
        first = max(1, self.next_sequence - 1)
        return mold.upstream.encode(mold.Request(self.session, first, mold.MAX_COUNT))

    def poll(self, now_ns: int, before: int | None = None) -> bytes:
        """Returns a request packet if one is due, or no bytes. Raises GapError on giving up.

        It asks for no message that it holds, and with `before` only for those below that number.
        """
        count = self.behind if before is None else min(self.behind, before - self.next_sequence)
        if count <= 0 or self.session is None:
            return b""
        if self._asked_from != self.next_sequence:
            self._asked_from, self._attempts = self.next_sequence, 0
        elif now_ns - self._asked_ns < self._retry_ns:
            return b""
        if self._attempts >= self._max_attempts:
            raise GapError(
                f"message {self.next_sequence} was lost, and {self._attempts} re-requests for it"
                " got no answer"
            )
        self._attempts += 1
        self._asked_ns = now_ns
        run = range(min(count, _LONGEST_REPLY))
        count = next((n for n in run if self.next_sequence + n in self._held), len(run))
        request = mold.Request(self.session, self.next_sequence, count)
        return mold.upstream.encode(request)
