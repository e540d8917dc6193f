"""The part of a config that makes a market what it is, as a flat table that JSON can hold."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path
from typing import Any

import msgspec

from ..common.errors import InputError
from ..config.model import Config

# A restart may change these. Whatever else a Config has, now or later, describes the market.
_FREE = {"source", "speed", "network", "sessions", "limits", "log", "control", "journal"}
_FREE |= {"login_tables", "changes"}  # What they say is in the other fields.
_SECRET = "password"
_SAMPLE_BYTES = 1 << 20
_SHOWN = 60


def describe(config: Config) -> dict[str, Any]:
    kept = {name: value for name, value in _fields(config).items() if name not in _FREE}
    kept["listings"] = {listing.symbol: listing for listing in config.listings}
    kept["imbalance_feed"] = config.network.imbalance_feed
    kept["session"] = config.sessions.name
    return {key: leaf for name, value in kept.items() for key, leaf in _leaves(name, value)}


def difference(stored: dict[str, Any], given: dict[str, Any]) -> str:
    """Returns the first difference, in words. A key that only one has is left to the replay."""
    for key, value in given.items():
        if key in stored and stored[key] != value:
            return f"{key} was {_shown(stored[key])}, and is now {_shown(value)}"
    return ""


def _shown(value: object) -> str:
    text = msgspec.json.encode(value).decode()
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."


def _fields(value: Any) -> dict[str, Any]:
    names = [one.name for one in fields(value)] if is_dataclass(value) else value.__struct_fields__
    return {name: getattr(value, name) for name in names if name != _SECRET}


def _leaves(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    inner: dict[str, Any] = {}
    if is_dataclass(value) or isinstance(value, msgspec.Struct):
        inner = _fields(value)
        yield key, "given"
    elif isinstance(value, dict):
        inner = {".".join(k) if isinstance(k, tuple) else str(k): v for k, v in value.items()}
        yield key, sorted(inner)
    elif isinstance(value, list | tuple):
        inner = {str(number): item for number, item in enumerate(value, 1)}
        yield key, f"{len(value)} in all"
    elif isinstance(value, Path):
        yield key, _fingerprint(value)
    elif isinstance(value, Enum):
        yield key, value.name
    elif value is None or isinstance(value, bool):
        yield key, value
    else:  # A seed may be too large for JSON's numbers.
        yield key, int(value) if isinstance(value, int) and abs(value) < 1 << 53 else str(value)
    for name, item in inner.items():
        yield from _leaves(f"{key}.{name}", item)


def _fingerprint(path: Path) -> str:
    """Identifies a recording by its size and ends. To read it all may take minutes.

    It may move, and the replay itself checks its middle.
    """
    try:
        with path.open("rb") as file:
            size, digest = os.fstat(file.fileno()).st_size, hashlib.sha256(file.read(_SAMPLE_BYTES))
            file.seek(max(size - _SAMPLE_BYTES, 0))
            digest.update(file.read())
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return f"a file of {size} bytes, {digest.hexdigest()[:16]}"
