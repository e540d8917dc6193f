"""Gives a new core what scripts and a recording had added: symbols, venues, ports and faults."""

from contextlib import suppress

from ...common.errors import InputError
from ...config import fault
from ...core.core import Core
from ...core.script import ScriptRunner
from ...engine.listing import Listing
from ...scenario import statements as say
from .stored_day import StoredDay


def script_runner(core: Core) -> ScriptRunner:
    """Returns the core's script runner, made as its first script would have made it."""
    core.script_runner = core.script_runner or ScriptRunner(core)
    return core.script_runner


def repeat_set_up(core: Core, stored: StoredDay) -> None:
    """Plays the scripts' set-up again, so that each stock gets the locate that it had.

    A statement that was refused is refused again.
    """
    locates = {told.stock: locate for locate, told in stored.itch.directory.items()}
    for step in stored.set_up:
        if isinstance(step.statement, say.UseSymbol):
            _list_through(core, stored, locates.get(step.statement.symbol, 0) - 1)
        with suppress(InputError):
            script_runner(core).player.play(step)
    _list_through(core, stored, len(locates))
    listed = {symbol: stock.listing.locate for symbol, stock in core.engine.stocks.items()}
    if listed != locates or len(core.options.series) != len(stored.itto.halted):
        raise RuntimeError("the stored feeds list other symbols than the stored market")
    for told in stored.itch.directory.values():
        core.engine.stocks[told.stock].listing.round_lot = told.round_lot_size


def _list_through(core: Core, stored: StoredDay, last: int) -> None:
    """Lists a recording's stocks up to locate `last`, from what the feed said of them."""
    for locate in range(len(core.engine.stocks) + 1, last + 1):
        told = stored.itch.directory[locate]
        core.engine.list_stock(
            Listing(
                told.stock,
                tier=1 if told.luld_tier == "1" else 2,
                etp=told.etp_flag == "Y",
                nasdaq_listed=told.market_category == "Q",
            )
        )


def repeat_faults(core: Core, stored: StoredDay, configured: tuple[str, ...]) -> None:
    """Sets the faults in the order of their effect, but not those cleared before their time."""
    said = [(stored.start_ns, fault.parse(text)) for text in configured]
    due: list[tuple[int, fault.Fault]] = []
    for time_ns, new in said + [(time_ns, each.fault) for time_ns, each in stored.faults]:
        if new.kind == "clear" and new.at is None:
            due = [(at, old) for at, old in due if at <= time_ns or new.only not in ("", old.kind)]
        due.append((max(time_ns, new.at or 0), new))
    for _, each in sorted(due, key=lambda pair: pair[0]):
        with suppress(ValueError):
            core.faults.set(each)
    core.faults.end_counted()
