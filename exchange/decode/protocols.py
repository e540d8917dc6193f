"""Tells which protocol a conversation speaks, by which one reads most of its first messages."""

from collections import Counter, defaultdict, deque
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

from bellcross.protocol import drop, glimpse, itch50, itto, otto, ouch42, ouch50, quotes, rash
from bellcross.protocol.errors import ProtocolError
from bellcross.protocol.layout import Codec, Message

from ..engine.times import DAY
from .records import Decoded, Fault, Record, Undecoded

_Codecs = dict[str, Codec[Any]]

# What a client may send, and what a server may. An earlier row wins a tie.
PROTOCOLS: dict[str, tuple[_Codecs, _Codecs]] = {
    "itch": ({}, {"itch": itch50.codec, "glimpse": glimpse.codec, "quotes": quotes.codec}),
    "ouch42": ({"ouch42": ouch42.inbound}, {"ouch42": ouch42.outbound}),
    "ouch50": ({"ouch50": ouch50.inbound}, {"ouch50": ouch50.outbound}),
    "rash": ({"rash": rash.inbound}, {"rash": rash.outbound}),
    "drop": ({}, {"drop": drop.codec}),
    "otto": ({"otto": otto.inbound}, {"otto": otto.outbound}),
    "itto": ({}, {"itto": itto.codec}),
}
_VOTES = 50
_LOOK_AHEAD = 2000


def read_as(protocol: str, body: Undecoded) -> Decoded | Fault:
    inbound, outbound = PROTOCOLS[protocol]
    codecs = [*inbound.items()] if body.direction != "outbound" else []
    codecs += outbound.items() if body.direction != "inbound" else []
    causes = []
    for name, codec in codecs:
        try:
            return Decoded(name, codec.decode(body.data))
        except ProtocolError as error:
            causes.append(str(error))
    best = min(causes, key=lambda cause: "has no message" in cause, default="")
    return Fault(best or f"{protocol} has no messages from a client", body.data)


def fitting(body: Undecoded) -> list[str]:
    """Returns the protocols that can read a message, preferring those that make sense of it."""
    readings = {name: read_as(name, body) for name in PROTOCOLS}
    fits = {name: each.message for name, each in readings.items() if isinstance(each, Decoded)}
    return [name for name, message in fits.items() if _makes_sense(message)] or list(fits)


def _makes_sense(message: Message) -> bool:
    values = [getattr(message, name) for name in message.LAYOUT.fields]
    text = "".join(value for value in values if isinstance(value, str))
    return text.isascii() and text.isprintable() and getattr(message, "timestamp", 0) < DAY


class _Conversation:
    def __init__(self) -> None:
        self.heard = 0
        self.votes: Counter[str] = Counter()
        self.settled = ""

    def hear(self, body: Undecoded) -> None:
        if self.heard < _VOTES and (names := fitting(body)):
            self.heard += 1
            self.votes.update(names)

    def leaders(self, usual: Container[str | None]) -> list[str]:
        """Returns the protocols with most votes. Those that are `usual` on its ports win a tie."""
        most = max(self.votes.values(), default=0)
        leaders = [name for name in PROTOCOLS if self.votes[name] == most > 0]
        return [name for name in leaders if name in usual] or leaders


class Identifier:
    def __init__(self, protocol: str | None, default_ports: Mapping[str, int]) -> None:
        self._by_port = {str(port): name for name, port in default_ports.items()}
        self.doubts: dict[tuple[str, ...], None] = {}  # Protocols that fitted equally well.
        self._protocol = protocol
        self._conversations: dict[frozenset[str], _Conversation] = defaultdict(_Conversation)

    def decode(self, records: Iterable[Record]) -> Iterator[Record]:
        """Reads ahead, because a first message such as System Event fits several protocols."""
        window: deque[Record] = deque()
        for record in records:
            if isinstance(record.body, Undecoded) and not self._protocol:
                self._conversations[frozenset(record.place[1:])].hear(record.body)
            window.append(record)
            if len(window) > _LOOK_AHEAD:
                yield self._decoded(window.popleft())
        yield from map(self._decoded, window)

    def _decoded(self, record: Record) -> Record:
        if isinstance(body := record.body, Undecoded):
            name = self._protocol or self._choose(frozenset(record.place[1:]))
            unknown = Fault("no protocol of ours has this message", body.data)
            record.body = read_as(name, body) if name else unknown
        return record

    def _choose(self, ends: frozenset[str]) -> str:
        conversation = self._conversations[ends]
        if conversation.settled:
            return conversation.settled
        leaders = conversation.leaders({self._by_port.get(end.rpartition(":")[2]) for end in ends})
        if len(leaders) > 1:
            self.doubts[tuple(leaders)] = None
        elif leaders and conversation.heard >= _VOTES:
            conversation.settled = leaders[0]
        return leaders[0] if leaders else ""
