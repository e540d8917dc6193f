"""The order client over OUCH."""

from typing import Literal, Self

from .dialects.base import Dialect
from .dialects.ouch42 import Ouch42
from .dialects.ouch50 import Ouch50
from .order_client import OrderClient
from .transport.opening import Opening
from .transport.soup_link import SoupLink

__all__ = ["OuchClient"]

_VERSIONS: dict[str, tuple[type[Dialect], str]] = {
    "4.2": (Ouch42, "127.0.0.1:15000"),
    "5.0": (Ouch50, "127.0.0.1:15001"),
}


class OuchClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: str | None = None,
        username: str = "bot",
        password: str = "",
        *,
        version: Literal["4.2", "5.0"] = "4.2",
        replay: bool = False,
        timeout: float = 15,
        resume: float = 30,
    ) -> Opening[Self]:
        """Logs in. With `replay`, the day's earlier reports and open orders are loaded first.

        `timeout` is the seconds to wait for any answer, and `resume` the seconds to keep trying
        after a lost connection.
        """
        if version not in _VERSIONS:
            raise ValueError(f'version must be "4.2" or "5.0", not {version!r}')
        dialect, default = _VERSIONS[version]
        link = SoupLink(address or default, username, password, timeout, resume)
        client = cls(link, dialect(), timeout)
        return Opening(client, lambda: client._open(replay))
