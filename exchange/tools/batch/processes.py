"""Child processes that cannot outlive their run, however this process ends."""

import os
import signal
import subprocess
import threading
from contextlib import suppress
from typing import IO, Self

_KEPT_BYTES = 1 << 16
_GRACE_S = 2
# It leads the process group. Its input ends if we are killed, and it then takes the group with it.
_WATCHDOG = f"trap '' TERM; read line; kill -TERM 0; sleep {_GRACE_S}; kill -KILL 0"


class Tail:
    """Drains a pipe, and keeps its end."""

    def __init__(self, pipe: IO[bytes] | None) -> None:
        assert pipe is not None
        self.data = b""
        self._thread = threading.Thread(target=self._drain, args=[pipe], daemon=True)
        self._thread.start()

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := pipe.read(_KEPT_BYTES):
                self.data = (self.data + chunk)[-_KEPT_BYTES:]

    def text(self) -> str:
        """Returns the end of the output. Call it once the writer has ended."""
        self._thread.join(_GRACE_S)
        return self.data.decode(errors="replace")


class Group:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._children: list[subprocess.Popen[bytes]] = []
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )

    def __enter__(self) -> Self:
        return self

    def start(
        self, command: list[str], environment: dict[str, str], errors: int
    ) -> subprocess.Popen[bytes]:
        child = subprocess.Popen(
            command,
            bufsize=0,
            cwd=self._folder,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            process_group=self._watchdog.pid,
        )
        self._children.append(child)
        return child

    def __exit__(self, *_: object) -> None:
        self._signal(signal.SIGTERM)
        for child in self._children:
            with suppress(subprocess.TimeoutExpired):
                child.wait(_GRACE_S)
        self._signal(signal.SIGKILL)
        for child in self._children:
            child.kill()  # It may have left the group.
            child.wait()
        self._watchdog.communicate()

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._watchdog.pid, number)
