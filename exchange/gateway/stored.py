"""The base of what brings an account to where its stored messages left it, in a salvage."""

from typing import Any, Final, final

from bellcross.protocol.layout import Codec, Layout

from ..engine.cause import Cause, Reason
from .codes import CANCELS

_CAUSES: Final = {
    **{letter: cause for cause, letter in CANCELS.items()},
    CANCELS[Cause.SYSTEM]: Cause.SYSTEM,  # Its letter is also that of any cause without one.
}


class StoredAccount:
    """Reads one account's stored inputs and messages, in order. Each protocol has a subclass."""

    def __init__(self) -> None:
        self.cancels: dict[object, list[Cause]] = {}  # The latest batch's, by `key`.

    def note_cancel(self, key: object, letter: int) -> None:
        """Notes an equities cancel's reason, which the first release stored nowhere else."""
        self.cancels.setdefault(key, []).append(_CAUSES.get(letter, Cause.SYSTEM))

    def received(self, data: bytes, wall_ns: int) -> None:
        """Reads what the client sent, as `Translator.receive` had it."""

    def disconnected(self) -> None:
        """Reads a disconnect."""

    def logged_out(self, wall_ns: int) -> None:
        """Reads a Logout that the exchange began."""

    def resetting(self) -> None:
        """Reads that a script resets the FIX session somewhere in the next batch."""

    def was_reset(self, count: int) -> None:
        """Ends that batch. The reset came when `count` messages had been sent."""

    def sent(self, message: bytes) -> None:
        raise NotImplementedError

    def held(self, report: bytes) -> None:
        """Reads a FIX report that latency kept from its session for a time."""
        raise NotImplementedError

    def finish(self) -> None:
        """Ends the reading."""

    def key(self, message: bytes) -> object:
        """Returns what is the same in each report about one order."""
        raise NotImplementedError

    def cancel(self, now_ns: int, acceptance: bytes, shares: int, reason: Reason) -> None:
        """Tells the owner that the order which `acceptance` reported is cancelled."""
        raise NotImplementedError


@final
class RawMessage:
    """A message's fields as bytes, since a token need not be text."""

    def __init__(self, codec: Codec[Any], data: bytes) -> None:
        self.layout: Layout = codec.layouts[data[codec.type_at : codec.type_at + 1]]
        self._data = data

    def is_a(self, *kinds: type) -> bool:
        return issubclass(self.layout.kind, kinds)

    def __getitem__(self, name: str) -> bytes:
        start = self.layout.offset(name)
        return self._data[start : start + self.layout.fixed[name].sizeof()]
