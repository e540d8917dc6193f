"""The limits that all accounts of one day share, and an account's count of unanswered input."""

from typing import Final, final

from bellcross.protocol.errors import ProtocolError

DEFAULT_TOTAL_OPEN_ORDERS: Final = 2_500_000
BYTES_PER_COUNT: Final = 256  # A longer message counts several times, as it takes more disk.
LOCKOUT_MARGIN: Final = 1000  # Beyond the limit, this much leaves room to come back and cancel.


def total_or_default(open_orders: int, total_open_orders: int | None) -> int:
    return total_open_orders or max(DEFAULT_TOTAL_OPEN_ORDERS, open_orders)


@final
class AccountLimits:
    def __init__(self, open_orders: int, total_open_orders: int | None, messages: int) -> None:
        self.open_now = 0  # The live orders of all accounts.
        self.set(open_orders, total_open_orders, messages)

    def set(self, open_orders: int, total_open_orders: int | None, messages: int) -> None:
        self.open_orders = open_orders
        self.messages = messages
        self.total_open_orders = total_or_default(open_orders, total_open_orders)


@final
class Unanswered:
    """Counts the input that is journalled, but sends nothing and so meets no other limit."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._count = 0

    @property
    def over_limit(self) -> bool:
        return self._count > self.limit

    @property
    def locked_out(self) -> bool:
        """Whether the account loses its open orders, and may not log in again today."""
        return self._count > self.limit + LOCKOUT_MARGIN

    @property
    def cause(self) -> str:
        return f"the account has passed its limit of {self.limit} unanswered messages a day"

    def add(self, size: int) -> None:
        """Counts an input of `size` bytes. The one that passes the limit leaves all the margin."""
        count = self._count + (size + BYTES_PER_COUNT - 1) // BYTES_PER_COUNT
        self._count = count if self.over_limit else min(count, self.limit + 1)

    def check(self) -> None:
        if self.over_limit:
            raise ProtocolError(self.cause)
