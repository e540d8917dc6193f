"""Reads the conditions of `stop_on`, such as `bbo:AAPL` and `fill:GW`."""

from collections.abc import Sequence

from ...common.errors import InputError
from ...config.values import unknown
from ...core.core import Core
from ...engine.equities.stock import Stock
from ...engine.options.series import Series
from .watches import BOOK_TYPES, BboWatch, FeedWatch, FillWatch, ReportWatch, TradeWatch, Watch

MAX_CONDITIONS = 100
# Each kind's feed, its messages' types, and how they are watched.
_ON_A_FEED = {
    "book": ("itch", BOOK_TYPES, FeedWatch),
    "trade": ("itch", b"ECPQ", TradeWatch),
    "cross": ("itch", b"Q", FeedWatch),
    "imbalance": ("itch", b"I", FeedWatch),
    "status": ("itch", b"SHhYW", FeedWatch),
    "nbbo": ("quotes", b"n", FeedWatch),
}
KINDS = ("bbo", *_ON_A_FEED, "fill", "report")


class Conditions:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._bbos: dict[str, BboWatch] = {}  # Kept, since a change may be sent in a later step.

    def watches(self, conditions: Sequence[str]) -> dict[str, Watch]:
        """Returns each condition's watch. Raises InputError."""
        if len(conditions) > MAX_CONDITIONS:
            raise InputError(f"stop_on: a step has at most {MAX_CONDITIONS} conditions")
        try:
            return {condition: self._watch(condition) for condition in conditions}
        except ValueError as error:
            raise InputError(f"stop_on: {error}") from None

    def _watch(self, condition: str) -> Watch:
        kind, colon, name = condition.partition(":")
        kind, name, core = kind.lower(), name.upper(), self._core
        if kind not in KINDS:
            raise unknown("condition", kind, KINDS)
        if not name and (colon or kind not in _ON_A_FEED):
            what = "ACCOUNT" if kind in ("fill", "report") else "SYMBOL"
            raise ValueError(f"{condition!r} lacks a name: write {kind}:{what}")
        if kind in _ON_A_FEED:
            feed, types, watch = _ON_A_FEED[kind]
            stock = self._symbol(name) if name else None
            if isinstance(stock, Series):
                raise ValueError(f"{kind} is only for a stock, and {name} is an options series")
            return watch(core.feeds[feed], types, stock)
        if kind == "bbo":
            symbol = self._symbol(name)
            stream = core.feeds["itto" if isinstance(symbol, Series) else "itch"]
            if name not in self._bbos:
                self._bbos[name] = BboWatch(symbol, stream)
            return self._bbos[name]
        ports = [port for (_, account), port in core.accounts.items() if account == name]
        if not ports and name not in core.config.accounts:
            raise ValueError(f"no account {name[:40]!r} has logged in today")
        return FillWatch(core, name) if kind == "fill" else ReportWatch(ports)

    def _symbol(self, name: str) -> Stock | Series:
        stocks, series = self._core.engine.stocks, self._core.options.series
        if (found := stocks.get(name) or series.get(name)) is None:
            raise unknown("symbol", name, [*stocks, *series])
        return found
