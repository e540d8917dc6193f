"""What a port asks of the faults on its requests. The core's plan gives the answers."""

from typing import Final

from mypy_extensions import mypyc_attr

from ..engine.cause import Cause, Reason

ORDER: Final = "order"
CANCEL: Final = "cancel"
REPLACE: Final = "replace"
FAULT: Final = "fault"  # The name of each reason made here.

_REASONS: Final[dict[tuple[str, str], Reason]] = {}
_WRITTEN: Final[dict[Reason, str]] = {}


def reason_for(code: str, written: str) -> Reason:
    """Returns the one reason for a code of `reject_codes`, so that the event log has few."""
    if (code, written) not in _REASONS:
        sentence = "a fault rejects it" + (f" with code {code}" if code else "")
        reason = _REASONS[code, written] = Reason(FAULT, Cause.OTHER, "", sentence)
        _WRITTEN[reason] = written
    return _REASONS[code, written]


def chosen_code(reason: Reason) -> str:
    """Returns what the port writes for a fault's reason, and for any other nothing."""
    return _WRITTEN.get(reason, "")


@mypyc_attr(allow_interpreted_subclasses=True)
class RequestFaults:
    """The faults in force on one account of one protocol."""

    def ignores(self, request: str) -> bool:
        """Says whether a fault strikes this ORDER, CANCEL or REPLACE, which is then not read."""
        raise NotImplementedError

    def strike(self, kind: str) -> Reason | None:
        """Returns why a fault of this kind rejects the request in hand, if one does."""
        raise NotImplementedError

    def take_back(self) -> None:
        """Leaves the latest strike uncounted, since a rule rejects the request anyway."""
        raise NotImplementedError
