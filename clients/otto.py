"""The order client over OTTO."""

from typing import Self

from .dialects.otto import Otto
from .order_client import OrderClient
from .transport.opening import Opening
from .transport.soup_link import SoupLink

__all__ = ["OttoClient"]


class OttoClient(OrderClient):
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
        link = SoupLink(address or "127.0.0.1:15007", username, password, timeout, resume)
        client = cls(link, Otto(), timeout)

        async def start() -> None:
            await client._open(True)  # The directory of series is in the day's first messages.
            if not replay:
                client._forget_the_past()

        return Opening(client, start)
