"""The checklist for a feed handler on MoldUDP64."""

from .book_questions import Level
from .examiner import Failed, Step
from .mold_feed import MoldFeed, span

_LONG_GAP_ORDERS = 80  # Their messages fill more than three replies.


def _new_level(it: MoldFeed, orders: int = 4) -> tuple[Level, range]:
    """Returns a level and its messages, in which each Add Order is followed by its cancel."""
    level = it.questions.build_level(orders)
    return level, range(level.first, level.last + 1)


def _check_no_request(it: MoldFeed, why: str) -> None:
    if it.requests:
        raise Failed(f"the handler asked for {span(it.requests[0])}, though {why}")


async def _join(it: MoldFeed) -> None:
    a, b, server = (it.addresses[name] for name in ("mold", "mold_b", "rerequest"))
    answers = it.questions.address
    it.examiner.ask(
        "join",
        f"Join line A at {a} and line B at {b}, on interface {it.interface}. Re-requests go to"
        f" {server}. Then send the line `ready` to {answers}, by TCP.",
        mold=a, mold_b=b, interface=it.interface, rerequest=server, address=answers,
    )  # fmt: skip
    await it.questions.answer("the line `ready`")
    level, numbers = _new_level(it)
    await it.send(range(1, numbers.stop))
    await it.questions.ask(level)


async def _duplicates(it: MoldFeed) -> None:
    level, numbers = _new_level(it)
    for packet in (numbers[:3], numbers[3:4], numbers[3:4], numbers[1:2], numbers[3:]):
        await it.send(packet)  # The last begins with an old message, and goes on with new ones.
    await it.questions.ask(level)
    _check_no_request(it, "nothing was lost")


async def _reordering(it: MoldFeed) -> None:
    level, numbers = _new_level(it)
    for packet in (numbers[:2], numbers[3:5], numbers[2:3], numbers[5:]):
        await it.send(packet)
    await it.questions.ask(level)


async def _lose(it: MoldFeed, start: int, stop: int, orders: int = 4) -> range:
    """Loses a slice of a level's messages on both lines, and has it recovered."""
    level, numbers = _new_level(it, orders)
    lost = numbers[start:stop]
    await it.send(numbers[:start])
    await it.send(lost, "")
    if rest := numbers[stop:]:
        await it.send(rest)
    await it.examiner.until(lambda: it.resent.issuperset(lost), f"re-requests for {span(lost)}")
    await it.questions.ask(level)
    return lost


async def _loss(it: MoldFeed) -> None:
    await _lose(it, 2, it.examiner.random.randrange(3, 7))


async def _exact_request(it: MoldFeed) -> None:
    lost = await _lose(it, 2, it.examiner.random.randrange(3, 7))
    for asked in it.requests:
        if asked.start < lost.start or asked.stop > lost.stop:
            raise Failed(f"the handler lacked {span(lost)}, but asked for {span(asked)}")


async def _long_gap(it: MoldFeed) -> None:
    await _lose(it, 2, -2, _LONG_GAP_ORDERS)


async def _lost_request(it: MoldFeed) -> None:
    it.to_ignore = 2  # One for the gap on each line.
    await _lose(it, 2, 5)


async def _tail_loss(it: MoldFeed) -> None:
    await _lose(it, 5, 8)


async def _arbitration(it: MoldFeed) -> None:
    level, numbers = _new_level(it)
    for at, lines in enumerate(["AB", "B", "AB", "A", "BA", "B", "B", "AB"]):
        await it.send(numbers[at : at + 1], lines)
    await it.questions.ask(level)
    _check_no_request(it, "each message came on one line or the other")


STEPS = [
    Step("join", "Join the feed, and build the book", _join),
    Step("duplicates", "Drop repeated messages", _duplicates),
    Step("reordering", "Put packets back in order", _reordering),
    Step("loss", "Recover a lost packet", _loss),
    Step("exact-request", "Ask for exactly what is missing", _exact_request),
    Step("long-gap", "Recover more than one reply holds", _long_gap),
    Step("lost-request", "Ask again when no reply comes", _lost_request),
    Step("tail-loss", "Find a loss at the end from a heartbeat", _tail_loss),
    Step("arbitration", "Fill one line's gaps from the other", _arbitration),
]
