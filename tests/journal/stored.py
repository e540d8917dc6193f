"""What a journal holds and what an exchange has sent, each read without the code under test."""

from collections import Counter, defaultdict

from bellcross.clients import BookBuilder
from bellcross.clients.control import Control
from bellcross.protocol import itch50, itto
from tests.gateway.harness import payloads
from tests.journal import by_the_book

DAY = "day-000001.journal"


def api(exchange):
    return Control(exchange.addresses["control"]).aio


def stored_streams(folder):
    streams = defaultdict(list)
    for _, _, parts in by_the_book.read((folder / DAY).read_bytes()):
        for kind, _, name, data in parts:
            if kind == b"S":
                streams[name.decode()] += payloads(data)
    return dict(streams)


def served_streams(exchange):
    core = exchange.core
    streams = core.feeds | {"/".join(key): one.stream for key, one in core.accounts.items()}
    return {name: payloads(one.read(0, one.size)) for name, one in streams.items() if one.size}


def salvages(folder):
    batches = by_the_book.read((folder / DAY).read_bytes())
    return sum(part[0] == b"X" for _, _, parts in batches for part in parts)


def change_input(folder, old, new):
    """The last input that has `old` now says something else, so that the replay really differs."""
    batches = by_the_book.read((folder / DAY).read_bytes())
    inputs = [p for _, _, parts in batches for p in parts if p[0] in b"RC" and old in p[3]]
    inputs[-1][3] = inputs[-1][3].replace(old, new)
    (folder / DAY).write_bytes(by_the_book.write(batches))


def forget_limits(folder):
    """Takes out the parts that release 0.1.0 did not write, and returns their data."""
    batches = by_the_book.read((folder / DAY).read_bytes())
    kept = [(at, wall, [p for p in parts if p[0] != b"M"]) for at, wall, parts in batches]
    (folder / DAY).write_bytes(by_the_book.write(kept))
    return [p[3] for _, _, parts in batches for p in parts if p[0] == b"M"]


async def check_feeds(exchange):
    """A subscriber's books are the exchange's, and no number or listing has come twice."""
    streams, control, once = served_streams(exchange), api(exchange), Counter()
    for name, codec in (("itch", itch50), ("itto", itto)):
        books = BookBuilder()
        for told in map(codec.decode, streams[name]):
            books.apply(told)
            kind = type(told).__name__
            if kind.startswith("Add") or "Replace" in kind:
                names = ("new_order_reference", "new_reference", "order_reference", "reference")
                once["order", next(getattr(told, n) for n in names if hasattr(told, n))] += 1
            elif hasattr(told, "match_number") and kind != "BrokenTrade":
                once["match", told.match_number] += 1
            elif kind in ("SystemEvent", "StockDirectory", "OptionDirectory"):
                key = next(
                    getattr(told, n)
                    for n in ("event_code", "stock", "option_id")
                    if hasattr(told, n)
                )
                once[name, kind, key] += 1
        assert books.unknown == 0
        for symbol in exchange.core.engine.stocks if name == "itch" else books.series.values():
            book = await control.book(symbol, depth=100)
            for built, kept in (
                (books[symbol].bids(), book.bids),
                (books[symbol].offers(), book.offers),
            ):
                assert [(x.price, x.shares) for x in built] == [(x.price, x.shares) for x in kept]
    assert [key for key, count in once.items() if count > 1] == []
