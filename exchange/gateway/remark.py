"""What became of a client's message that was not simply taken."""

from typing import Final, final

REJECTED: Final = "rejected"
IGNORED: Final = "ignored"


@final
class Remark:
    def __init__(self, outcome: str, cause: str) -> None:
        self.outcome = outcome
        self.cause = cause
