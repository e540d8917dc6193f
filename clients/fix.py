"""The order client over FIX."""

from collections.abc import Callable
from typing import Literal, Self

from .dialects.fix import FixDialect
from .dialects.flite import Flite
from .dialects.inet import Inet
from .dialects.options_fix import OptionsFix
from .order_client import OrderClient
from .transport.fix_link import FixLink
from .transport.opening import Opening

__all__ = ["FixClient"]

_DIALECTS: dict[str, tuple[Callable[[str], FixDialect], str]] = {
    "inet": (Inet, "127.0.0.1:15004"),
    "flite": (lambda account: Flite(), "127.0.0.1:15003"),
    "options": (OptionsFix, "127.0.0.1:15006"),
}


class FixClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: str | None = None,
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
        make, default = _DIALECTS[dialect]
        words, address = make(username), address or default
        link = FixLink(address, username, words.target, password, timeout, resume)
        client = cls(link, words, timeout)

        async def start() -> None:
            await link.open(int(replay))
            if link.has_unread:
                await client._read()
            await client._open(False)

        return Opening(client, start)
