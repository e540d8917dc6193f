"""The checklist for a feed handler on SoupBinTCP."""

from collections.abc import Awaitable, Callable, Iterator

from .book_questions import BookQuestions
from .examiner import Examiner, Step
from .market import Market
from .session_steps import OPENING_STEPS, RECOVERY_STEPS, TcpCounterparty


class SoupFeed(TcpCounterparty):
    def __init__(self, examiner: Examiner, market: Market, feed: str) -> None:
        super().__init__(examiner, market, feed)
        self.questions = BookQuestions(examiner, market, feed)

    async def open(self, host: str, ports: Iterator[int]) -> dict[str, str]:
        addresses = await super().open(host, ports)
        await self.questions.open(host, next(ports))
        return addresses | {"answers": self.questions.address}

    async def close(self) -> None:
        await self.questions.close()
        await super().close()

    async def lose_messages(self) -> Callable[[], Awaitable[None]]:
        """Delivers half of a price level's messages, and loses the rest."""
        seen = self.questions.build_level()
        await self.questions.ask(seen)
        (await self.logged_in()).connection.muted = True
        whole = self.questions.build_level(onto=seen)
        await self.examiner.until(lambda: self.session.sent >= whole.last, "the feed")
        return lambda: self.questions.ask(whole)


async def _book(it: SoupFeed) -> None:
    await it.questions.ask(it.questions.build_level())


STEPS = [*OPENING_STEPS, Step("book", "Build the book", _book), *RECOVERY_STEPS]
