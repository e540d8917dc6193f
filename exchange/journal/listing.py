"""A journal in words: a line for each input, and for each message that was sent."""

import re
from collections import Counter
from collections.abc import Iterator

import msgspec

from ..common.text_file import printable
from ..common.times import format_time_ns
from ..decode.lines import as_text
from ..decode.protocols import PROTOCOLS, fitting, read_as
from ..decode.records import Body, Direction, Fault, Fix, Place, Record, Undecoded
from . import format as form

_FIX_MESSAGE = re.compile(rb"8=FIX.*?\x0110=[0-9]{3}\x01", re.DOTALL)
_WORDS = {
    form.LOGIN: "login",
    form.LOG_OUT: "log out",
    form.DISCONNECT: "disconnect",
    form.RESUME_SCRIPT: "the script goes on",
    form.RUN: "the exchange starts, at speed",
    form.LIMITS: "limits",
    form.SPEED: "speed",
    form.STOP: "the exchange stops",
    form.END: "the day ends",
    form.SALVAGE: "the day is salvaged",
    form.FAILURE: "the market stops:",
}


def lines(day: form.Reader) -> Iterator[str]:
    opening, counts = day.opening, Counter[str]()
    yield printable(
        f"# {day.path.name}: {opening.date}, session {opening.session}, "
        f"format {form.VERSION}, release {opening.release}"
    )
    for batch in day:
        for part in batch.parts:
            for words in _words(part, counts):
                yield printable(f"{format_time_ns(part.time_ns)} {words}")


def market_lines(day: form.Reader) -> Iterator[str]:
    for key, value in day.opening.market.items():
        yield printable(f"{key} = {msgspec.json.encode(value).decode()}")


def _words(part: form.Part, counts: Counter[str]) -> Iterator[str]:
    name, data = part.name.decode(errors="replace"), part.data
    if part.kind == form.SENT:
        for message in form.messages(data):
            counts[name] += 1
            yield f"out {name} #{counts[name]} {_message(name, message, 'outbound')}"
    elif part.kind == form.FAILED_INPUT:
        step = form.Part(part.name[:1], part.time_ns, part.name[1:], data)
        yield from (f"--  not taken: {words}" for words in _words(step, Counter()))
    elif part.kind in form.RECEIVED:
        found = (
            _FIX_MESSAGE.findall(data) if data.startswith(form.FIX_START) else form.messages(data)
        )
        yield from (f"in  {name} {_message(name, message, 'inbound')}" for message in found)
    elif part.kind == form.SCRIPT:
        statements = data.decode(errors="replace").split("\n")
        yield from (f"in  script {line}" for line in statements if line.strip())
    elif part.kind in _WORDS:
        yield " ".join(
            filter(None, ["-- ", name, _WORDS[part.kind], data.decode(errors="replace")])
        )


def _message(name: str, data: bytes, direction: Direction) -> str:
    """Decodes a message by its stream's name, or by its shape for a feed that borrows them."""
    body: Body = Fix(data)
    if not data.startswith(form.FIX_START):
        message, protocol = Undecoded(data, direction), name.partition("/")[0]
        known = [protocol] if protocol in PROTOCOLS else fitting(message)
        body = read_as(known[0], message) if known else Fault("an unknown message", data)
    text = as_text(Record(Place(), body))
    return text if isinstance(body, Fault) else text.partition(" ")[2]
