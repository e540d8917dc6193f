"""The order client over RASH."""

from typing import Self

from .dialects.rash import Rash
from .order_client import OrderClient
from .transport.opening import Opening
from .transport.soup_link import SoupLink

__all__ = ["RashClient"]


class RashClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: str | None = None,
        username: str = "bot",
        password: str = "",
        *,
        replay: bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in. The arguments are those of `OuchClient.connect`."""
        link = SoupLink(address or "127.0.0.1:15002", username, password, timeout, resume)
        client = cls(link, Rash(), timeout)
        return Opening(client, lambda: client._open(replay))
