"""A network fault's options, and the one parser that the config, the API and scenarios share."""

import re
from dataclasses import dataclass
from decimal import Decimal

from ..common.errors import located
from ..engine.times import MILLISECOND, SECOND, parse_duration, parse_time
from ..gateway import reject_codes
from ..gateway.request_faults import CANCEL, ORDER, REPLACE
from . import values
from .line import Line
from .port_settings import parse_switch

__all__ = ["KINDS", "Fault", "parse", "read"]

CERTAIN = 1_000_000  # A rate is in millionths.
_LONGEST_WAIT_NS = 60 * SECOND

_ON_PACKETS = ("feed", "line", "rate", "times", "seed")
_ON_CLIENTS = ("service", "account")
_ON_REQUESTS = (*_ON_CLIENTS, "rate", "times", "seed")
# Each kind's keys, besides `at`.
KINDS: dict[str, tuple[str, ...]] = {
    "drop": _ON_PACKETS,
    "duplicate": _ON_PACKETS,
    "reorder": (*_ON_PACKETS, "depth"),
    "delay": (*_ON_PACKETS, "by", "jitter"),
    "mute": ("feed", "rate", "times", "seed"),
    "roll": (),
    "disconnect": (*_ON_CLIENTS, "after", "direction", "times", "reset"),
    "port-down": ("service", "reset"),
    "stop-heartbeats": (*_ON_CLIENTS, "feed", "line"),
    "split-writes": (*_ON_CLIENTS, "size", "gap", "seed"),
    "delay-writes": (*_ON_CLIENTS, "by", "jitter", "seed"),
    "delay-reads": (*_ON_CLIENTS, "by", "jitter", "seed"),
    "refuse-logins": (*_ON_CLIENTS, "rate", "times", "seed"),
    "throttle": (*_ON_CLIENTS, "messages", "bytes"),
    "skip-sequence": (*_ON_CLIENTS, "count"),
    "reject": (*_ON_REQUESTS, "code"),
    "reject-cancel": (*_ON_REQUESTS, "code"),
    "reject-replace": (*_ON_REQUESTS, "code"),
    "ignore": (*_ON_REQUESTS, "request"),
    "clear": (*_ON_CLIENTS, "feed", "line"),
}


@dataclass(frozen=True)
class Fault:
    """A fault's options. An empty name means all of them, and a zero no limit, or none."""

    kind: str
    text: str  # As it was written, without the word `fault`.
    feed: str = ""
    line: str = ""  # Of a feed: a or b.
    service: str = ""
    account: str = ""
    at: int | None = None  # Exchange time. Every duration is in nanoseconds of wall time.
    seed: int | None = None
    rate: int = CERTAIN
    times: int = 0
    depth: int = 1
    by: int = 0
    jitter: int = 0
    after: int = 0
    direction: str = "out"
    reset: bool = False  # Whether a connection ends with a TCP RST.
    size: int = 16
    gap: int = MILLISECOND
    messages: int = 0
    bytes: int = 0
    count: int = 1
    code: str = ""  # As `reject_codes` spells it.
    request: str = ""
    only: str = ""  # The kind to clear.

    @property
    def lasts(self) -> bool:
        """Whether it stays in force until it is cleared. The others happen once."""
        if self.kind == "disconnect":
            return self.after > 0
        return self.kind not in ("roll", "skip-sequence", "clear")

    @property
    def on_requests(self) -> bool:
        """Whether it strikes inside the core, and so changes the market."""
        return self.kind == "ignore" or "code" in KINDS[self.kind]

    def hits_feed(self, feed: str, line: str) -> bool:
        aimed_elsewhere = self.service or self.account or "feed" not in KINDS[self.kind]
        return not aimed_elsewhere and self.feed in ("", feed) and self.line in ("", line)

    def clears(self, other: "Fault") -> bool:
        """Whether this `clear` ends `other`, which must have each name that it gives."""
        names = [(getattr(self, key), getattr(other, key)) for key in KINDS["clear"]]
        return all(own in ("", its) for own, its in [(self.only, other.kind), *names])

    def hits_client(self, service: str, account: str) -> bool:
        if self.feed or self.line or "service" not in KINDS[self.kind]:
            return False
        return self.service in ("", service) and self.account in ("", account)


