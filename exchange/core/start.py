"""Makes a day's core, and plays its start-up script."""

from ..common.errors import InputError
from ..common.failure import InternalError, describe
from ..config.model import Config
from ..engine.times import format_time
from .core import Core
from .inputs import RESUME_SCRIPT, Script
from .script import SOURCE, Outcome


def start(config: Config, start_ns: int) -> Core:
    """Returns a core that has played its start-up script. Raises InputError or InternalError."""
    try:
        core = Core(config, start_ns)
        try:
            _set_up(core, start_ns)
        except Exception:
            core.close()
            raise
    except InputError:
        raise
    except Exception as error:
        raise InternalError(f"{config.source}: the day cannot start: {describe(error)}") from error
    return core


def play_script(core: Core, now_ns: int, text: str) -> Outcome:
    """Steps through a whole script. It may leave the market's time later than `now_ns`."""
    core.step(now_ns, script := Script(text))
    while script.outcome.waits_until_ns:
        core.step(script.outcome.waits_until_ns, RESUME_SCRIPT)
    return script.outcome


def _set_up(core: Core, start_ns: int) -> None:
    if core.ended:
        raise InputError(
            f"the trading day is over at {format_time(start_ns)[:8]} in New York: "
            "choose another time with --start or clock.start"
        )
    if script := core.config.script:
        outcome = play_script(core, start_ns, script)
        if fault := outcome.error or next(iter(outcome.failures), ""):
            raise InputError(core.config.control.script + fault.removeprefix(SOURCE))
