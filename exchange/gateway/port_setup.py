"""The one argument that every protocol's translator is made from."""

from dataclasses import dataclass
from typing import final

from ..common.stream import Stream
from ..engine.engine import Engine
from .account import Account
from .message_log import PortLog
from .options_ports import OptionsPorts
from .wall_time import WallTime


@final
@dataclass(frozen=True)
class PortSetup:
    account: Account
    stream: Stream  # Takes what is sent to the account.
    engine: Engine
    options: OptionsPorts
    wall: WallTime
    comp_id: str  # The exchange's, on FIX.
    reports: Stream  # The same as `stream`, except on FIX with report latency.
    log: PortLog
