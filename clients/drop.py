"""A firm's order events from all its ports, over DROP."""

from typing import Self

from bellcross.protocol import drop

from .market_data.subscription import Subscription
from .transport.opening import Addresses, Opening, or_default
from .transport.soup_link import SoupLink

__all__ = ["DropCopy"]


class DropCopy(Subscription[drop.Event]):
    @classmethod
    def connect(
        cls,
        address: Addresses | None = None,
        username: str = "bot",
        password: str = "",
        *,
        sequence: int = 1,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in over SoupTCP. Sequence 1 fetches the day so far, and 0 only what is new."""
        address = or_default(address, "127.0.0.1:15005")
        link = SoupLink(address, username, password, timeout, resume, lines=True)
        return cls(link, drop.codec)._opening(sequence)
