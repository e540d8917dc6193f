"""The order client over RASH."""

from typing import Self

from .order_client import OrderClient
from .transport.opening import Addresses, Opening

__all__ = ["RashClient"]


class RashClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: Addresses | None = None,
        username: str = "bot",
        password: str = "",
        *,
        replay: bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in. The arguments are those of `OuchClient.connect`."""
        client = cls._create("rash", address, username, password, timeout, resume)
        return Opening(client, lambda: client._open(replay))
