"""The kinds of value in a config that TOML has no type for. No price passes through a float."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from ipaddress import IPv4Address
from typing import Any

from ..engine.prices import MAX_PRICE, parse_price
from ..engine.times import MINUTE, parse_duration, parse_time
from .port_settings import parse_switch

MAX_SPEED = 1_000_000


class Price(int):
    pass


class Duration(int):
    pass


class Latency(int):
    """A duration of at most a minute."""


class TimeOfDay(int):
    pass


class Switch(int):
    """A boolean: true or false, or as in a scenario on, off, yes or no."""


class Speed(Fraction):
    pass


class Host(str):
    pass


class Rulebook(str):
    pass


class Address:
    """An address: `host:port`, or only a port on the network's `host`."""

    def __init__(self, host: str, port: int) -> None:
        self.host = host
        self.port = port

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class Group(Address):
    """Where a MoldUDP64 feed is sent: a multicast group, or one receiver's own address."""

    @property
    def is_unicast(self) -> bool:
        return not IPv4Address(self.host).is_multicast


def as_text(value: object) -> str:
    """Returns a TOML value as a scenario would spell it."""
    if isinstance(value, dict | list):
        raise ValueError("expected one value, not a table or an array")
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 30:
        return f"{value:f}"
    return str(value).lower() if isinstance(value, bool) else str(value).strip()


def _price(text: str) -> Price:
    price = parse_price(text)
    if price > MAX_PRICE:
        raise ValueError(f"{text} is above the highest price, 199999.99")
    return Price(price)


def parse_latency(text: str) -> Latency:
    latency_ns = 0 if text == "0" else parse_duration(text)
    if latency_ns > MINUTE:
        raise ValueError(f"{text} is above the longest latency or jitter, 1m")
    return Latency(latency_ns)


def parse_speed(text: str) -> Speed:
    if not re.fullmatch(r"[0-9]{0,7}(\.[0-9]{1,9}|[0-9])", text) or Fraction(text) > MAX_SPEED:
        raise ValueError(f"{text!r} is not a speed from 0 to {MAX_SPEED}")
    return Speed(text)


def _host(text: str) -> Host:
    try:
        return Host(IPv4Address("127.0.0.1" if text == "localhost" else text))
    except ValueError:
        raise ValueError(f"{text!r} is not an IPv4 address") from None


def _address(text: str) -> Address:
    host, _, port = text.rpartition(":")
    if not re.fullmatch("[0-9]{1,5}", port) or int(port) > 0xFFFF:
        raise ValueError(f"{text!r} is not a port from 0 to 65535, or host:port")
    return Address(host and str(_host(host)), int(port))


def _group(text: str) -> Group:
    address = _address(text)
    if address.host in ("", "0.0.0.0", "255.255.255.255"):
        raise ValueError(
            f"{text!r} is not a multicast group and port, like 239.192.0.1:15011,"
            " or a receiver's address, like 127.0.0.1:15011"
        )
    return Group(address.host, address.port)


def _rulebook(text: str) -> Rulebook:
    if text.lower() not in ("2019", "current"):
        raise ValueError(f"{text!r} is not one of 2019, current")
    return Rulebook(text.lower())


def parse_quote(text: str) -> tuple[int, int, int, int]:
    """Parses a quote into the bid, its shares, the offer and its shares."""
    sides = [re.fullmatch(r"-|([0-9]{1,9})@(\S+)", side) for side in text.split()]
    if len(sides) != 2 or not all(sides):
        raise ValueError(f"{text!r} is not a quote: write 100@10.00 200@10.02, with - for no side")
    bid, offer = (
        (int(_price(side[2])), int(side[1])) if side and side[1] else (0, 0) for side in sides
    )
    return (*bid, *offer)


_PARSERS: dict[type, Callable[[str], Any]] = {
    Price: _price,
    Duration: lambda text: Duration(0 if text == "0" else parse_duration(text)),
    Latency: parse_latency,
    TimeOfDay: lambda text: TimeOfDay(parse_time(text)),
    Switch: lambda text: Switch(parse_switch(text)),
    Speed: parse_speed,
    Host: _host,
    Rulebook: _rulebook,
    Address: _address,
    Group: _group,
}


def decode_value(kind: type, value: object) -> Any:
    return _PARSERS[kind](as_text(value))
