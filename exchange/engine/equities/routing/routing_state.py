"""What is remembered of an order while it may route."""

from typing import final

from ...strategy import Strategy


@final
class RoutingState:
    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.tried: dict[str, int] = {}  # The serial of the quote that each venue was tried at.
        self.begun = False
        self.posted = False  # It has been on the book under its present reference.
        self.discretion = 0  # The end of its range, at the moment that it leaves the book.
