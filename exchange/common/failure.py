"""Internal errors: the exchange's own faults, after which its state is unknown."""

from traceback import walk_tb

from .. import engine

EXIT_STATUS = 70  # EX_SOFTWARE.
_MOST_CHARACTERS = 300


class InternalError(Exception):
    """A step raised what it never should. The text says where, and `__cause__` has the rest."""


def describe(error: BaseException) -> str:
    """Returns one line that names the error."""
    if isinstance(error, InternalError):
        return str(error)
    text = " ".join(str(error).split())[:_MOST_CHARACTERS]
    return f"internal error: {type(error).__name__}{text and ': '}{text}"


def came_through_engine(error: BaseException) -> bool:
    """Returns whether the error interrupted an engine call, which may be left half done."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_tb(error.__traceback__))
    return any(module.startswith(f"{engine.__name__}.") for module in modules)
