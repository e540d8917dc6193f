"""What the page is told, without a browser."""

import sys

import aiohttp
import pytest
from msgspec.structs import replace

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.common.work import finish
from bellcross.exchange.config.file import load_config
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.order import Order
from bellcross.exchange.engine.port import Port, PortKind
from bellcross.exchange.engine.side import BUY, SELL
from bellcross.exchange.engine.terms import OrderType
from bellcross.exchange.server.http.dashboard import samples

TEN = 100_000


class Site:
    def __init__(self, exchange):
        self.exchange, self.engine = exchange, exchange.core.engine
        self.script = Control(exchange.addresses["control"]).aio.script
        self.port = Port(PortKind.FIXED, "ELSE")
        self.engine.open_port(self.port, Reports())

    def order(self, side, shares, price, *terms):
        """One that belongs to no account, like a synthetic or a recorded one."""
        return Order(self.port, "ZVZZT", side, shares, price, *terms)

    def enter(self, *orders):
        for order in orders:
            self.engine.enter(order)
        self.exchange.core.flush()
        return orders[0]

    async def get(self, path, status=200, **query):
        url = f"http://{self.exchange.addresses['control']}{path}"
        async with aiohttp.request("GET", url, params=query) as response:
            assert response.status == status, await response.text()
            return await response.json() if "json" in response.content_type else response.headers

    async def ask(self, name, symbol="ZVZZT", **query):
        return await self.get(f"/dashboard/{name}", symbol=symbol, **query)

    async def trades(self, symbol="ZVZZT"):
        found = await self.ask("window", symbol, first=1, last=10**9)
        return [(one["shares"], one["price"], one["kind"]) for one in found["trades"][::-1]]

    async def steps(self, symbol="ZVZZT", **query):
        return [step["text"] for step in (await self.ask("why", symbol, **query))["steps"]]


@pytest.fixture
async def site(serve):
    return Site(await serve())


async def test_only_the_pages_files_need_no_token(serve):
    config = load_config("ci")
    site = Site(await serve(config, control=replace(config.control, token="0123456789abcdef")))
    for path in ("/", "/static/main.js"):
        assert "default-src 'none'" in (await site.get(path))["Content-Security-Policy"]
    for name in samples.SAMPLES:
        await site.get(f"/dashboard/{name}", 401)
    await site.get("/static/site.py", 404)


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("frame?depth=41", 400),
        ("window?symbol=ZVZZT&first=0&last=5", 400),
        ("window?symbol=NOPE&first=1&last=5", 404),
        ("why?record=999", 404),
        ("why?id=:999", 404),
        ("why?symbol=ZVZZT", 400),
        ("why?symbol=ZVZZT&reference=1&price=x", 400),
    ],
)
async def test_a_bad_question_is_refused_with_its_cause(site, path, status):
    assert (await site.get(f"/dashboard/{path}", status))["error"]


async def test_a_record_that_is_no_clients_order_cannot_be_cancelled(site):
    await site.script("symbol ZVZZT", "order A buy 100@10.00")
    for number in range(1, 5):
        with pytest.raises(ControlError, match="unknown order"):
            await site.script(f"cancel :{number}")


async def test_an_own_order_is_marked_however_far_back_and_at_its_shown_price(site):
    site.enter(*(site.order(BUY, 10, TEN) for _ in range(50)))
    await site.script(
        "symbol ZVZZT", "quote ARCA - 100@10.02", "order A buy 7@10.00", "order B buy 200@10.02",
        "order C buy 300@9.99 non-displayed",
    )  # fmt: skip

    async def bids(**query):
        rows = (await site.ask("frame", **query))["book"]["bids"]
        return [
            (r["price"], r["shares"], [p["shares"] for p in r["queue"] if p["own"]]) for r in rows
        ]

    shown = [("10.01", 200, [200]), ("10.00", 507, [7])]
    assert await bids(account="script") == shown
    assert await bids(account="script", hidden="true") == [*shown, ("9.99", 0, [300])]
    assert await bids(account="OTHER") == [("10.01", 200, []), ("10.00", 507, [])]


