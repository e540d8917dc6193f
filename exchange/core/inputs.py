"""The inputs of `Core.step`: all that can change the market, and all that a journal replays.

They are plain classes because a compiled dataclass is slow to make.
"""

from typing import Final, final

from ..config.model import Limits
from ..gateway.fix.port import FixPort
from ..gateway.translator import Translator
from .script import Outcome


@final
class Advance:
    """The clock has reached the step's time."""


@final
class Login:
    """A client logs in. The first login on each protocol opens the account."""

    def __init__(self, protocol: str, name: str) -> None:
        self.protocol = protocol
        self.name = name


@final
class Receive:
    """Whole Unsequenced Data packets, or whole FIX messages, or none when FIX's timers are due.

    If they are `suspect`, they once caused an internal error, and each new order is rejected.
    """

    def __init__(self, account: Translator, packets: bytes, suspect: bool = False) -> None:
        self.account = account
        self.packets = packets
        self.suspect = suspect


@final
class LogOut:
    """The exchange ends a FIX connection. The Logout takes a number, even after the day."""

    def __init__(self, account: FixPort, cause: str) -> None:
        self.account = account
        self.cause = cause


@final
class Disconnect:
    """The account's last connection has closed."""

    def __init__(self, account: Translator) -> None:
        self.account = account


@final
class Script:
    """A script, played up to its first move of the clock. `outcome` is filled in as it plays."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.outcome = Outcome()


@final
class ResumeScript:
    """The latest script goes on, at its `outcome.waits_until_ns`, up to its next move."""


@final
class SetLimits:
    """The limits on accounts, their open orders and their messages from now on."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits


Input = Receive | Advance | Login | LogOut | Disconnect | Script | ResumeScript | SetLimits

ADVANCE: Final = Advance()
RESUME_SCRIPT: Final = ResumeScript()
