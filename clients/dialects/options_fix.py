"""Options FIX for the order client."""

from typing import Any, ClassVar

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields
from bellcross.protocol.layout import Message
from bellcross.protocol.osi import Contract

from .. import reports
from ..terms import TimeInForce
from .base import WireTerms
from .fix import FixDialect
from .fix_message import Tags, build, decimal
from .options_terms import CAPACITIES, take_post_only

_STRATEGIES = ("DNR", "SEEK", "SRCH", "FIND")


class OptionsFix(FixDialect):
    name = "options FIX"
    default_address = "127.0.0.1:15006"
    target = "NSDQ"
    trades_options = True
    times_in_force: ClassVar = {
        "day": "0", "gtc": "1", "opg": "2", "ioc": "3", "fok": "4", "wait": "0",
    }  # fmt: skip
    order_tags = (55, 541, 201, 202, 54, 38, 40, 44, 18, 59, 77, 109)
    cancel_tags = (55, 541, 201, 202, 54, 38)

    def instrument(self, symbol: str) -> Tags:
        root, year, month, day, call, strike = Contract.parse(symbol)
        return {
            55: root,
            541: f"20{year:02}{month:02}{day:02}",
            201: int(call),
            202: decimal(strike),
        }

    def symbol_in(self, report: Fields) -> str:
        date, call = report.text(tags.MATURITY_DATE), report.text(tags.PUT_OR_CALL) == "1"
        year, month, day = int(date[2:4]), int(date[4:6]), int(date[6:])
        strike = report.price(tags.STRIKE_PRICE)
        return Contract(report.text(tags.SYMBOL), year, month, day, call, strike).symbol

    def owner(self, terms: WireTerms) -> Tags:
        firm, capacity = terms.pop("firm", ""), CAPACITIES[terms.pop("capacity", "customer")]
        badge = (firm or self._account)[:4] if capacity == "M" else None
        return {tags.CLIENT_ID: firm or None, tags.CAPACITY: capacity, tags.CLEARING_ACCOUNT: badge}

    def order(self, side: str, price: int | None, terms: WireTerms) -> Tags:
        tif, route = terms.pop("tif", "day"), terms.pop("route", "").upper() or "DNR"
        if route not in _STRATEGIES:  # The exchange would take it for DNR without a word.
            self.refuse(f"the route {route}: it has {', '.join(_STRATEGIES)}")
        handling = ["POST"] * take_post_only(self, terms) + ["WAIT"] * (tif == "wait")
        handling += [route] * (route != "DNR")
        if len(handling) > 1:
            self.refuse(f"both {handling[0]} and {handling[1]}, which share tag 76")
        words = ["f"] * terms.pop("iso", False) + ["G"] * terms.pop("all_or_none", False)
        return {
            tags.ORD_TYPE: "1" if price is None else "2",
            tags.PRICE: decimal(price),
            tags.TIME_IN_FORCE: self.tif_code(tif),
            tags.EXEC_BROKER: handling[0] if handling else route,
            tags.EXEC_INST: " ".join(words) or None,
            tags.MIN_QTY: terms.pop("min", 0) or None,
            tags.OPEN_CLOSE: "C" if terms.pop("closing", False) else "O",
        }

    def changed_tags(self, order: Tags, price: int | None, tif: TimeInForce | None) -> Tags:
        if tif not in (None, "day", "gtc", "ioc"):
            self.refuse(f"a change to tif={tif}")
        fields: Tags = {} if price is None else {tags.PRICE: decimal(price), tags.ORD_TYPE: "2"}
        return fields | ({tags.TIME_IN_FORCE: self.tif_code(tif)} if tif else {})

    def mass_cancel(self, token: str, symbol: str, side: str | None, firm: str) -> Message:
        if side or not 0 < len(symbol) <= 6:
            self.refuse("this mass cancel: give an underlying, and no side")
        return build(tags.MASS_CANCEL_REQUEST, {11: token, 311: symbol, 530: 2, 109: firm or None})

    def explain(self, reasons: dict[str, str], code: str) -> str:
        return code.lower()

    def other(self, m: Fields, base: dict[str, Any]) -> reports.Report:
        if m.get(tags.MASS_CANCEL_RESPONSE) == "0":
            reason = m.get(tags.TEXT, "UNKNOWN UNDERLYING")
            return reports.Rejected(reason.lower(), reason, **base)
        return super().other(m, base)