def _rate(text: str) -> int:
    if not re.fullmatch(r"[01](\.[0-9]{1,6})?|\.[0-9]{1,6}", text) or Decimal(text) > 1:
        raise ValueError(f"{text!r} is not a chance from 0 to 1, like 0.05")
    return int(Decimal(text) * CERTAIN)


def _wait(text: str) -> int:
    if (wait_ns := parse_duration(text)) > _LONGEST_WAIT_NS:
        raise ValueError(f"{text} is more than 60s")
    return wait_ns


_COUNT = values.between(1, 10**9)
_READERS: dict[str, values.Reader] = {
    "feed": lambda text: values.name(text).lower().replace("-", "_"),
    "service": lambda text: values.name(text).lower().replace("-", "_"),
    "account": lambda text: values.name(text).upper(),
    "line": values.word_among("line", ("a", "b")),
    "reset": parse_switch,
    "at": parse_time,
    "seed": values.integer,
    "rate": _rate,
    "times": _COUNT,
    "depth": values.between(1, 1000),
    "by": _wait,
    "jitter": _wait,
    "after": _COUNT,
    "direction": values.word_among("direction", ("in", "out")),
    "size": values.between(1, 1 << 16),
    "gap": _wait,
    "messages": _COUNT,
    "bytes": _COUNT,
    "code": lambda text: reject_codes.spelling(values.name(text)),
    "request": values.word_among("request", (ORDER, CANCEL, REPLACE)),
    "count": values.between(1, 1000),
}
_KIND = values.word_among("fault", KINDS)


def read(line: Line) -> Fault:
    """Parses the rest of a line after the word `fault`. Raises ValueError."""
    kind, words = line.take("the kind of fault", _KIND), []
    while line:
        words.append(line.take("a word", str))
    rest = Line(" ".join(words))
    keys = {}
    if kind == "clear" and rest and "=" not in rest.peek():
        keys["only"] = rest.take("the kind of fault", _KIND)
    keys |= rest.keys({key: _READERS[key] for key in (*KINDS[kind], "at")})
    if "by" in KINDS[kind] and not (keys.get("by") or keys.get("jitter")):
        raise ValueError(f"{kind} needs a time, as in by=50ms")
    if kind == "throttle" and not keys.keys() & {"messages", "bytes"}:
        raise ValueError("throttle needs a limit for each second, as in messages=100 or bytes=5000")
    if kind == "disconnect" and "after" not in keys and keys.keys() & {"direction", "times"}:
        raise ValueError("direction and times go with a number of messages, as in after=3")
    if (named := keys.keys() & {"feed", "line"}) and keys.keys() & set(_ON_CLIENTS):
        raise ValueError(f"{min(named)} is a multicast group, which has no service or account")
    if "after" in keys:
        keys.setdefault("times", 1)
    fault = Fault(kind, " ".join([kind, *words]), **keys)
    if fault.on_requests:
        _check_protocol(fault)
    return fault


def _check_protocol(fault: Fault) -> None:
    protocols = list(reject_codes.CODES)
    if fault.service and fault.service not in protocols:
        raise ValueError(f"{fault.kind} is for a service that takes orders: {', '.join(protocols)}")
    if fault.service == "rash" and fault.request == REPLACE:
        raise ValueError("rash has no replace")
    reject_codes.check(fault.kind, fault.code, [fault.service] if fault.service else protocols)


def parse(text: str) -> Fault:
    """Parses a statement of the config or the API, where the word `fault` may be left out."""
    line = Line(text)
    line.skip("fault")
    return read(line)


def from_config(statements: tuple[str, ...]) -> tuple[str, ...]:
    """Checks a config's fault statements, and returns them. Raises ValueError."""
    for text in statements:
        with located(f"faults.inject: {text!r}"):
            fault = parse(text)
            if not fault.lasts and fault.at is None:
                raise ValueError("nobody is connected at the start: give it a time, as at=10:05")
    return statements
