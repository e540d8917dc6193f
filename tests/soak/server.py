"""The exchange as a process of its own, with a journal."""

import asyncio
import json
import sys
from contextlib import asynccontextmanager
from pathlib import Path

import aiohttp
import psutil

from bellcross.clients.control import Control
from tests.soak.findings import require

BELLCROSS = [sys.executable, "-m", "bellcross.exchange"]
CONFIG = Path(__file__).with_name("soak.toml")
PATIENCE_S = 60  # With anything that makes no progress.


class Server:
    def __init__(self, pid, addresses):
        self.addresses = addresses
        self.control = Control(addresses["control"], timeout=PATIENCE_S).aio
        self._pid = pid

    def memory(self):
        return psutil.Process(self._pid).memory_info().rss

    async def metrics(self, family):
        """By the value of the label."""
        async with aiohttp.request("GET", f"http://{self.addresses['control']}/metrics") as answer:
            lines = (await answer.text()).splitlines()
        return {
            line.split('"')[1]: int(line.split()[1])
            for line in lines
            if line.startswith(f"bellcross_{family}{{")
        }


@asynccontextmanager
async def child(*arguments, **pipes):
    process = await asyncio.create_subprocess_exec(
        *BELLCROSS, *map(str, arguments), stdout=asyncio.subprocess.PIPE, **pipes
    )
    try:
        yield process
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


@asynccontextmanager
async def served(folder, recovery_s=0):
    """It must stop cleanly, having logged no warning."""
    path, journal = folder / "log", folder / "journal"
    with path.open("w") as log:
        async with child("serve", CONFIG, "--any-ports", "--journal", journal, stderr=log) as it:
            try:
                line = await asyncio.wait_for(it.stdout.readline(), PATIENCE_S + recovery_s)
                require(line, "the exchange did not start")
                yield Server(it.pid, json.loads(line))
                it.terminate()
                status = await asyncio.wait_for(it.wait(), PATIENCE_S)
                require(status == 0, "the exchange did not stop cleanly")
            finally:
                sys.stderr.write(logged := path.read_text()[-4000:])
    require(not logged, "the exchange logged trouble")
