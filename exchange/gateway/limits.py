"""The limits that all accounts of one day share."""

from typing import final

from exchange.config import Limits


@final
class AccountLimits:
    def __init__(self, limits: Limits) -> None:
        self.open_orders = limits.open_orders
        self.messages = limits.messages
