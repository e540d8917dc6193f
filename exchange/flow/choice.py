"""The choice of a recording: which file to replay, and which of its symbols."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Recording:
    file: Path
    symbols: tuple[str, ...] = ()  # None at all means every one.

    def plays(self, symbol: str) -> bool:
        return not self.symbols or symbol in self.symbols
