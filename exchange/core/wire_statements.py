"""Plays the statements that act on a feed or a FIX session, and not on the market.

Two of them leave an announcement with a message's number, from which a salvage learns of them.
"""

import re
from collections.abc import Iterable, Iterator

from ..audit import event_log
from ..audit.history import event_of
from ..config.values import unknown
from ..engine.listing import Listing
from ..gateway.fix.port import FixPort
from ..scenario import statements as say
from .state import ExchangeState

RAW = re.compile(r"(\w+) message [0-9]+ is raw")
SESSION_RESET = re.compile(r"(\w+/.*) numbers its FIX messages from 1 again")


def announce(core: ExchangeState, listing: Listing, statement: say.Announce) -> None:
    """Sends an ITCH message about a stock. A field that is None is the time."""
    from bellcross.protocol import itch50  # Its layouts would slow every start.

    now_ns, kind = core.engine.now_ns, itch50.codec.layouts[statement.type].kind
    fields = {name: now_ns if value is None else value for name, value in statement.fields.items()}
    message = kind(listing.locate, 0, now_ns, stock=listing.symbol, **fields)
    core.feeds["itch"].append(itch50.encode(message))


def send_raw(core: ExchangeState, statement: say.Raw) -> None:
    stream = core.feeds.get(statement.feed)
    if stream is None:
        raise unknown("feed", statement.feed, core.feeds)
    stream.append(statement.message)
    stream.raw.add(stream.written)
    _note(core, f"{statement.feed} message {stream.written} is raw", stream.written)


def reset_session(core: ExchangeState, statement: say.ResetSession) -> None:
    """Resets each FIX session that the account has, which before its first Logon is none."""
    name, config = statement.account, core.config
    if name not in config.accounts and config.any_login is None:
        raise unknown("account", name, config.accounts)
    ports = {key[0]: port for key, port in core.accounts.items() if key[1] == name}
    sessions = {protocol: port for protocol, port in ports.items() if isinstance(port, FixPort)}
    for protocol, port in sessions.items():
        port.reset_session()
        _note(core, f"{protocol}/{name} numbers its FIX messages from 1 again", port.stream.written)
    if not sessions:
        _note(core, f"{name} has no FIX session to reset", 0)


def noted(pattern: re.Pattern[str], records: Iterable[bytes]) -> Iterator[tuple[bytes, int]]:
    """Yields the stream's name and its latest number, for each such announcement."""
    for record in records:
        if record[4] == event_log.ANNOUNCEMENT:
            event = event_of(0, record)
            if event.match and (found := pattern.fullmatch(event.text)):
                yield found[1].encode(), event.match


def _note(core: ExchangeState, text: str, number: int) -> None:
    core.event_log.note(core.engine.now_ns, event_log.ANNOUNCEMENT, text, number)
