"""One run: an exchange, the bot, and then what the bot's accounts hold."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from .holdings import Holding, failure_of, read_holdings
from .processes import Group, Tail

_POLL_S = 0.02
_HEALTH_EVERY_S = 1
_CAUSE_CHARACTERS = 300


@dataclass(frozen=True)
class Run:
    key: str  # A digest of all that decides its result.
    day: str
    seed: str
    folder: str
    serve: list[str]
    bot: list[str]
    until: str
    timeout_s: float

    def __str__(self) -> str:
        return " ".join(filter(None, [self.day, self.seed and f"seed {self.seed}"]))


@dataclass
class Result:
    holdings: list[Holding] = field(default_factory=list)
    cause: str = ""  # Why it failed.
    log: str = ""


class _Failed(Exception):
    pass


def perform(run: Run, stopped: Callable[[], bool]) -> Result:
    """Performs a run. A failure is a result too. It gives up soon after `stopped` says so."""
    attempt, result = _Attempt(run, stopped), Result()
    try:
        # The group ends first, and with it any request that the thread still waits on.
        with ThreadPoolExecutor(1) as thread, Group(run.folder) as group:
            result.holdings = attempt.play(group, thread)
    except (_Failed, OSError) as error:
        result.cause = str(error)[:_CAUSE_CHARACTERS]
    result.log = "".join(f"--- {name}\n{tail.text()}" for name, tail in attempt.tails.items())
    return result


class _Attempt:
    def __init__(self, run: Run, stopped: Callable[[], bool]) -> None:
        self.tails: dict[str, Tail] = {}
        self._run = run
        self._stopped = stopped
        self._deadline = time.monotonic() + run.timeout_s
        self._control = ""
        self._checked = time.monotonic()

    def play(self, group: Group, thread: ThreadPoolExecutor) -> list[Holding]:
        run = self._run
        # -P: no module in the plan's folder may hide one that the exchange imports.
        serve = [sys.executable, "-P", "-m", "bellcross.exchange", "serve", *run.serve]
        self._exchange = group.start(serve, {}, subprocess.PIPE)
        self.tails["exchange"], announced = Tail(self._exchange.stderr), Tail(self._exchange.stdout)
        self._wait("the exchange to start", lambda: b"\n" in announced.data)
        addresses = json.loads(announced.data.partition(b"\n")[0])

        values = {**addresses, "seed": run.seed, "day": run.day}
        environment = {f"BELLCROSS_{name.upper()}": value for name, value in values.items()}
        bot = group.start(_fill_in(run.bot, values), environment, subprocess.STDOUT)
        self.tails["bot"] = Tail(bot.stdout)
        self._control = addresses["control"]
        self._wait("the bot to exit", lambda: bot.poll() is not None)
        self._check_health()  # If the market has stopped, that is why the bot did.
        if bot.returncode:
            raise self._ended("bot", bot.returncode)

        reading = thread.submit(read_holdings, addresses["control"], run.until, run.timeout_s)
        self._wait("the results", reading.done)
        return reading.result()

    def _wait(self, what: str, done: Callable[[], bool]) -> None:
        while self._exchange.poll() is None:
            if done():
                return
            if self._stopped():
                raise _Failed("interrupted")
            if time.monotonic() > self._deadline:
                raise _Failed(f"timed out after {self._run.timeout_s:g}s, waiting for {what}")
            if self._control and time.monotonic() > self._checked + _HEALTH_EVERY_S:
                self._check_health()
            time.sleep(_POLL_S)
        raise self._ended("exchange", self._exchange.returncode)

    def _check_health(self) -> None:
        """Raises if the market has stopped, since a bot may wait on it for ever."""
        if cause := failure_of(self._control, _HEALTH_EVERY_S):
            raise _Failed(f"the exchange failed: {cause}")
        self._checked = time.monotonic()

    def _ended(self, name: str, status: int) -> _Failed:
        how = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
        last_words = self.tails[name].text().strip().splitlines()[-1:]
        return _Failed(": ".join([f"the {name} {how}", *last_words]))


def _fill_in(words: list[str], values: dict[str, str]) -> list[str]:
    """Replaces each known {name} in a command. Other braces are the bot's own."""
    known = {**values, "python": sys.executable}
    return [re.sub(r"\{(\w+)\}", lambda name: known.get(name[1], name[0]), word) for word in words]
