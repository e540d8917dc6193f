"""What the two options protocols share for the order client."""

from typing import Any

from .base import Dialect

CAPACITIES = {
    "customer": "C",
    "professional": "P",
    "broker-dealer": "B",
    "firm": "F",
    "market-maker": "M",
}


def check_type(dialect: Dialect, terms: dict[str, Any]) -> bool:
    """Takes the type out of `terms`, and says whether it is Post-Only."""
    kind: str = terms.pop("type", "price-to-comply")
    if kind not in ("price-to-comply", "post-only"):
        dialect.refuse(f"a {kind} order")
    return kind == "post-only"
