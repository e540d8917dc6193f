"""The interface through which the control API reads and controls its exchange."""

from typing import Protocol

from ...config.model import Config
from ...core.core import Core
from ..day import Day


class LiveExchange(Protocol):
    config: Config  # As the exchange was started.
    day: Day  # A reset replaces it.
    addresses: dict[str, str]
    token: str

    @property
    def core(self) -> Core: ...

    def reset(self, config: Config | None = None) -> None: ...

    async def handle_arrivals(self) -> None: ...
