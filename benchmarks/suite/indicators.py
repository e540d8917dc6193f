"""One round of closing indicators for a whole market, against the second that it has."""

import os
from collections.abc import Iterator
from pathlib import Path
from time import process_time

from bellcross.exchange.engine.terms import OrderType
from bellcross.exchange.engine.times import SECOND
from bellcross.protocol import itch50
from benchmarks.closing_book import ClosingBook
from benchmarks.measure import Disagreement, Plan, Ratio

_SYMBOLS = 8713
_ORDERS_EACH = 50
_DIRECTORY = "itch/directory-first1MiB.itch50"


def run(plan: Plan) -> Iterator[Ratio]:
    folder = os.environ.get("BELLCROSS_DATA")
    symbols = _listed(Path(folder, _DIRECTORY)) if folder else [f"S{n}" for n in range(_SYMBOLS)]
    symbols = symbols[: max(plan.operations // 20, 10)]
    book = ClosingBook(symbols, plan.seed)
    for symbol in symbols:
        book.fill(symbol, _ORDERS_EACH)
    book.engine.advance(book.engine.now_ns + SECOND)  # The first round works out every symbol.
    book.store.flush()
    title = (
        f"A round of indicators for {len(symbols):,} {'real' if folder else 'made-up'} symbols "
        f"of {_ORDERS_EACH} orders, a tenth of them changed, against its interval"
    )
    rounds = [_round(book, symbols) for _ in range(plan.runs)]
    yield Ratio(title, "microseconds of CPU", rounds, [1e6] * plan.runs)


def _listed(path: Path) -> list[str]:
    data, at, symbols = path.read_bytes(), 0, []
    while (end := at + 2 + int.from_bytes(data[at : at + 2])) <= len(data):
        message = itch50.decode(data[at + 2 : end])
        if isinstance(message, itch50.StockDirectory):
            symbols.append(message.stock)
        at = end
    return list(dict.fromkeys(symbols))


def _round(book: ClosingBook, symbols: list[str]) -> float:
    for symbol in book.random.sample(symbols, len(symbols) // 10):
        book.enter(symbol, OrderType.IO)
    before, start = book.itch.count, process_time()
    book.engine.advance(book.engine.now_ns + SECOND)
    book.store.flush()
    seconds = process_time() - start
    if book.itch.count - before != len(symbols):
        raise Disagreement("a round did not publish one indicator for each symbol")
    return seconds * 1e6
