"""Gives each sent message its own time, where a journal has only that of its batch's end."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, groupby
from operator import attrgetter, itemgetter

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.values import parse_time

from ..decode.protocols import PROTOCOLS, read_as
from ..decode.records import Decoded, Undecoded
from ..engine.times import DAY, SECOND
from . import format as form

_MILLISECOND = SECOND // 1000
_TRANSACT_TIME = b"\x01%d=" % tags.TRANSACT_TIME


def in_time_order(parts: list[form.Part], start_ns: int, midnight_ns: int) -> list[form.Part]:
    """Returns the parts of a batch that began at `start_ns`, with what was sent split by time.

    Each stream stays in sequence, and an input comes before what was sent at its time.
    """
    inputs_ns = sorted(one.time_ns for one in parts if one.kind in (form.LOGIN, *form.RECEIVED))
    timed: list[form.Part] = []
    for part in parts:
        if part.kind == form.SENT and part.time_ns > start_ns:
            timed += _split(part, start_ns, midnight_ns, inputs_ns)
        else:
            timed.append(part)
    return sorted(timed, key=attrgetter("time_ns"))


def _split(
    part: form.Part, start_ns: int, midnight_ns: int, inputs_ns: list[int]
) -> Iterator[form.Part]:
    protocol = part.name.decode(errors="replace").partition("/")[0]
    messages = list(form.messages(part.data))
    times_ns, time_ns = [], part.time_ns
    for message in reversed(messages):  # One with no time goes with the next that has one.
        if stamp := _stamp(protocol, message, midnight_ns):
            own_ns, unit_ns = stamp
            # A time that was rounded down must not put an answer before its request.
            earlier = bisect_left(inputs_ns, own_ns + unit_ns)
            own_ns = max(own_ns, start_ns, inputs_ns[earlier - 1] if earlier else 0)
            time_ns = own_ns if own_ns <= part.time_ns else time_ns
        times_ns.append(time_ns)
    at = 0
    in_sequence = accumulate(reversed(times_ns), max)
    for time_ns, run in groupby(zip(in_sequence, messages, strict=True), itemgetter(0)):
        size = sum(3 + len(message) for _, message in run)
        yield part._replace(time_ns=time_ns, data=part.data[at : at + size])
        at += size


def _stamp(protocol: str, message: bytes, midnight_ns: int) -> tuple[int, int] | None:
    """Returns the exchange time in a message, and the unit that it is rounded down to."""
    if message.startswith(form.FIX_START):
        text = message.partition(_TRANSACT_TIME)[2].partition(b"\x01")[0]
        epoch_ns = parse_time(text.decode(errors="replace"))
        return None if epoch_ns is None else ((epoch_ns - midnight_ns) % DAY, _MILLISECOND)
    # The quote and imbalance feeds are read as ITCH.
    body = read_as(protocol if protocol in PROTOCOLS else "itch", Undecoded(message, "outbound"))
    stamp = getattr(body.message, "timestamp", None) if isinstance(body, Decoded) else None
    unit_ns = _MILLISECOND if protocol == "rash" else 1
    return None if stamp is None else (stamp * unit_ns, unit_ns)
