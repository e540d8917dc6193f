"""Formats a record as a line of JSON or of text, with no byte that a terminal would obey."""

import json
import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from bellcross.protocol import itch50, mold
from bellcross.protocol.appendage import Tag
from bellcross.protocol.fix import tags

from ..common.times import format_time_ns
from ..engine.times import DAY, MILLISECOND
from .records import Decoded, Fault, Fix, Record

_HIDDEN = "***"
_FIX_SECRETS = ("96", "554", "925")  # RawData, which often holds a password, and two passwords.
_FIX_FIELD = re.compile("([0-9]+)=(.*?)\x01(?=[0-9]+=|\\Z)", re.DOTALL)
_FIX_TYPES = {
    value: name.title().replace("_", "")
    for name, value in vars(tags).items()
    if name.isupper() and isinstance(value, str)
}
_IDLE = {mold.HEARTBEAT: "Heartbeat", mold.END_OF_SESSION: "EndOfSession"}
_PRICE = re.compile(r"(price|_collar|_difference|_offset)\Z")
_BARE_WORD = re.compile(r"[!#-~]+")
_SHOWN_BYTES = 64
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LAST_TIME_US = 253_402_300_799_000_000


def as_json(record: Record) -> str:
    return json.dumps(_described(record))


def as_text(record: Record) -> str:
    found = _described(record)
    words = [found["time"][11:-1]] if "time" in found else []
    if "source" in found:
        words.append(f"{found['source']} > {found['destination']}")
    if "sequence" in found:
        words.append(f"#{found['sequence']}")
    if isinstance(body := record.body, Fault):
        more = "..." * (len(body.data) > _SHOWN_BYTES)
        shown = f": {body.data[:_SHOWN_BYTES].hex()}{more}" * bool(body.data)
        return " ".join([*words, f"error: {ascii(body.cause)[1:-1]}{shown}"])
    words += [found["protocol"], _word(found["type"])]
    fields = {**found["fields"], **(found["fields"].get("options") or {})}
    for name, value in fields.items():
        if name != "options" and value is not None:
            shown = _readable(body, name, value) if isinstance(body, Decoded) else value
            words += [f"{name}={_word(each)}" for each in _listed(shown)]
    return " ".join(words)


def readable(body: Decoded | Fix) -> tuple[str, dict[str, Any]]:
    """Returns a message's type, and its fields with times of day and prices in dollars."""
    if isinstance(body, Fix):
        found = _fix(body.data)
        return found["type"], found["fields"]

    def converted(fields: dict[str, Any]) -> dict[str, Any]:
        return {
            name: converted(value) if isinstance(value, dict) else _readable(body, name, value)
            for name, value in fields.items()
        }

    found = _message(body)
    return found["type"], converted(found["fields"])


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _word(value: object) -> str:
    text = str(value)
    return text if _BARE_WORD.fullmatch(text) else json.dumps(text)


def _readable(body: Decoded, name: str, value: Any) -> Any:
    """Formats timestamps as times of day, and prices in dollars."""
    if name == "timestamp":
        in_ms = body.protocol in ("rash", "drop")
        time_ns = value * MILLISECOND if in_ms else value
        return format_time_ns(time_ns)[: 12 if in_ms else None] if time_ns < DAY else value
    if isinstance(body.message, itch50.MwcbDeclineLevels) and name.startswith("level"):
        return f"{Decimal(value).scaleb(-8):f}"
    if isinstance(value, int) and _PRICE.search(name):
        cents = body.protocol == "itto" and body.message.TYPE.islower()
        return f"{Decimal(value).scaleb(-6 if body.protocol == 'otto' else -2 if cents else -4):f}"
    return value


def _described(record: Record) -> dict[str, Any]:
    place, found = record.place, {}
    if place.time_us is not None and 0 <= place.time_us <= _LAST_TIME_US:
        found["time"] = f"{_EPOCH + timedelta(microseconds=place.time_us):%Y-%m-%dT%H:%M:%S.%fZ}"
    if place.source:
        found |= {"source": place.source, "destination": place.destination}
    numbered = {} if record.sequence is None else {"sequence": record.sequence}
    match body := record.body:
        case Decoded():
            return found | numbered | _message(body)
        case Fix():
            return found | _fix(body.data)
    assert isinstance(body, Fault)
    return found | numbered | {"error": body.cause, "hex": body.data.hex()}


def _message(body: Decoded) -> dict[str, Any]:
    message = body.message
    kind = type(message).__name__
    fields = {name: _plain(getattr(message, name)) for name in message.LAYOUT.fields}
    if isinstance(message, mold.Packet):
        kind = _IDLE[fields.pop("message_count")]
        del fields["blocks"]
    if "password" in fields:
        fields["password"] = _HIDDEN
    if body.protocol in ("soupbintcp", "souptcp", "mold"):  # These pad on either side.
        fields = {k: v.strip(" ") if isinstance(v, str) else v for k, v in fields.items()}
    return {"protocol": body.protocol, "type": kind, "fields": fields}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        names = (tag.name.lower() if isinstance(tag, Tag) else f"tag_{tag}" for tag in value)
        return dict(zip(names, map(_plain, value.values()), strict=True))
    return value.decode("latin-1") if isinstance(value, bytes) else value


def _fix(data: bytes) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for tag, value in _FIX_FIELD.findall(data.decode("latin-1")):
        value = _HIDDEN if tag in _FIX_SECRETS else value
        fields[tag] = [*_listed(fields[tag]), value] if tag in fields else value
    kind = _listed(fields.get("35", ""))[0]
    return {"protocol": "fix", "type": _FIX_TYPES.get(kind, kind), "fields": fields}
