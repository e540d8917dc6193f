"""The journal's folder: a file for each day, and one exchange at a time."""

import fcntl
import os
import re
from contextlib import suppress
from pathlib import Path

from ..common.errors import InputError


def days(folder: Path) -> dict[int, Path]:
    """Returns the days' files by number, oldest first."""
    try:
        names = [re.fullmatch(r"day-([0-9]{6,})\.journal", name) for name in os.listdir(folder)]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return dict(sorted((int(name[1]), folder / name[0]) for name in names if name))


def number_of(day: Path) -> int:
    """Returns the number of a day's file, as `--day` takes it."""
    return int(day.stem.removeprefix("day-"))


class Folder:
    def __init__(self, path: Path, fsync: bool) -> None:
        """Locks the folder, at most for the life of the process. Raises InputError."""
        self.path = path
        self.fsync = fsync
        self.latest: Path | None
        try:
            if not path.exists():
                path.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
        except OSError as error:
            raise InputError(f"{path}: cannot hold a journal: {error.strerror}") from None
        try:
            try:
                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another exchange is using this journal") from None
            except OSError as error:
                raise InputError(f"{path}: cannot be locked: {error.strerror}") from None
            self._number, self.latest = max(days(path).items(), default=(0, None))
        except InputError:
            self.close()
            raise

    def add(self, beginning: bytes) -> Path:
        """Makes the next day's file, which appears whole or not at all."""
        path = self.path / f"day-{self._number + 1:06}.journal"
        partial = path.with_suffix(".partial")
        try:
            with partial.open("wb") as file:
                file.write(beginning)
                file.flush()
                if self.fsync:
                    os.fsync(file.fileno())
            partial.rename(path)
            if self.fsync:
                os.fsync(self._lock)
        except OSError as error:
            with suppress(OSError):
                partial.unlink()
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
        self._number, self.latest = self._number + 1, path
        return path

    def close(self) -> None:
        os.close(self._lock)
