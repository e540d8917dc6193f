"""What an account may do, whichever protocol it speaks."""

from typing import Final, final

from ..engine.cause import Cause
from ..engine.port import Port
from .limits import AccountLimits, Unanswered
from .refusal import Refusal
from .terms import Firm

_BLANK: Final = b"    "
_MAX_FIRMS: Final = 1000


@final
class Account:
    def __init__(
        self,
        name: str,
        port: Port,
        other_firms: list[str] | None,
        cancel_on_disconnect: bool,
        limits: AccountLimits,
    ) -> None:
        """Makes an account. With None for `other_firms`, it may enter orders for any firm."""
        self.name = name
        self.port: Final = port
        self.cancel_on_disconnect = cancel_on_disconnect
        self.fix_reset = False  # Whether ResetSeqNumFlag (141) counts on any FIX.
        self.max_open_orders = limits.open_orders
        self.max_messages = limits.messages
        self.limits: Final = limits
        self.unanswered = Unanswered(limits.messages)
        self._any_firm = other_firms is None
        self._own = Firm(port.firm)
        self._firms = {firm.field: firm for firm in [*map(Firm, other_firms or []), self._own]}

    def apply_limits(self) -> None:
        """Copies the account's own limits from the shared ones."""
        self.max_open_orders = self.limits.open_orders
        self.max_messages = self.unanswered.limit = self.limits.messages

    def firm(self, field: bytes) -> Firm:
        if field == _BLANK:
            return self._own
        firm = self._firms.get(field)
        if firm is None:
            name = field.rstrip(b" ")
            room = self._any_firm and len(self._firms) < _MAX_FIRMS
            if not room or not name.isalnum() or name != name.upper():
                raise Refusal(Cause.FIRM_NOT_AUTHORIZED)
            firm = self._firms[field] = Firm(name.decode())
        return firm
