import os
import shutil
import sys
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

from bellcross.exchange.config.file import load_config
from bellcross.exchange.server.exchange import Exchange

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")
if examples := os.environ.get("BELLCROSS_EXAMPLES"):  # `make fuzz`, which passes its own seed.
    settings.register_profile(
        "fuzz", settings.default, derandomize=False, max_examples=int(examples)
    )
    settings.load_profile("fuzz")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Keeps the tests, and the programs that they start, out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BELLCROSS_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("BELLCROSS_CACHE_MB", raising=False)
        yield


@pytest.fixture(scope="session")
def data():
    """The folder of real Nasdaq data, which may not be redistributed."""
    folder = os.environ.get("BELLCROSS_DATA")
    if not folder:
        pytest.skip("BELLCROSS_DATA does not name the folder of real market data")
    return Path(folder)


@pytest.fixture(scope="session")
def tshark():
    return shutil.which("tshark") or pytest.skip("tshark is not installed")


@pytest.fixture
async def serve():
    """`await serve()` runs an Exchange in this process, on free ports, until the test ends.

    It takes a Config or a config's name, and Config fields to change. The result has `addresses`,
    and `driver.move_to(time_ns)` moves its clock.
    """
    async with AsyncExitStack() as running:

        async def start(config="ci", **changes):
            config = load_config(config) if isinstance(config, str) else config
            exchange = Exchange(replace(config, **changes).on_any_ports())
            return await running.enter_async_context(exchange)

        yield start


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("BELLCROSS_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"a skip is a failure in CI: {report.longrepr}"
    return report


@pytest.fixture(params=["as built", "as compiled"], scope="module")
def either_build(request):
    """Uncompiled, it also runs the branches that only the compiled build takes."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "as compiled":
            for name, module in list(sys.modules.items()):
                if name.startswith("bellcross.") and vars(module).get("COMPILED") is False:
                    patch.setattr(module, "COMPILED", True)
        yield
