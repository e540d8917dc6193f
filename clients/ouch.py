"""The order client over OUCH."""

from typing import Literal, Self

from .order_client import OrderClient
from .transport.opening import Addresses, Opening

__all__ = ["OuchClient"]

_VERSIONS = {"4.2": "ouch42", "5.0": "ouch50"}


class OuchClient(OrderClient):
    @classmethod
    def connect(
        cls,
        address: Addresses | None = None,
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
        after a lost connection. With several addresses, it fails over from each to the next.
        """
        if version not in _VERSIONS:
            raise ValueError(f'version must be "4.2" or "5.0", not {version!r}')
        client = cls._create(_VERSIONS[version], address, username, password, timeout, resume)
        return Opening(client, lambda: client._open(replay))
