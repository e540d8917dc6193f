"""A private exchange with a standing clock, on an event loop that turns only when asked to."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import AsyncExitStack
from dataclasses import replace
from typing import Any, Self, TypeVar, cast

from ...common.failure import InternalError
from ...config.file import load_config
from ...config.model import AccountTerms
from ...core.script import SOURCE
from ...engine.settings import Settings
from ...server.day import Day
from ...server.http.arrivals import turns

# Nobody sends heartbeats between statements, so a client must put up with any silence.
IDLE_S = 86_400
_PATIENCE_S = 30
_HOST = "127.0.0.1"

_T = TypeVar("_T")


class Loopback:
    """An exchange that listens only for the services asked for, and sends no multicast."""

    def __init__(self, settings: Settings, start_ns: int) -> None:
        self.accounts: dict[str, AccountTerms] = {}
        config = replace(
            load_config("ci"), settings=settings, start_ns=start_ns, listings=[], venues=[],
            accounts=self.accounts, any_login=None,
        )  # fmt: skip
        self._day = Day(config, lambda: self._day.connections.end_session())
        self.core = self._day.core
        self._addresses: dict[str, str] = {}
        self._loop = asyncio.Runner()
        self._held = AsyncExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            with self._loop:
                self.run(self._close())
        finally:
            self._day.close()

    def run(self, work: Coroutine[Any, Any, _T]) -> _T:
        return self._loop.get_loop().run_until_complete(asyncio.wait_for(work, _PATIENCE_S))

    def closing(self, close: Callable[[], Awaitable[None]]) -> None:
        self._held.push_async_callback(close)

    async def address(self, service: str) -> str:
        if service not in self._addresses:
            loop = asyncio.get_running_loop()
            factory = cast(Callable[[], asyncio.Protocol], self._day.services[service])
            server = await loop.create_server(factory, _HOST, 0)
            self._held.callback(server.close)
            self._addresses[service] = f"{_HOST}:{server.sockets[0].getsockname()[1]}"
        return self._addresses[service]

    async def play(self, statement: str) -> str:
        """Plays one statement as a script. Returns why it was refused, or an empty string."""
        outcome = self._day.scripts.play_now(statement)
        if self.core.failed:
            raise InternalError(self.core.failed)
        return outcome.error.removeprefix(f"{SOURCE}:1: ")

    async def deliver(self, send: Callable[[bytes], None], message: bytes) -> None:
        """Returns once the exchange has acted on the message, which it need not answer."""
        owed = {one: one.received + len(message) for one in self._day.connections.open}
        send(message)
        while all(one.received < total for one, total in owed.items()):
            await turns(1)

    async def _close(self) -> None:
        await self._held.aclose()
        self._day.driver.stop()
        for connection in list(self._day.connections.open):
            connection.abort()
        await self._day.connections.empty.wait()
