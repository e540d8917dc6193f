"""Reads the statements that only put a message on a feed."""

import re

from bellcross.protocol.mold import MAX_BLOCK_BYTES

from ..config import values
from ..config.line import Line
from ..config.port_settings import parse_switch
from ..config.values import one_of
from ..engine.prices import MAX_PRICE
from ..engine.times import parse_time
from . import statements as say

MAX_RAW_BYTES = MAX_BLOCK_BYTES - 2  # With its length, it fills a datagram.

_MARKET = one_of("market", {"nasdaq": "Q", "texas": "B", "psx": "X"})
_INTEREST = one_of("interest", {"buy": "B", "sell": "S", "both": "A", "none": "N"})
_MODE = one_of(
    "mode",
    {"normal": "N", "passive": "P", "syndicate": "S", "pre-syndicate": "R", "penalty": "L"},
)
_STATE = one_of(
    "state", {"active": "A", "excused": "E", "withdrawn": "W", "suspended": "S", "deleted": "D"}
)


def _yes_no(text: str) -> str:
    return "Y" if parse_switch(text) else "N"


def operational_halt(line: Line) -> say.Announce:
    action = "H" if line.take("on or off", parse_switch) else "T"
    market = line.keys({"market": _MARKET}).get("market", "Q")
    return say.Announce(b"h", {"market_code": market, "action": action})


def participant(line: Line) -> say.Announce:
    mpid = line.take("the MPID", values.firm)
    keys = line.keys({"primary": _yes_no, "mode": _MODE, "state": _STATE})
    fields = {
        "mpid": mpid,
        "primary_market_maker": keys.get("primary", "N"),
        "market_maker_mode": keys.get("mode", "N"),
        "participant_state": keys.get("state", "A"),
    }
    return say.Announce(b"L", fields)


def retail_interest(line: Line) -> say.Announce:
    return say.Announce(b"N", {"interest_flag": line.take("buy, sell, both or none", _INTEREST)})


def direct_listing(line: Line) -> say.Announce:
    """The defaults are the specification's, for a registered range of the one price."""
    near = line.take("the near execution price", values.price)
    prices = dict.fromkeys(("min", "max", "lower", "upper"), values.price)
    keys = line.keys({"eligible": _yes_no, "time": parse_time, **prices})
    fields = {
        "open_eligibility": keys.get("eligible", "Y"),
        "minimum_allowable_price": keys.get("min", near * 80 // 100),
        "maximum_allowable_price": keys.get("max", min(near * 180 // 100, MAX_PRICE)),
        "near_execution_price": near,
        "near_execution_time": keys.get("time"),
        "lower_collar": keys.get("lower", near * 90 // 100),
        "upper_collar": keys.get("upper", min(near * 110 // 100, MAX_PRICE)),
    }
    return say.Announce(b"O", fields)


def raw(line: Line) -> say.Raw:
    feed, words = line.take("the feed", values.name).lower(), [line.take("the message", str)]
    while line:
        words.append(line.take("the message", str))
    for word in words:
        if len(word) % 2 or not re.fullmatch("[0-9a-fA-F]+", word):
            raise ValueError(f"{word!r} is not whole bytes in hexadecimal, like 5a00ff")
    message = bytes.fromhex("".join(words))
    if len(message) > MAX_RAW_BYTES:
        raise ValueError(f"a message has at most {MAX_RAW_BYTES:,} bytes, to fit a datagram")
    return say.Raw(feed, message)
