"""Converts FIX Execution Reports and Cancel Rejects to the order client's reports."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields, parse

from .. import reports
from ..prices import from_wire
from .base import Dialect, explain
from .fix_message import SIDES, FixMessage, Tags

_SIDE_WORDS = {letter: word for word, letter in SIDES.items()}
_EVENTS = {"2": "start-of-day", "3": "end-of-day"}
_TOO_LATE = "too late, as for an order that is locked into a cross or already on its way out"


@dataclass
class Chain:
    """An open order, through its replacements."""

    tags: Tags  # As sent, or else as echoed.
    open: int = 0
    prevented: int = 0  # Self-matched or broken: the client's totals count them, OrderQty not.


class FixReports(Dialect):
    reject_reasons: ClassVar[dict[str, str]] = {}
    cancel_reasons: ClassVar[dict[str, str]] = {}

    def __init__(self, account: str = "") -> None:
        super().__init__(account)
        self._chains: dict[str, Chain] = {}  # By the latest ClOrdID, and by each unanswered.
        self._replacing: set[str] = set()
        self._timestamp = 0

    def report(self, data: bytes) -> reports.Report:
        m = parse(data)
        if tags.TRANSACT_TIME in m.values:
            self._timestamp = _eastern(m.time(tags.TRANSACT_TIME))
        token = m.get(tags.CL_ORD_ID)
        base: dict[str, Any] = {
            "timestamp": self._timestamp,
            "token": token,
            "raw": FixMessage(m.type, m.values),
        }
        if m.type == tags.EXECUTION_REPORT:
            return self._execution(m, token, base)
        if m.type == tags.CANCEL_REJECT:
            self._chains.pop(token, None)
            code, late = m.get(tags.TEXT), tags.CXL_REJ_REASON in m.values
            reason = (
                _TOO_LATE
                if late and not self.trades_options
                else self.explain(self.reject_reasons, code)
            )
            if token in self._replacing:
                self._replacing.remove(token)
                return reports.Rejected(reason, code, **base)
            return reports.CancelRejected(reason, **_with_token(m.text(tags.ORIG_CL_ORD_ID), base))
        if m.type == tags.TRADING_SESSION_STATUS:
            status = m.text(tags.TRAD_SES_STATUS)
            return reports.SystemEvent(_EVENTS.get(status, status), **_with_token("", base))
        return self.other(m, base)

    def symbol_in(self, report: Fields) -> str:
        return report.text(tags.SYMBOL)

    def explain(self, reasons: dict[str, str], code: str) -> str:
        return explain(reasons, code)

    def other(self, m: Fields, base: dict[str, Any]) -> reports.Report:
        if m.get(tags.PURGE_REQUEST_RESPONSE) == "0":
            return self._rejected(m.get(tags.PURGE_REJECT_REASON), base)
        return reports.Notice(**base)

    def _rejected(self, code: str, base: dict[str, Any]) -> reports.Rejected:
        return reports.Rejected(self.explain(self.reject_reasons, code), code, **base)

    def _execution(self, m: Fields, token: str, base: dict[str, Any]) -> reports.Report:
        kind, leaves, code = m.text(tags.EXEC_TYPE), m.number(tags.LEAVES_QTY), m.get(tags.TEXT)
        if m.get(tags.EXEC_TRANS_TYPE) == "1":
            if chain := self._chains.get(token):
                chain.prevented += m.number(tags.LAST_SHARES)
                chain.tags = chain.tags | {tags.ORDER_QTY: m.number(tags.ORDER_QTY)}
            return reports.TradeBroken(_match(m.text(tags.EXEC_REF_ID)), code, **base)
        name, price = m.get(tags.ORIG_CL_ORD_ID, token), _dollars(m.price(tags.PRICE))
        chain = self._chains.pop(name, None) or Chain(dict(m.values))
        removed, chain.open = chain.open - leaves, leaves
        if kind == "5":
            self._replacing.discard(token)
            chain.tags = self._chains.pop(token, Chain(dict(m.values))).tags
        chain.tags = chain.tags | {tags.ORDER_QTY: m.number(tags.ORDER_QTY)}
        if leaves:
            self._chains[token if kind == "5" else name] = chain
        if tags.DISPLAY_PRICE in chain.tags:
            price = Decimal(chain.tags[tags.DISPLAY_PRICE])
        reference = int(m.text(tags.ORDER_ID))
        match kind:
            case "0":
                symbol, side = self.symbol_in(m), _SIDE_WORDS[m.text(tags.SIDE)]
                return reports.Accepted(symbol, side, leaves, price, reference, True, **base)
            case "1" | "2":
                shares, paid = m.number(tags.LAST_SHARES), from_wire(m.price(tags.LAST_PX))
                flag, match = m.get(tags.LIQUIDITY_FLAG), _match(m.text(tags.EXEC_ID))
                return reports.Executed(shares, paid, flag, match, **base)
            case "D" if not removed:
                return reports.Restated(price, **base)
            case "4" | "D":
                chain.prevented += removed if code == "Q" else 0
                reason = self.explain(self.cancel_reasons, code)
                return reports.Canceled(removed, reason, code, **_with_token(name, base))
            case "5":
                return reports.Replaced(name, leaves, price, reference, leaves > 0, **base)
            case "6":
                return reports.CancelPending(**_with_token(name, base))
            case "E":  # The replace is not answered yet.
                return reports.Notice(**_with_token(name, base))
            case "8":
                return self._rejected(code, base)
        return reports.Notice(**base)


def _with_token(token: str, base: dict[str, Any]) -> dict[str, Any]:
    return base | {"token": token}


def _dollars(price: int) -> Decimal | None:
    return from_wire(price) if price else None


def _match(exec_id: str) -> int:
    return int(exec_id.rpartition("-")[2])


def _eastern(epoch_ns: int) -> int:
    seconds, rest = divmod(epoch_ns, 1_000_000_000)
    local = datetime.fromtimestamp(seconds, ZoneInfo("America/New_York"))
    return ((local.hour * 60 + local.minute) * 60 + local.second) * 1_000_000_000 + rest
