"""Requests that wait for their answers, and are sent again after a resume.

Sending one twice is safe: the exchange ignores a used token, and a size in a cancel or a modify
is a total rather than a step.
"""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from bellcross.protocol.layout import Message

from ..errors import Disconnected, NoAnswer
from ..reports import Report


class Link(Protocol):
    """A sequenced stream of messages that resumes by itself."""

    address: str
    next_sequence: int
    drops: int
    up: asyncio.Event
    on_resume: Callable[[], None]
    stalled: Callable[[], bool]

    @property
    def last_sequence(self) -> int: ...
    def numbers_of(self, messages: list[bytes], /) -> Sequence[int]: ...
    async def open(self, sequence: int) -> None: ...
    async def read(self) -> list[bytes]: ...
    def send(self, message: bytes, /) -> None: ...
    async def close(self) -> None: ...


@dataclass(slots=True, eq=False)
class _Request:
    data: bytes
    is_answer: Callable[[Report], bool]
    answer: "asyncio.Future[Report | None]"


class Requests:
    """The unanswered requests on one link."""

    def __init__(self, link: Link, timeout: float) -> None:
        self.ended: str | None = None
        self._link = link
        self._timeout = timeout
        self._waiting: dict[str, _Request] = {}
        self._first_resent: _Request | None = None
        link.on_resume, link.stalled = self._send_again, self._stalled

    async def request(
        self, message: Message, tokens: list[str], is_answer: Callable[[Report], bool]
    ) -> Report:
        """Sends `message`, and returns the first report on one of `tokens` that answers it."""
        self.check_open()
        answer = asyncio.get_running_loop().create_future()
        request = _Request(message.LAYOUT.encode(message), is_answer, answer)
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

    async def send(self, message: Message) -> None:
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
            text += (
                f": the exchange closes the connection at this request ({drops} times so far)."
                " Its log has the cause, such as an account's limit or a port of another protocol"
            )
        return NoAnswer(text)

    def on_report(self, token: str, report: Report) -> None:
        request = self._waiting.get(token)
        if request and not request.answer.done() and request.is_answer(report):
            request.answer.set_result(report)

    def _unanswered(self) -> list[_Request]:
        return [each for each in dict.fromkeys(self._waiting.values()) if not each.answer.done()]

    def _send_again(self) -> None:
        unanswered = self._unanswered()
        self._first_resent = next(iter(unanswered), None)
        for request in unanswered:
            self._link.send(request.data)

    def _stalled(self) -> bool:
        return self._first_resent is not None and not self._first_resent.answer.done()

    def end(self, cause: str) -> None:
        self.ended = self.ended or cause
        for request in self._unanswered():
            request.answer.set_result(None)
