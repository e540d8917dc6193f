"""Reads ahead, in slices, what a script will look up, since its step cannot pause.

This only saves time. The script gives the same results without it, as in a journal's replay.
"""

from collections.abc import Iterator

from ..common.errors import InputError
from ..common.work import Work
from ..scenario import reader
from ..scenario import statements as say
from .core import Core
from .script import SOURCE
from .trade_break import read_ahead

_NamesOrder = say.Expect | say.Cancel | say.Replace | say.Modify | say.TradeNow


def look_ahead(core: Core, script: str) -> Work[None]:
    history, entered = core.history, set[str]()
    for statement in _statements(script):
        if isinstance(statement, say.Break):
            yield from read_ahead(core, statement.match)
        elif isinstance(statement, _NamesOrder) and (id := statement.id) and id not in entered:
            if ":" in id:
                yield from history.catch_up()
            if entry := ":" in id and history.find(id):
                if isinstance(statement, say.Expect):
                    yield from core.order_cache.latest(entry)
            elif core.script_runner and not core.script_runner.sender.knows(id):
                yield from core.script_runner.sender.closest_ids(id)
                return  # The script stops there.
        if isinstance(statement, say.Enter | say.Replace):
            entered.add(statement.id if isinstance(statement, say.Enter) else statement.new_id)
        yield


def _statements(script: str) -> Iterator[say.Statement | None]:
    """Yields each line's statement, up to the first that cannot be read."""
    try:
        for line in script.split("\n"):
            yield next((step.statement for step in reader.parse(line, SOURCE)), None)
    except InputError:
        return
