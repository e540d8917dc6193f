"""Settings from the environment, for containers: BELLCROSS_<TABLE>_<KEY> beats the file."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..common.errors import InputError
from . import tables
from .model import Control, Fees, Journal, Limits, Log, Network, Sessions, Table

_PREFIX = "BELLCROSS_"
_TABLES: dict[str, type[Table]] = {
    "clock": tables.Clock,
    "market": tables.Market,
    "feeds": tables.Feeds,
    "network": Network,
    "sessions": Sessions,
    "limits": Limits,
    "log": Log,
    "control": Control,
    "fees": Fees,
    "journal": Journal,
}
_SHORT = {
    "host": "network_host",
    "interface": "network_interface",
    "ttl": "network_ttl",
    "token": "control_token",
    "script": "control_script",
    "journal": "journal_folder",
    "start": "clock_start",
    "speed": "clock_speed",
    "seed": "market_seed",
}


def apply_environment(
    environment: Mapping[str, str],
    document: dict[str, Any],
    check: Callable[[type[Table], object, str], object],
) -> None:
    """Writes the variables into the TOML document. An empty one counts as unset.

    `check` raises ValueError for a table that is wrong.
    """
    for variable, text in sorted(environment.items()):
        name = variable.removeprefix(_PREFIX).lower()
        table, _, key = _SHORT.get(name, name).partition("_")
        if not (variable.startswith(_PREFIX) and table in _TABLES and key and text.strip()):
            continue
        key, values = key.replace("_", "-"), list[object]([text.strip()])
        values += [int(text)] if re.fullmatch("-?[0-9]{1,30}", text.strip()) else []
        for value in values:
            try:
                check(_TABLES[table], {key: value}, table)
                break
            except ValueError as error:
                if value is values[-1]:
                    raise InputError(f"{variable}: {error}") from None
        if isinstance(document.setdefault(table, {}), dict):
            document[table][key] = value
