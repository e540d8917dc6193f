"""The words for a port's settings, which configs and scenarios share."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..common.errors import located
from ..engine.port import Port, PortKind, Slid
from ..engine.prices import parse_price
from ..engine.terms import MAX_SHARES, SelfMatch, SelfMatchScope

_Parser = Callable[[str], Any]


def _one_of(choices: Mapping[str, Any]) -> _Parser:
    def parse(text: str) -> Any:
        if text.lower() not in choices:
            raise ValueError(f"{text!r} is not one of {', '.join(choices)}")
        return choices[text.lower()]

    return parse


def _member_of(members: type[Slid | SelfMatch | SelfMatchScope]) -> _Parser:
    return _one_of({member.name.lower(): member for member in members})


def _shares(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text) or not 0 < int(text) <= MAX_SHARES:
        raise ValueError(f"{text!r} is not a number of shares from 1 to {MAX_SHARES}")
    return int(text)


parse_switch: Callable[[str], bool] = _one_of(
    {"on": True, "off": False, "yes": True, "no": False, "true": True, "false": False}
)
_cancels = _one_of({"adjust": False, "cancel": True})

# Each word, the reader of its value, and the Port fields it sets. A later row beats an earlier.
WORDS: dict[str, tuple[_Parser, tuple[str, ...]]] = {
    "slid": (_member_of(Slid), ("slid",)),
    "post-only": (_cancels, ("cancel_post_only_for_away_quote", "cancel_post_only_for_own_quote")),
    "post-only-away": (_cancels, ("cancel_post_only_for_away_quote",)),
    "post-only-own": (_cancels, ("cancel_post_only_for_own_quote",)),
    "trade-now": (parse_switch, ("trade_now",)),
    "midpoint-trade-now": (parse_switch, ("midpoint_trade_now",)),
    "market-maker": (parse_switch, ("market_maker",)),
    "self-match": (_member_of(SelfMatch), ("self_match",)),
    "self-match-scope": (_member_of(SelfMatchScope), ("self_match_scope",)),
    "self-match-group": (str, ("self_match_group",)),
    "organisation": (str, ("organisation",)),
    "affiliate": (str, ("affiliate",)),
    "late-cross": (_one_of({"reprice": True, "reject": False}), ("reprice_late_cross_orders",)),
    "max-shares": (_shares, ("max_shares",)),
    "max-notional": (parse_price, ("max_notional",)),
}


def make_port(kind: PortKind, firm: str, words: Mapping[str, str]) -> Port:
    """Makes a port with these settings. A ValueError begins with the word at fault."""
    for word in words:
        if word not in WORDS:
            raise ValueError(f"{word}: no such port setting; there are {', '.join(WORDS)}")
    fields: dict[str, Any] = {}
    for word, (parse, names) in WORDS.items():
        if word in words:
            with located(word):
                fields |= dict.fromkeys(names, parse(words[word]))
    return Port(kind, firm, **fields)
