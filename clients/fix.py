"""The order client over FIX."""

from typing import Literal, Self

from clients.fix_link import FixLink
from clients.flite_dialect import Flite
from clients.inet_dialect import Inet
from clients.opening import Opening
from clients.order_client import OrderClient

__all__ = ["FixClient"]

_ADDRESSES = {"inet": "127.0.0.1:15004", "flite": "127.0.0.1:15003"}


class FixClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: str | None = None,
        username: str = "bot",
        password: str = "",
        *,
        dialect: Literal["inet", "flite"] = "inet",
        replay: bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs on, with `username` as the SenderCompID. The rest is as in `OuchClient.connect`."""
        if dialect not in _ADDRESSES:
            raise ValueError(f'dialect must be "inet" or "flite", not {dialect!r}')
        words = Inet(username) if dialect == "inet" else Flite()
        address = address or _ADDRESSES[dialect]
        link = FixLink(address, username, words.target, password, timeout, resume)
        client = cls(link, words, timeout)

        async def start() -> None:
            await link.open(int(replay))
            if link.has_unread:
                await client._read()
            await client._open(False)

        return Opening(client, start)
