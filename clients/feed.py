"""Market data as an async iterator: every message once and in order, by multicast or TCP."""

from typing import Any, Literal, NamedTuple, Self

from bellcross.protocol import itch50, itto, quotes
from bellcross.protocol.itch50 import ItchMessage
from bellcross.protocol.itto import IttoMessage
from bellcross.protocol.layout import Codec

from .errors import Disconnected
from .market_data import snapshot
from .market_data.subscription import Subscription
from .transport.mold_link import MoldLink
from .transport.opening import Addresses, Opening, or_default
from .transport.soup_link import SoupLink

__all__ = ["Channel", "Feed"]

Channel = Literal["itch", "quotes", "imbalance", "itto"]


class _Defaults(NamedTuple):
    codec: Codec[Any]
    tcp: str | None
    group: str
    rerequest: str


_CHANNELS = {
    "itch": _Defaults(itch50.codec, "127.0.0.1:15010", "239.192.0.1:15011", "127.0.0.1:15012"),
    "quotes": _Defaults(quotes.codec, "127.0.0.1:15020", "239.192.0.2:15021", "127.0.0.1:15022"),
    "imbalance": _Defaults(itch50.codec, None, "239.192.0.3:15031", "127.0.0.1:15032"),
    "itto": _Defaults(itto.codec, "127.0.0.1:15040", "239.192.0.4:15041", "127.0.0.1:15042"),
}
_GLIMPSE = "127.0.0.1:15013"
_SNAPSHOT_TRIES = 5


def _defaults(channel: Channel, sequence: int, glimpse: Addresses | bool) -> _Defaults:
    if channel not in _CHANNELS:
        raise ValueError(f"channel must be one of {', '.join(_CHANNELS)}, not {channel!r}")
    if glimpse and (channel, sequence) != ("itch", 1):
        raise ValueError("glimpse is for the itch channel, and chooses the sequence itself")
    return _CHANNELS[channel]


class Feed(Subscription[ItchMessage | IttoMessage]):
    """A subscription to a market data channel, by multicast or TCP.

    With `glimpse`, an address or True for the default, it starts from a snapshot of the book.
    `sequence` is then 0 until the snapshot's last message.
    """

    @classmethod
    def multicast(
        cls,
        group: Addresses | None = None,
        rerequest: Addresses | None = None,
        *,
        channel: Channel = "itch",
        interface: str = "127.0.0.1",
        sequence: int = 1,
        glimpse: Addresses | bool = False,
        timeout: float = 15,
    ) -> Opening[Self]:
        """Joins a MoldUDP64 group. Sequence 1 fetches the day so far, and 0 only what is new.

        Several groups are lines of one feed, such as A and B, and each fills the other's gaps.
        A unicast address of this host may stand for a group.
        """
        known = _defaults(channel, sequence, glimpse)
        group, rerequest = or_default(group, known.group), or_default(rerequest, known.rerequest)
        link = MoldLink(group, rerequest, interface, timeout)
        return cls(link, known.codec)._joining(sequence, glimpse, "feed", "", timeout)

    @classmethod
    def tcp(
        cls,
        address: Addresses | None = None,
        username: str = "feed",
        password: str = "",
        *,
        channel: Channel = "itch",
        sequence: int = 1,
        glimpse: Addresses | bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in over SoupBinTCP, and tries for `resume` seconds to resume a lost connection."""
        known = _defaults(channel, sequence, glimpse)
        if (address := or_default(address, known.tcp or "")) == "":
            raise ValueError(f"the {channel} channel has no default TCP address")
        link = SoupLink(address, username, password, timeout, resume)
        return cls(link, known.codec)._joining(sequence, glimpse, username, password, timeout)

    def _joining(
        self, sequence: int, glimpse: Addresses | bool, username: str, password: str, timeout: float
    ) -> Opening[Self]:
        if not glimpse:
            return self._opening(sequence)
        # A second login would get another snapshot, so this link must not resume.
        link = SoupLink(_GLIMPSE if glimpse is True else glimpse, username, password, timeout, 0)

        async def fetch() -> tuple[list[bytes], int]:
            while True:
                drops = link.drops
                try:
                    return await snapshot.fetch(link)
                except Disconnected:  # One that was cut short is fetched again, from its start.
                    if not drops < link.drops < _SNAPSHOT_TRIES:
                        raise

        async def start() -> None:
            messages, first_live = await fetch()
            self._snapshot.extend(messages)
            await self._link.open(first_live)

        return Opening(self, start)