async def test_anothers_order_is_followed_through_its_replacements(site):
    first = site.enter(site.order(SELL, 300, TEN + 200))
    old = first.reference
    site.engine.replace(first, second := site.order(SELL, 200, TEN + 100))
    new = second.reference
    await site.script("symbol ZVZZT", "order A buy 50@10.01")
    site.engine.cancel(second)
    site.exchange.core.flush()
    timeline = [
        "added to the book: sell 300@10.02",
        f"replaced or repriced: now 200@10.01, as #{new}",
        "executed 50 [match 1]",
        "cancelled: the feed gives no cause",
    ]
    assert await site.steps(reference=old) == await site.steps(reference=new) == timeline
    assert (await site.ask("why", match=1, reference=new))["title"] == "A"


async def test_a_hidden_order_of_another_is_explained_while_it_rests(site):
    site.enter(site.order(BUY, 100, TEN, OrderType.NON_DISPLAYED))
    (row,) = (await site.ask("frame", hidden="true"))["book"]["bids"]
    assert await site.steps(reference=row["queue"][0]["reference"], price=row["price"]) == [
        "rests: ELSE's non-displayed order to buy 100, limit 10.00, ranked at 10.00, hidden"
    ]


async def test_a_frame_costs_no_more_on_a_large_book_and_old_orders_are_still_found(site):
    def calls(more):
        site.enter(*(site.order(BUY, 100, TEN - 100 * (n % 20)) for n in range(more)))
        made = []
        sys.setprofile(lambda *_: made.append(None))
        try:
            finish(samples.frame(site.exchange, samples.Frame("ZVZZT", hidden=True)))
        finally:
            sys.setprofile(None)
        return len(made)

    site.enter(site.order(SELL, 100, TEN + 700))
    assert calls(1500) >= calls(25_000)
    await site.script("symbol ZVZZT", "order A buy 60@10.07")
    assert await site.trades() == [(60, "10.07", "")]


async def test_curves_cross_at_the_would_be_price_and_a_large_cross_is_sketched(site):
    await site.script(
        "symbol ZVZZT", "order A buy 300 moc", "order B sell 200@10.01 loc",
        "order C sell 400@10.02",
    )  # fmt: skip
    cross = (await site.ask("frame"))["auction"]["next"]
    assert (cross["cross"], cross["price"], cross["shares"]) == ("closing", "10.02", 300)
    rungs = [["10.01", 300, 200], ["10.02", 300, 600]]
    assert [one for one in cross["rungs"] if one[0] in ("10.01", "10.02")] == rungs
    site.enter(*(site.order(BUY, 1, TEN) for _ in range(1000)))
    cross = (await site.ask("frame"))["auction"]["next"]
    assert cross["rungs"] == [["10.00", 1300, 0], *rungs]
    assert "sketch" in cross["note"]


async def test_each_options_series_has_its_own_book_trades_and_opening(site):
    await site.script(
        "market options", "symbol AAPL-P190", "quote ARCA 10@1.00 10@1.20",
        "order P sell 9@1.10", "order Q buy 2@1.10",
        "symbol AAPL-C200", "halt", "order A sell 5@2.10", "order B buy 3@2.10",
    )  # fmt: skip
    frame = await site.ask("frame", "AAPL-C200", find="aapl-")
    assert [one["symbol"] for one in frame["symbols"]] == ["AAPL-P190", "AAPL-C200"]
    assert frame["auction"]["next"]["rungs"] == [["2.10", 3, 5]]
    await site.script("resume", "replace A A2 2@2.15", "order C buy 1@2.15")
    assert await site.trades("AAPL-C200") == [(3, "2.10", "opening cross"), (1, "2.15", "")]
    assert await site.trades("AAPL-P190") == [(2, "1.10", "")]
    (row,) = (await site.ask("frame", "AAPL-P190"))["book"]["offers"]
    assert (row["price"], row["shares"]) == ("1.10", 7)
