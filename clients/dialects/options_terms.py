"""The order types and capacities that both options protocols have."""

from .base import Dialect, WireTerms

CAPACITIES = {
    "customer": "C",
    "professional": "P",
    "broker-dealer": "B",
    "firm": "F",
    "market-maker": "M",
}


def take_post_only(dialect: Dialect, terms: WireTerms) -> bool:
    """Takes the type out of `terms`, and returns whether it is Post-Only."""
    kind: str = terms.pop("type", "price-to-comply")
    if kind not in ("price-to-comply", "post-only"):
        dialect.refuse(f"a {kind} order")
    return kind == "post-only"
