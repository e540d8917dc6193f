"""The table of results, and the folder beside it that remembers each finished run."""

import csv
import fcntl
import io
import os
import re
from pathlib import Path
from typing import Self

import msgspec

from ...common.errors import InputError
from ...common.spreadsheet import as_text
from .holdings import Holding
from .run import Result, Run

_FIGURES = ("fills", "bought", "sold", "position", "fees", "profit")
_HEADER = ("day", "seed", "status", "account", "symbol", *_FIGURES, "cause")


class Table:
    """The results, in the plan's order and with no wall time, so equal runs give equal bytes."""

    def __init__(self, path: Path, runs: list[Run]) -> None:
        self.path = path
        self.folder = path.with_name(f"{path.name}.runs")
        self.results: dict[str, Result] = {}
        self._runs = runs

    def __enter__(self) -> Self:
        if self.path.exists():
            with self.path.open("rb") as file:
                head = file.read(64)
            if head and not re.match(rb"\W*day\W+seed\W+status", head):
                raise InputError(f"{self.path}: not a table of results, so it is not replaced")
        self.folder.mkdir(parents=True, exist_ok=True)
        self._lock = (self.folder / "lock").open("wb")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._lock.close()
            raise InputError(f"{self.path}: another batch is writing it") from None
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with self._lock:
            if kind is None or self.results:
                _replace(self.path, self._csv().encode())

    def recall(self) -> None:
        for run in self._runs:
            try:
                saved = (self.folder / f"{run.key}.json").read_bytes()
                self.results[run.key] = Result(msgspec.json.decode(saved, type=list[Holding]))
            except (FileNotFoundError, msgspec.DecodeError):
                continue

    def add(self, run: Run, result: Result) -> None:
        self.results[run.key] = Result(result.holdings, result.cause)
        _replace(self.log_of(run), result.log.encode())
        saved = self.folder / f"{run.key}.json"
        if result.cause:
            saved.unlink(missing_ok=True)
        else:
            _replace(saved, msgspec.json.encode(result.holdings))

    def log_of(self, run: Run) -> Path:
        return self.folder / f"{run.key}.log"

    def _csv(self) -> str:
        text = io.StringIO()
        table = csv.DictWriter(text, _HEADER, lineterminator="\n")
        table.writeheader()
        for run in self._runs:
            row, result = {"day": as_text(run.day), "seed": run.seed}, self.results.get(run.key)
            if result is None:
                table.writerow(row | {"status": "not run"})
            elif result.cause:
                table.writerow(row | {"status": "failed", "cause": as_text(result.cause)})
            else:
                for holding in result.holdings or [Holding()]:
                    names = {"account": as_text(holding.account), "symbol": as_text(holding.symbol)}
                    figures = {name: getattr(holding, name) for name in _FIGURES}
                    table.writerow(row | {"status": "ok"} | names | figures)
        return text.getvalue()


def _replace(path: Path, data: bytes) -> None:
    """Writes a file atomically: an interruption leaves the old one or the new."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(data)
    os.replace(partial, path)
