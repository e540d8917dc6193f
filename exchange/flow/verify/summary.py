"""Formats the result of verifying a day, as text and as JSON."""

from dataclasses import asdict
from typing import Any

from ...common.text_file import printable
from ...engine.prices import format_price
from ...engine.times import format_time
from ..recording import Reading
from .verdict import Mismatch, Verdict

_MISMATCHES_SHOWN = 10
_ALWAYS = {
    "messages": "messages",
    "executions": "executions checked",
    "reproduced": "reproduced by the engine",
    "open_orders": "orders open at the end",
}
_IF_ANY = {
    "hidden_trades": "hidden trades, not checked",
    "cross_fills": "fills in crosses, not checked",
    "off_price_fills": "fills away from the displayed price, not checked",
    "unknown_executions": "executions of unknown orders, not checked",
    "unknown_orders": "messages about unknown orders, as when a file starts mid-day",
    "inferred": "changes to the book inferred from LOBSTER's order book file",
    "other_symbols": "messages about other symbols, skipped",
    "missed": "messages missing from the capture",
    "halts": "halts",
    "crossing_orders": "orders that locked or crossed the book outside a halt",
    "refused_orders": "orders that the engine refused",
    "reused_references": "orders with the reference of an open order",
    "zero_lengths": "records with a length prefix of zero",
    "malformed": "malformed messages, skipped",
}


def as_json(reading: Reading, verdict: Verdict) -> dict[str, Any]:
    return {
        "messages": reading.messages,
        "unknown_types": reading.unknown_types,
        "malformed": reading.malformed,
        "zero_lengths": reading.zero_lengths,
        "cut_off": reading.cut_off,
        "damage": reading.damage or None,
        "other_symbols": reading.other_symbols,
        "missed": reading.missed,
        "inferred": reading.inferred,
        **asdict(verdict),
        "unknown_orders": verdict.unknown_orders + reading.unseen_orders,
    }


def as_text(reading: Reading, verdict: Verdict) -> str:
    found = as_json(reading, verdict)
    rows = [(found[key], label) for key, label in _ALWAYS.items()]
    rows += [(found[key], label) for key, label in _IF_ANY.items() if found[key]]
    rows += [
        (count, f"messages of the unknown type {kind!a}, skipped")
        for kind, count in sorted(reading.unknown_types.items())
    ]
    width = max(len(f"{count:,}") for count, _ in rows)
    lines = [f"{count:>{width},}  {label}" for count, label in rows]
    lines += ["", _conclusion(verdict)]
    lines += [_sentence(mismatch) for mismatch in verdict.mismatches[:_MISMATCHES_SHOWN]]
    return "\n".join(lines)


def _conclusion(verdict: Verdict) -> str:
    missed = verdict.executions - verdict.reproduced
    if not verdict.executions:
        return "The file has no execution that can be checked."
    conclusion = f"{verdict.reproduced:,} of {verdict.executions:,} executions were reproduced."
    if missed > _MISMATCHES_SHOWN:
        return f"{conclusion} The first {_MISMATCHES_SHOWN} that were not:"
    return conclusion


def _sentence(mismatch: Mismatch) -> str:
    return (
        f"  message {mismatch.message:,} at {format_time(mismatch.time_ns)}: "
        f"{printable(mismatch.symbol)} order {mismatch.order} traded {mismatch.shares:,} "
        f"at {format_price(mismatch.price)}, but {mismatch.cause}"
    )
