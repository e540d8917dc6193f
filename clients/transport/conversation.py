"""Requests that wait for their answers, and are sent again after a resume.

Sending one twice is safe: the exchange ignores a used token, and a size in a cancel or a modify
is a total rather than a step.
"""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from bellcross.protocol.layout import Message

from ..errors import Disconnected, NoAnswer
from ..reports import Report


class Link(Protocol):
    """A sequenced stream that resumes by itself."""

    address: str
    next_sequence: int
    drops: int
    up: asyncio.Event
    on_resume: Callable[[], None]

    async def open(self, sequence: int) -> None: ...
    async def read(self) -> list[bytes]: ...
    def send(self, message: bytes, /) -> None: ...
    async def close(self) -> None: ...


@dataclass(slots=True, eq=False)
class _Request:
    data: bytes
    settles: Callable[[Report], bool]
    answer: "asyncio.Future[Report | None]"


class Conversation:
    def __init__(self, link: Link, protocol: str, timeout: float) -> None:
        self.ended: str | None = None
        self._link = link
        self._protocol = protocol
        self._timeout = timeout
        self._waiting: dict[str, _Request] = {}
        link.on_resume = self._send_again

    async def ask(
        self, message: Message, tokens: list[str], settles: Callable[[Report], bool]
    ) -> Report:
        """Sends `message`, and returns the first report about one of `tokens` that settles it."""
        self.check_open()
        answer = asyncio.get_running_loop().create_future()
        request = _Request(message.LAYOUT.encode(message), settles, answer)
        self._waiting.update(dict.fromkeys(tokens, request))
        drops = self._link.drops
        try:
            self._link.send(request.data)
            async with asyncio.timeout(self._timeout):
                report: Report | None = await answer
        except TimeoutError:
            raise self._no_answer(message, self._link.drops - drops) from None
        finally:
            for token in tokens:
                self._waiting.pop(token, None)
        if report is None:
            raise Disconnected(f"{self.ended}, with {type(message).__name__} unanswered")
        return report

    async def tell(self, message: Message) -> None:
        """Sends, once, a message that may rightly get no answer."""
        self.check_open()
        try:
            async with asyncio.timeout(self._timeout):
                await self._link.up.wait()
        except TimeoutError:
            raise Disconnected(f"the connection to {self._link.address} is down") from None
        self._link.send(message.LAYOUT.encode(message))

    def check_open(self) -> None:
        if self.ended:
            raise Disconnected(self.ended)

    def _no_answer(self, message: Message, drops: int) -> NoAnswer:
        text = (
            f"{self._link.address} did not answer {type(message).__name__} in {self._timeout:g} s"
        )
        if drops > 1:
            text += f" and hung up {drops} times: is it an {self._protocol} port?"
        return NoAnswer(text)

    def hear(self, token: str, report: Report) -> None:
        request = self._waiting.get(token)
        if request and not request.answer.done() and request.settles(report):
            request.answer.set_result(report)

    def _unanswered(self) -> list[_Request]:
        return [each for each in dict.fromkeys(self._waiting.values()) if not each.answer.done()]

    def _send_again(self) -> None:
        for request in self._unanswered():
            self._link.send(request.data)

    def end(self, cause: str) -> None:
        self.ended = self.ended or cause
        for request in self._unanswered():
            request.answer.set_result(None)
