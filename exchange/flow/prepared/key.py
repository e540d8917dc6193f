"""Names a prepared recording by all that decides its content."""

import hashlib
from contextlib import suppress
from functools import cache as once
from pathlib import Path

from ...engine.times import SECOND
from ..choice import Recording
from ..formats import lobster
from ..formats.recorded_file import partners
from .cache import Cache, Damaged, TooLarge, read_entry
from .progress import Progress

_CHUNK_BYTES = 1 << 20
_LARGE_BYTES = 1 << 24  # A smaller file is hashed each time.
_SETTLED_NS = 3 * SECOND  # Some file systems keep times to two seconds.
# In a clone, these change while the version does not.
_SOURCES = ("flow/formats/*.py", "flow/prepared/*.py", "engine/events.py", "engine/terms.py")


def name_of(*facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def key_of(recording: Recording, cache: Cache, quickly: bool = False) -> str | None:
    """Returns None if that needs a large file hashed and must be done `quickly`. Raises OSError."""
    digests = []
    for path in (recording.file, *partners(recording.file)):
        digests.append(b"" if path is None else _digest(path, cache, quickly))
    if None in digests:
        return None
    return name_of(_program(), digests, lobster.ticker(recording.file.name), recording.symbols)


def status_of(path: Path) -> tuple[int, ...]:
    """Any write changes this. Unlike the time of modification, the last cannot be set back."""
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _digest(path: Path, cache: Cache, quickly: bool) -> bytes | None:
    """Returns a file's SHA-256. A large one's is remembered, for as long as its status stays."""
    status = status_of(path)
    if path.stat().st_size < _LARGE_BYTES:
        return _hash(path)
    name = name_of(str(path.resolve()), status)
    if entry := cache.open(name):
        with entry, suppress(Damaged):
            return b"".join(block for block, _ in read_entry(entry))
    if quickly:
        return None
    settled = False  # If not, a write could follow that leaves the times as they are.
    with suppress(OSError):
        settled = cache.now_ns() - status[-1] > _SETTLED_NS
    digest = _hash(path)
    if settled and status_of(path) == status:
        with suppress(OSError, TooLarge):
            cache.write(name, [digest]).close()
    return digest


def _hash(path: Path) -> bytes:
    digest, progress = hashlib.sha256(), Progress("checking the recording", path)
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            digest.update(chunk)
            progress.reach(file.tell())
    return digest.digest()


@once
def _program() -> str:
    from importlib.metadata import version  # It would slow every start.

    exchange = Path(__file__).parents[2]
    sources = [path.read_bytes() for pattern in _SOURCES for path in sorted(exchange.glob(pattern))]
    return name_of(version("bellcross"), hashlib.sha256(b"".join(sources)).digest())
