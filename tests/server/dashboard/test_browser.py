"""The page as a user meets it."""

import re
from fractions import Fraction

import pytest
from msgspec.structs import replace

from bellcross.clients.control import Control
from bellcross.exchange.config.file import load_config
from tests.gateway.harness import enter42

expect = pytest.importorskip("playwright.async_api", reason="playwright is not installed").expect


async def send(page, quantity, limit):
    await page.get_by_label("Quantity").fill(quantity)
    await page.get_by_label("Limit").first.fill(limit)
    await page.keyboard.press("Enter")


async def test_it_watches_the_open_sends_an_order_and_reads_why(serve, page):
    exchange = await serve("demo", speed=Fraction(0))
    control = Control(exchange.addresses["control"]).aio
    await page.goto(f"http://{exchange.addresses['control']}/")
    await expect(page.locator("#phase")).to_have_text("Pre-market")
    await expect(page.locator("#cross")).to_have_text("AAPL opening cross")
    await expect(page.locator("#cross-price")).to_have_text(
        str((await control.cross("AAPL")).price)
    )
    await expect(page.locator("#cross-near")).to_have_text(
        str((await control.indicator("AAPL")).near)
    )

    await page.select_option("#speed", "10")
    await page.click("#pause")
    await expect(page.locator("#phase")).to_have_text("Market open")
    await page.keyboard.press("p")
    await expect(page.locator("#pause")).to_have_text("Run")
    (opening,) = [one for one in await control.trades(symbol="AAPL", limit=1000) if one.cross]
    printed = page.locator("#trades tr", has_text="opening")
    await expect(printed).to_contain_text(f"09:30:00.000{opening.price} {opening.shares:,}")
    await printed.click()
    await expect(page.locator("#working")).to_contain_text(f"{opening.price} is chosen")

    await page.locator("#offers .place").first.click()
    await expect(page.locator("#steps")).to_contain_text("Added to the book: sell")

    await send(page, "lots", "200")
    await expect(page.locator("#outcome")).to_contain_text("quantity must be a whole number")
    await send(page, "100", "900")
    await expect(page.locator("#outcome")).to_contain_text("rejected")
    await expect(page.locator("#steps")).to_contain_text("Rule 4757(c)")
    await page.select_option("[name=route]", "scan")
    await send(page, "100", "205")
    await expect(page.locator("#why-terms")).to_contain_text("buy 100 AAPL @ 205.00")
    await page.click("#minute")
    await expect(page.locator("#steps")).to_contain_text(re.compile(r"Buys \d+@.*, filled"))


async def test_a_bots_orders_are_shown_as_text_and_controlled_behind_a_token(serve, page, sockets):
    config = load_config("ci")
    exchange = await serve(config, control=replace(config.control, token="open+sesame/0123456789"))
    address, urls = exchange.addresses["control"], []
    control = Control(address, token=exchange.token).aio
    bot = await sockets.login(exchange, "BOT")
    await bot.send(enter42("<img src=x>"), enter42("A leave=1 #", shares=300, display="N"))
    await bot.reports(3)  # Start of Day comes first.
    page.on("request", lambda request: urls.append(request.url))
    await page.goto(f"http://{address}/#token=wrong")
    await expect(page.locator("#token-error")).to_have_text("That token is wrong.")
    await page.fill("#token", exchange.token)
    await page.keyboard.press("Enter")

    await page.locator("#symbols tr", has_text="ZVZZT").click()
    await expect(page.locator("#sessions tbody")).to_contain_text("ouch42BOT")
    await page.select_option("#account", "BOT")
    await expect(page.locator("#bids .own")).to_have_text(["100"])
    await page.check("#hidden")
    await expect(page.locator("#bids .own")).to_have_text(["100", "300"])
    await page.locator("#bids .own").first.click()
    await expect(page.locator("#why-title")).to_have_text("BOT:<img src=x>")
    await expect(page.locator("#orders")).to_contain_text("BOT:<img src=x>")
    await expect(page.locator("main img")).to_have_count(0)

    await page.focus("#orders .body")
    for key in ("ArrowDown", "Enter", "Delete"):
        await page.keyboard.press(key)
    (cancelled,) = await bot.reports(1)
    assert (cancelled.token, cancelled.decrement_shares) == ("A leave=1 #", 300)
    await expect(page.locator("#steps")).to_contain_text("Cancelled 300")

    await control.script(
        "venue SLOW latency=1s", "symbol ZVZZT", "quote SLOW - 100@10.05",
        "order R buy 100@10.05 route=scan",
    )  # fmt: skip
    await expect(page.locator("#routes tbody")).to_have_text("SLOW100 ZVZZT 10.05away")
    await page.click("#halt")
    await expect(page.locator("#state")).to_have_text("halted")
    await page.click("#resume")
    await expect(page.locator("#halt")).to_be_visible()
    await page.click("#to-close")
    await expect(page.locator("#time")).to_have_text("15:59:50.0")
    await page.click("#to-close")
    await expect(page.locator("#phase")).to_have_text("Post-market")
    assert not [url for url in urls if "sesame" in url or not url.startswith(f"http://{address}/")]

    await page.context.set_offline(True)
    await expect(page.locator("#link")).to_contain_text(
        "Disconnected. This is the market at 16:00:00"
    )
    await page.context.set_offline(False)
    await expect(page.locator("#link")).to_contain_text("Connected")
