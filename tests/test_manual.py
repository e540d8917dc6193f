"""Runs the manual's samples as written, with the default ports, on a host of their own."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import bellcross
from tests.image.bridge import listening
from tests.image.conftest import bridge  # noqa: F401

PROJECT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
}
ELSEWHERE = {
    "batch.md": "tests/tools/batch runs its plan",
    "certify.md": "tests/tools/certify runs its commands",
    "docker.md": "`make test-image` runs what needs no Docker engine",
    "testing.md": "tests/server/http/test_fixture.py has its sample",
}
SET_UP = ("make ", "pip ")  # What CI itself does.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.endswith("_proxy")} | {
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "PYTHONUNBUFFERED": "1",
    "NO_PROXY": "*",
}
# A fragment may await. It finds trades on the feeds, and a `client` with reports to read.
FRAGMENT = """
import ast, asyncio, sys
from bellcross import OttoClient, OuchClient

async def main():
    async with OttoClient.connect(username="page") as options:
        await options.buy("AAPL300118C00200000", 1)
    async with OuchClient.connect(username="page") as client:
        await client.buy("AAPL", 100, "208.00")
        code = compile(sys.argv[1], "sample", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        await eval(code, {"client": client})

asyncio.run(main())
"""


def samples(*languages):
    fence = rf"^```(?:{'|'.join(languages)})\n(.*?)^```"
    return {
        page: found
        for page, text in PAGES.items()
        if page not in ELSEWHERE and (found := re.findall(fence, text, re.M | re.S))
    }


PROGRAMS, COMMANDS = samples("python"), samples("sh", "console")


@pytest.fixture
def start(bridge, tmp_path, monkeypatch):  # noqa: F811
    host = bridge.host()
    shutil.copytree(PROJECT / "configs", tmp_path / "configs")
    monkeypatch.chdir(tmp_path)
    return lambda *command: host.start(command, ENVIRONMENT)


def open_market(start):
    listening(exchange := start("bellcross", "serve", "--start", "09:29:59.9", "--speed", "20"))
    return exchange


def finish(process):
    output, errors = process.communicate()
    assert process.returncode == 0, errors
    return output


def first_line(process):
    line = process.stdout.readline()
    assert line, process.stderr.read()


@pytest.mark.parametrize("page", PROGRAMS)
def test_each_program_runs_and_prints(page, start):
    open_market(start)
    for code in PROGRAMS[page]:
        fragment = re.search("^async (with|for)", code, re.M)
        process = start(sys.executable, "-c", *([FRAGMENT] if fragment else []), code)
        if fragment and "async for" in code:  # It would go on all day.
            first_line(process)
        else:
            assert finish(process)


@pytest.mark.parametrize("page", COMMANDS)
def test_each_command_succeeds(page, start, request):
    script, exchange = "".join(COMMANDS[page]), None
    lines = [
        line.removeprefix("$ ")
        for block in COMMANDS[page]
        for line in block.splitlines()
        if line.startswith("$ ") or not block.startswith("$ ")
    ]
    if "curl" in script and not shutil.which("curl"):
        pytest.skip("curl is not installed")
    for line in (line for line in lines if not line.startswith(SET_UP)):
        words = shlex.split(line.replace(".venv/bin/", ""), comments=True)
        if words[1] == "replay":
            words[2] = str(next(request.getfixturevalue("data").rglob(words[2])))
        if words[1] in ("serve", "journal") and exchange:
            exchange.terminate()
            finish(exchange)
            exchange = None
        if words[1] == "serve":
            listening(exchange := start(*words))
            continue
        if not exchange and "expect" in script:  # The demo's traders might take its orders first.
            listening(exchange := start("bellcross", "serve", "ci"))
        if not exchange and words[1] not in ("journal", "decode", "replay", "run"):
            exchange = open_market(start)
        if words[1] == "watch" or words[-1].endswith("imbalance_bot"):  # They go on for long.
            first_line(start(*words))
        else:
            output = finish(start(*words, *["--fail"] * (words[0] == "curl")))
            assert words[1] not in ("decode", "replay") or _shown(output, script)


def _shown(output, script):
    return bool(output) and " ".join(output.split()) in " ".join(script.split())


def test_the_fixtures_sample_is_a_test():
    sample, *_ = re.findall("```python\n.*?(async def .*?)```", PAGES["testing.md"], re.S)
    assert sample in (PROJECT / "tests/server/http/test_fixture.py").read_text()


def test_each_link_leads_somewhere():
    for page, text in PAGES.items():
        folder = PROJECT if page == "README.md" else PROJECT / "docs"
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = folder / (path or page)
            installed = Path(bellcross.__file__).parent / path.removeprefix("../")
            assert target.exists() or installed.exists(), f"{page}: {path}"
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                anchors = [
                    re.sub(r"[^\w -]", "", one).replace(" ", "-").lower() for one in headings
                ]
                assert anchor in anchors, f"{page}: {path}#{anchor}"
