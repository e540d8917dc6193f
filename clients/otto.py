"""The order client over OTTO."""

from typing import Self

from .order_client import OrderClient
from .transport.opening import Addresses, Opening

__all__ = ["OttoClient"]


class OttoClient(OrderClient):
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
        client = cls._create("otto", address, username, password, timeout, resume)

        async def start() -> None:
            await client._open(True)  # The directory of series is in the day's first messages.
            if not replay:
                client._discard_history()

        return Opening(client, start)
