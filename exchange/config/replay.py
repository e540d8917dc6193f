"""The `[replay]` table, and what a replay changes in the rest of a config."""

from dataclasses import replace
from pathlib import Path

from msgspec import field

from ..common.errors import InputError, located
from ..engine.times import HOUR
from ..flow.choice import Recording
from ..flow.recording import chosen_symbols, parse_symbols
from ..flow.replay.replay import begins_ns
from .model import Config, Table


class ReplayTable(Table, frozen=True):
    file: str
    symbols: list[str] = field(default_factory=list)

    def recording(self, source: str) -> Recording:
        """Returns the recording. A relative file starts from the folder of the config, `source`."""
        with located("replay.symbols"):
            symbols = parse_symbols(self.symbols)
        if "\0" in self.file:
            raise ValueError("replay.file: it is not a file's name")
        return Recording(Path(source).parent / Path(self.file).expanduser(), symbols)


def with_replay_options(config: Config, file: Path | None, symbols: str | None) -> Config:
    """Applies `--replay` and `--symbols`. With another file, the clock starts at its beginning."""
    if file is not None:
        return with_replay(config, Recording(file, chosen_symbols(symbols)), None)
    if symbols is None:
        return config
    if config.replay is None:
        raise InputError("--symbols chooses from a recording: add --replay FILE")
    return with_replay(
        config, Recording(config.replay.file, chosen_symbols(symbols)), config.start_ns
    )


def with_replay(config: Config, recording: Recording, start_ns: int | None) -> Config:
    """Lets a recording stand in for the traders, away quotes and price bands of its symbols.

    With no `start_ns` the clock starts where the recording begins.
    """
    # A bundled config's previous closes are made up, and would set off the short sale test.
    bundled = not Path(config.source).is_file()
    return replace(
        config,
        replay=recording,
        start_ns=max(begins_ns(recording), 4 * HOUR) if start_ns is None else start_ns,
        settings=replace(config.settings, price_bands=False),
        listings=[
            replace(each, previous_close=0) if bundled and recording.plays(each.symbol) else each
            for each in config.listings
        ],
        quotes={key: quote for key, quote in config.quotes.items() if not recording.plays(key[0])},
        traders={name: each for name, each in config.traders.items() if not recording.plays(name)},
    )
