"""A reader's place in a list that is read from its newest row back."""

Position = tuple[int, int]  # Each list says what its two numbers mean.


class Paging:
    def __init__(self, before: Position | None = None) -> None:
        self.before = before  # Only the rows older than this are wanted.
        self.reached: Position = (0, 0)  # That of the latest row given.

    def last(self, count: int) -> int:
        """Returns the newest record to read, in a stream that the first number counts."""
        return count if self.before is None else min(count, self.before[0] - 1)
