"""The last number sent on each stream. What a latency still holds is not counted."""

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import parse

from ...core.core import Core
from ...gateway.fix.port import FixPort
from ...gateway.translator import Translator


def sequences(core: Core) -> dict[str, int]:
    last = {name: stream.count for name, stream in core.feeds.items()}
    last |= {f"{protocol}/{name}": _last(one) for (protocol, name), one in core.accounts.items()}
    return last | {f"drop/{firm}": stream.count for firm, stream in core.drop.firms.items()}


def _last(account: Translator) -> int:
    stream = account.stream
    if not isinstance(account, FixPort):
        return stream.count
    # A session that was reset numbers its messages anew. A skipped number is an empty message.
    sent = next(filter(None, map(stream.message, range(stream.count, 0, -1))), None)
    return parse(sent).number(tags.MSG_SEQ_NUM) if sent else 0
