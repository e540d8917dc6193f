"""What the core has made since its last flush, with a name for each stream."""

from ..common.stream import Stream
from ..core.core import Core
from ..gateway.translator import Translator


class Outputs:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._names: dict[Stream, bytes] = {}

    def unsent(self) -> list[tuple[bytes, bytes]]:
        return [(self._name(one), one._out.getvalue()) for one in self._core.store.changed]

    def held(self) -> list[tuple[bytes, bytes]]:
        """The FIX reports that have begun their latency."""
        changed = self._core.latencies.store.changed if self._core.latencies else []
        return [(self._name(one), one._out.getvalue()) for one in changed]

    def name_of(self, account: Translator) -> bytes:
        return self._names.get(account.stream) or self._name(account.stream)

    def _name(self, stream: Stream) -> bytes:
        if stream not in self._names:
            self._learn()
        return self._names.setdefault(stream, b"other")

    def _learn(self) -> None:
        """Names new streams, newest first, so that each costs the same however many there are."""
        core, names = self._core, self._names
        for feed, stream in core.feeds.items():
            names[stream] = feed.encode()
        for (protocol, name), account in reversed(core.accounts.items()):
            if account.stream in names:
                break
            names[account.stream] = names[account.reports] = account_name(protocol, name)


def account_name(protocol: str, name: str) -> bytes:
    return f"{protocol}/{name}".encode()
