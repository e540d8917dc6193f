"""The manual's recipe, run as a bot's project would run it."""

import re
from pathlib import Path

from tests.server.http.test_fixture import python


async def test_the_recipe_of_a_cancel_that_loses_passes(tmp_path):
    page = (Path(__file__).parents[2] / "docs/testing.md").read_text()
    recipe = re.search("## A cancel that loses.*?```python\n(.*?)```", page, re.S)[1]
    (tmp_path / "test_bot.py").write_text(recipe)
    _, output = await python(tmp_path, "pytest", "--asyncio-mode=auto", "-p", "no:hypothesispytest")
    assert "2 passed" in output
