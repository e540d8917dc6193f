"""The manual's recipe for rejects and unsolicited cancels, run as a bot's project would run it."""

from tests.server.http.test_fixture import python
from tests.test_manual import PAGES


async def test_a_gateway_is_told_no(tmp_path):
    recipe = PAGES["testing.md"].split("## Rejects,")[1].split("```python")[1].split("```")[0]
    (tmp_path / "test_gateway.py").write_text(recipe)
    options = "--asyncio-mode=auto", "-p", "no:hypothesispytest"
    assert "1 passed" in (await python(tmp_path, "pytest", *options))[1]
