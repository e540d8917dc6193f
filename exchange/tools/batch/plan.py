"""Reads a plan into its runs. Any mistake is one InputError, before anything is started."""

import glob
import hashlib
import os
import shlex
import shutil
import tomllib
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta

from ...common.errors import InputError, located
from ...common.text_file import read_text
from ...config.file import load_config, read_table
from ...config.model import Table
from ...config.toml_values import Duration, Speed, TimeOfDay
from ...engine.times import MINUTE, SECOND, format_time
from .run import Run

MAX_RUNS = 100_000
_HASHED_BYTES = 1 << 20  # A larger file is known by its size and time.
_PLANNED = ("--any-ports", "--journal", "--replay", "--seed", "--speed", "--start")


class _Plan(Table, frozen=True):
    bot: str | list[str]
    config: str = ""
    days: str | list[str] = msgspec.field(default_factory=list)
    seeds: Annotated[int, Meta(ge=1, le=MAX_RUNS)] | list[int] = msgspec.field(default_factory=list)
    start: TimeOfDay | None = None
    until: TimeOfDay | None = None
    speed: Speed = Speed(0)
    timeout: Duration = Duration(10 * MINUTE)
    serve: list[str] = msgspec.field(default_factory=list)
    watch: list[str] = msgspec.field(default_factory=list)


def read_plan(path: Path) -> list[Run]:
    text = read_text(path)
    try:
        plan = read_table(_Plan, tomllib.loads(text, parse_float=Decimal), "")
        return _runs(plan, path.absolute().parent)
    except (ValueError, OSError, RecursionError) as error:
        raise InputError(f"{path}: {str(error).removeprefix(': ')}") from None


def _runs(plan: _Plan, folder: Path) -> list[Run]:
    bot = _command(plan.bot, folder)
    days = _files(folder, [plan.days] if isinstance(plan.days, str) else plan.days, "days")
    seeds = range(1, plan.seeds + 1) if isinstance(plan.seeds, int) else dict.fromkeys(plan.seeds)
    if not days and not seeds:
        raise ValueError('there is nothing to run: add seeds = 10, or days = ["days/*.itch"]')
    if max(len(days), 1) * max(len(seeds), 1) > MAX_RUNS:
        raise ValueError(f"a plan has at most {MAX_RUNS:,} runs")
    if not plan.timeout:
        raise ValueError("timeout: it must be above zero")
    serve = _serve(plan, folder)
    named = [word for word in (*bot, *serve) if os.path.isfile(folder / word)]
    sources = [_identity(folder / name) for name in named + _files(folder, plan.watch, "watch")]
    until = "" if plan.until is None else format_time(plan.until)
    common = _digest(version("bellcross"), bot, serve, until, sources)
    runs = []
    for day in days or [""]:
        recording = day and _identity(folder / day)
        for seed in [str(seed) for seed in seeds] or [""]:
            own = [*([f"--replay={day}"] if day else []), *([f"--seed={seed}"] if seed else [])]
            key, timeout_s = _digest(common, day, recording, seed), plan.timeout / SECOND
            runs.append(Run(key, day, seed, str(folder), serve + own, bot, until, timeout_s))
    return runs


def _command(given: str | list[str], folder: Path) -> list[str]:
    with located("bot"):
        words = shlex.split(given) if isinstance(given, str) else given
    if not words or not words[0] or any("\0" in word for word in words):
        raise ValueError('bot: give a command, like "{python} bot.py {ouch42}"')
    program = words[0]
    if program != "{python}" and not shutil.which(folder / program if "/" in program else program):
        raise ValueError(f"bot: {program} is not a program that can be run")
    return words


def _serve(plan: _Plan, folder: Path) -> list[str]:
    """Returns the arguments of `bellcross serve` that all runs share."""
    for word in plan.serve:
        if "\0" in word:
            raise ValueError(f"serve: {word!r} cannot be an argument")
        if (option := word.partition("=")[0]) in _PLANNED:
            raise ValueError(f"serve: {option} cannot be given here")
    words = ["--any-ports", f"--speed={Decimal(plan.speed.numerator) / plan.speed.denominator:f}"]
    if plan.config:
        own = folder / plan.config
        load_config(str(own) if own.is_file() else plan.config)
        words.insert(0, f"./{os.path.relpath(own, folder)}" if own.is_file() else plan.config)
    if plan.start is not None:
        words.append(f"--start={format_time(plan.start)}")
    return words + plan.serve


def _files(folder: Path, patterns: list[str], key: str) -> list[str]:
    names: dict[str, None] = {}
    for pattern in map(os.path.expanduser, patterns):
        found = [pattern] if (folder / pattern).is_file() else []
        found = found or sorted(glob.glob(pattern, root_dir=folder, recursive=True))
        if not (found := [name for name in found if (folder / name).is_file()]):
            raise ValueError(f"{key}: no file matches {pattern}")
        names.update(dict.fromkeys(found))
    return list(names)


def _identity(path: Path) -> str:
    status = path.stat()
    if status.st_size > _HASHED_BYTES:
        return f"{status.st_size} {status.st_mtime_ns}"
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _digest(*parts: object) -> str:
    return hashlib.sha256(msgspec.json.encode(parts)).hexdigest()[:20]
