"""Every code with which each protocol can reject a request, for a fault to choose from.

A table goes from a code, as a fault spells it, to what the port writes: a letter, a number in
decimal, or FIX's fields. The empty spelling is for a fault that names no code.
"""

import re
from typing import Final

REJECT: Final = "reject"
REJECT_CANCEL: Final = "reject-cancel"
REJECT_REPLACE: Final = "reject-replace"
IGNORE: Final = "ignore"

# With the risk letters of both the 2018 and the 2025 edition.
_OUCH42: Final = "CDHLMNORSTVWXZabcdefghijklmnoqruvwxy"
_OUCH50: Final = [*range(0x01, 0x34), 0x40]
_RASH: Final = "ABCDEFGHIJKLMNOPQRSTUVWXYZabdelnopqrsuvwxy"
_OTTO: Final = [*range(10, 48), *range(101, 116)]
# INET FIX, section 5.1, each with the nearest of OUCH 5.0's numbers for tag 22204.
_INET: Final = {
    "A": 0x0F, "B": 0x01, "C": 0x02, "D": 0x04, "E": 0x05, "G": 0x02, "H": 0x07, "I": 0x09,
    "J": 0x0A, "K": 0x0D, "L": 0x0C, "N": 0x16, "O": 0x0F, "P": 0x11, "Q": 0x13, "R": 0x16,
    "S": 0x17, "T": 0x18, "U": 0x0F, "V": 0x0F, "W": 0x1C, "X": 0x1D, "Y": 0x27, "Z": 0x1E,
    "a": 0x22, "b": 0x23, "d": 0x25, "e": 0x06, "l": 0x27, "n": 0x1F, "o": 0x24, "p": 0x31,
    "q": 0x12, "r": 0x21, "s": 0x20, "u": 0x29, "v": 0x28, "w": 0x2A, "x": 0x20, "y": 0x20,
}  # fmt: skip
# Options FIX, section 6: Text (58), with OrdRejReason (103) or CxlRejReason (102).
_OPTIONS_ORDERS: Final = {
    "FEATURE NOT SUPPORTED": 0, "UNKNOWN SYMBOL": 1, "NOT OPEN FOR TRADING": 2,
    "UNACCEPTABLE VOLUME": 3, "DUPLICATE ORDER ID": 6, "Stale Order": 8,
    "INVALID TIME FOR ACCEPTANCE": 0, "LIMIT TOO FAR BELOW BID": 0, "LIMIT TOO FAR ABOVE ASK": 0,
    "IOC IS INVALID": 0, "FOK IS INVALID": 0, "INVALID VOLUME": 0, "INVALID LIMIT PRICE": 0,
    "MISSING ACCOUNT ID": 0, "INVALID CMTA NUMBER": 0, "POST ONLY REPRICE": 0,
    "MKT INVALID DURING LULD": 0, "PRE OPEN IOC NOT ALLOWED": 0, "KILLSWITCH TRIGGERED": 0,
}  # fmt: skip
_OPTIONS_CHANGES: Final = {
    "TARGET FILLED": 0, "TARGET NOT FOUND": 1, "TARGET CANCELLED": 2, "TARGET CANCEL PENDING": 3,
    "CANCEL BUY SELL MISMATCH": 2, "CANCEL SYMBOL MISMATCH": 2, "CANCEL TIF MISMATCH": 2,
    "DON'T REPLACE SYMBOL": 2,
}  # fmt: skip


def spelling(text: str) -> str:
    """Returns a code as the tables spell it. A letter keeps its case, and a number may be hex."""
    if re.fullmatch("0[xX][0-9a-fA-F]{1,4}", text):
        return str(int(text, 16))
    return text if len(text) == 1 else text.lower().replace("'", "").replace(" ", "-")


def _plain(codes: list[str], default: str) -> dict[str, str]:
    return {"": default} | {code: code for code in codes}


def _numbers(codes: list[int], default: int) -> dict[str, str]:
    return _plain([str(code) for code in codes], str(default))


def _texts(letters: list[str]) -> dict[str, str]:
    return {code: f"58={letter}\x01" for code, letter in _plain(letters, "O").items()}


def _cancel_rejects(letters: list[str]) -> dict[str, str]:
    """A Cancel Reject has CxlRejReason (102), too late or unknown, or else a reject's letter."""
    return _texts(letters) | {"": "102=0\x01", "0": "102=0\x01", "1": "102=1\x01"}


def _options(texts: dict[str, int], tag: int) -> dict[str, str]:
    """A number stands for the first text that has it."""
    table: dict[str, str] = {}
    for text, number in texts.items():
        for code in ("", str(number), spelling(text)):
            table.setdefault(code, f"{tag}={number}\x0158={text}\x01")
    return table


def _kinds(
    order: dict[str, str], cancel: dict[str, str], replace: dict[str, str]
) -> dict[str, dict[str, str]]:
    return {REJECT: order, REJECT_CANCEL: cancel, REJECT_REPLACE: replace, IGNORE: {"": ""}}


_NO_REASON: Final = {"": ""}  # OUCH's Cancel Reject has no such field.
_INET_ORDERS: Final = {
    code: f"58={letter}\x0122204={_INET[letter]}\x01"
    for code, letter in _plain(list(_INET), "O").items()
}

# By protocol and kind of fault. An empty table means that the protocol has no such message.
CODES: Final = {
    "ouch42": _kinds(_plain(list(_OUCH42), "O"), _NO_REASON, _plain(list(_OUCH42), "O")),
    "ouch50": _kinds(_numbers(_OUCH50, 0x0F), _NO_REASON, _numbers(_OUCH50, 0x15)),
    "rash": _kinds(_plain(list(_RASH), "O"), {}, {}),
    "flite": _kinds(
        _texts(list(_OUCH42)), _cancel_rejects(list(_OUCH42)), _cancel_rejects(list(_OUCH42))
    ),
    "fix": _kinds(_INET_ORDERS, _cancel_rejects(list(_INET)), _cancel_rejects(list(_INET))),
    "options_fix": _kinds(
        _options(_OPTIONS_ORDERS, 103),
        _options(_OPTIONS_CHANGES, 102),
        _options(_OPTIONS_CHANGES, 102),
    ),
    "otto": _kinds(_numbers(_OTTO, 112), _numbers(_OTTO, 109), _numbers(_OTTO, 109)),
}


def check(kind: str, code: str, protocols: list[str]) -> None:
    """Raises ValueError unless one of the protocols can answer so."""
    if not any(code in CODES[protocol][kind] for protocol in protocols):
        if len(protocols) == len(CODES):
            raise ValueError(f"no protocol has the code {code!r}: add service= to list its codes")
        raise ValueError("; ".join([_lack(kind, code, protocol) for protocol in protocols]))


def _lack(kind: str, code: str, protocol: str) -> str:
    table = CODES[protocol][kind]
    if not table:
        return f"{protocol} has no message that rejects a {kind.partition('-')[2]}"
    if len(table) == 1:
        return f"{protocol}'s Cancel Reject has no code"
    return f"{protocol} has no code {code!r} for {kind}: it has {', '.join(filter(None, table))}"
