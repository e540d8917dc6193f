"""The order client over FIX."""

from typing import Literal, Self, cast

from .order_client import OrderClient
from .transport.fix_link import FixLink
from .transport.opening import Addresses, Opening

__all__ = ["FixClient"]

_DIALECTS = {"inet": "fix", "flite": "flite", "options": "options_fix"}


class FixClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: Addresses | None = None,
        username: str = "bot",
        password: str = "",
        *,
        dialect: Literal["inet", "flite", "options"] = "inet",
        replay: bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs on, with `username` as the SenderCompID. The rest is as in `OuchClient.connect`."""
        if dialect not in _DIALECTS:
            raise ValueError(f'dialect must be "inet", "flite" or "options", not {dialect!r}')
        client = cls._create(_DIALECTS[dialect], address, username, password, timeout, resume)
        link = cast(FixLink, client._link)
        link.on_receive(client._changed.set)  # A heartbeat has a number too, but is no report.

        async def start() -> None:
            await link.open(int(replay))
            if link.has_unread:
                await client._read()
            await client._open(False)

        return Opening(client, start)
