"""What became of a client's message that was not simply taken."""

from typing import Final, final

ACCEPTED: Final = "accepted"
REJECTED: Final = "rejected"
IGNORED: Final = "ignored"
PENDING: Final = "pending"  # It waits for a cross, or for routed shares.
DELAYED: Final = "delayed"  # By a FIX gap or by latency. It is logged again when its turn comes.
UNKNOWN: Final = "unknown"  # It came before a salvage.
CLOSED: Final = "closed"  # Of a connection.
OUTCOMES: Final = [ACCEPTED, REJECTED, IGNORED, PENDING, DELAYED, UNKNOWN, CLOSED]

# The causes that several protocols share.
TOKEN_USED: Final = "its token was used before today, so it counts as a retransmission"
NO_SUCH_ORDER: Final = "it names no open order"


@final
class Remark:
    def __init__(self, outcome: str, cause: str, has_line: bool = True) -> None:
        """Without `has_line` the timeline leaves it out, as it does if an order event tells it."""
        self.outcome = outcome
        self.cause = cause
        self.has_line = has_line


AFTER_CLOSE: Final = Remark(IGNORED, "an earlier message closed the connection")
DAY_ENDED: Final = Remark(IGNORED, "the day has ended")
IN_FLIGHT: Final = Remark(DELAYED, "it is on its way, for the account's order latency", False)
