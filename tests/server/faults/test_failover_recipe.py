"""The manual's recipe for failing over, run as a bot's project would run it."""

from tests.server.http.test_fixture import python
from tests.test_manual import PAGES


async def test_the_recipe_passes(tmp_path, monkeypatch):
    monkeypatch.setenv("BELLCROSS_NETWORK_BACKUP", "true")
    section = PAGES["testing.md"].partition("## Failing over")[2]
    (tmp_path / "test_bot.py").write_text(section.split("```")[1].removeprefix("python"))
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert "1 passed" in output, output
