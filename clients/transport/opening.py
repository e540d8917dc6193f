"""The result of `connect`, and the parsing of addresses."""

from collections.abc import Awaitable, Callable, Generator, Sequence
from typing import Any, Generic, Protocol, TypeVar

Addresses = str | Sequence[str]  # One, or several of the same service: a list, or with commas.


class Closable(Protocol):
    async def close(self) -> None: ...


T = TypeVar("T", bound=Closable)


class Opening(Generic[T]):
    """A connection yet to be opened. Use it in `async with`, or await it and call `close`."""

    def __init__(self, opened: T, start: Callable[[], Awaitable[None]]) -> None:
        self._opened = opened
        self._start = start

    async def __aenter__(self) -> T:
        try:
            await self._start()
        except BaseException:
            await self._opened.close()
            raise
        return self._opened

    async def __aexit__(self, *_: object) -> None:
        await self._opened.close()

    def __await__(self) -> Generator[Any, None, T]:
        return self.__aenter__().__await__()


def or_default(addresses: Addresses | None, default: str) -> Addresses:
    """An empty list is a mistake, for `listed` to refuse, and not a wish for the default."""
    return default if addresses is None or addresses == "" else addresses


def listed(addresses: Addresses) -> list[str]:
    """Returns each address once, in order. Raises ValueError for one that is malformed."""
    given = addresses.split(",") if isinstance(addresses, str) else addresses
    found = list(dict.fromkeys(str(address).strip() for address in given))
    if not found:
        raise ValueError("the list of addresses is empty")
    for address in found:
        host_and_port(address)
    return found


def host_and_port(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not (host and port.isdecimal() and 0 < int(port) < 65_536):
        raise ValueError(f'{address!r} is not an address like "127.0.0.1:15000"')
    return host.strip("[]"), int(port)
