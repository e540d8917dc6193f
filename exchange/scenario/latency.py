"""Reads the `latency` statement."""

from ..config import values
from ..config.line import Line
from ..config.toml_values import parse_latency
from .statements import SetLatency


def _not_zero(text: str) -> int:
    if not (latency_ns := int(parse_latency(text))):
        raise ValueError("a latency cannot be taken away during the day: the least is 1ns")
    return latency_ns


_KEYS: dict[str, values.Reader] = {
    "account": lambda text: values.name(text).upper(),
    "order": _not_zero,
    "report": _not_zero,
    "feed": _not_zero,
    "jitter": lambda text: int(parse_latency(text)),
}


def read(line: Line) -> SetLatency:
    keys = line.keys(_KEYS)
    account, jitter_ns = keys.pop("account", ""), keys.pop("jitter", None)
    of_account = account and "feed" not in keys and (keys or jitter_ns is not None)
    if not of_account and (account or list(keys) != ["feed"]):
        raise ValueError("write `latency account=NAME order=1ms report=1ms`, or `latency feed=1ms`")
    return SetLatency(account, keys, jitter_ns)
