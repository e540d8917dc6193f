import shutil

import pytest

from tests.server.conftest import sockets  # noqa: F401

_OFFLINE = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture
async def page():
    """A page in headless Chromium. An error in a script, or a breach of its policy, fails."""
    playwright = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    faults = []

    def logged(message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            faults.append(message.text)

    async with playwright.async_playwright() as driver:
        browser = await driver.chromium.launch(executable_path=chromium, args=_OFFLINE.split())
        page = await browser.new_page(viewport={"width": 1280, "height": 720})
        page.on("pageerror", faults.append)
        page.on("console", logged)
        playwright.expect.set_options(timeout=20_000)
        yield page
        await browser.close()
    assert faults == []
