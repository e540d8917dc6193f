"""Logs how much of a large file has been read."""

from pathlib import Path

import structlog

_LEAST_STEP_BYTES = 1 << 25
_MOST_LINES = 50

log = structlog.get_logger()


class Progress:
    def __init__(self, event: str, path: Path) -> None:
        self._event = event
        self._path = path
        self._size = max(path.stat().st_size, 1)
        self._step = max(self._size // _MOST_LINES, _LEAST_STEP_BYTES)
        self._next = 0 if self._size > self._step else self._step

    def reach(self, offset: int) -> None:
        if offset >= self._next:
            self._next = offset + self._step
            log.info(self._event, file=str(self._path), percent=100 * offset // self._size)
