"""An order sender that calls the engine directly, with no protocol in between.

A subclass keeps its names and checks, and overrides the `send_` methods to go another way.
"""

from dataclasses import replace

from ..config.port_settings import make_port
from ..config.values import unknown
from ..engine.engine import Engine
from ..engine.options.instructions import NO_INSTRUCTIONS
from ..engine.options.options_market import OptionsMarket
from ..engine.order import Order
from ..engine.port import Port
from ..engine.reasons import USER
from ..engine.terms import TimeInForce
from . import statements as say
from .ledger import Ledger, Record
from .order_sender import Status, completed
from .words import PROTOCOLS


class EngineSender:
    def __init__(
        self,
        engine: Engine,
        ledger: Ledger,
        protocol: str = "fix",
        options: OptionsMarket | None = None,
    ) -> None:
        """Opens the default port. It, and any port that names no protocol, takes `protocol`."""
        self._engine = engine
        self._options = options
        self._ledger = ledger
        self._protocol = protocol
        self._ports: dict[str, tuple[say.OpenPort, Port]] = {}
        self._records: dict[str, Record] = {}
        self.open_port(say.OpenPort("", "", "", {}))

    def open_port(self, statement: say.OpenPort) -> None:
        if statement.name in self._ports:
            if self._ports[statement.name][0] != statement:
                raise ValueError(f"there is already a port {statement.name}, with other settings")
            return
        # In lower case, so that it equals no firm that a scenario can name.
        firm = statement.firm or f"p{len(self._engine.market.ports):03x}"
        port = make_port(PROTOCOLS[statement.protocol or self._protocol], firm, statement.words)
        self._engine.open_port(port, self._ledger)
        self._ports[statement.name] = statement, port

    def enter(self, symbol: str, statement: say.Enter) -> None:
        if statement.port not in self._ports:
            raise unknown("port", statement.port, self._ports)
        port = self._ports[statement.port][1]
        if self.market_of(symbol) is self._engine:
            if statement.instructions != NO_INSTRUCTIONS:
                raise ValueError(
                    f"{symbol} is a stock: all-or-none, capacity, no-reprice and tif=gtc, opg or "
                    "wait are for options"
                )
            statement = completed(statement, port.kind)
        self.send_order(self._new_record(port, symbol, statement))

    def market_of(self, symbol: str) -> Engine | OptionsMarket:
        options = self._options
        return options if options is not None and symbol in options.series else self._engine

    def cancel(self, statement: say.Cancel) -> None:
        record = self._record(statement.id)
        if statement.reason is USER:
            self.send_cancel(record, statement.leave)
        else:
            self.cancel_unasked(record, statement)

    def cancel_unasked(self, record: Record, statement: say.Cancel) -> None:
        """Cancels an order as the exchange does, with no request from its owner."""
        self.market_of(record.order.symbol).cancel(record.order, statement.leave, statement.reason)

    def replace(self, statement: say.Replace) -> None:
        record = self._record(statement.id)
        previous = record.order
        terms = replace(
            record.terms,
            id=statement.new_id,
            shares=statement.shares,
            limit=record.terms.limit if statement.limit is None else statement.limit,
            marking=previous.marking,
        )
        replacement = self._new_record(previous.port, previous.symbol, terms)
        replacement.replaces = record
        self.send_replace(record, replacement)

    def modify(self, statement: say.Modify) -> None:
        record = self._stock_record(statement.id)
        if statement.side is not (side := record.terms.side):
            raise ValueError(f"{statement.id} is a {side.name} order, and must stay one")
        self.send_modify(record, statement)

    def trade_now(self, statement: say.TradeNow) -> None:
        self.send_trade_now(self._stock_record(statement.id))

    def status(self, id: str) -> Status:
        return self._record(id).status()

    def send_order(self, record: Record) -> None:
        market = self.market_of(record.order.symbol)
        if isinstance(market, OptionsMarket):
            market.enter(record.order, record.terms.instructions)
        else:
            market.enter(record.order)

    def send_cancel(self, record: Record, leave: int) -> None:
        self.market_of(record.order.symbol).cancel(record.order, leave)

    def send_replace(self, previous: Record, record: Record) -> None:
        self.market_of(record.order.symbol).replace(previous.order, record.order)

    def send_modify(self, record: Record, statement: say.Modify) -> None:
        self._engine.modify(record.order, statement.marking, statement.shares)

    def send_trade_now(self, record: Record) -> None:
        self._engine.trade_now(record.order)

    def _stock_record(self, id: str) -> Record:
        record = self._record(id)
        if self.market_of(record.order.symbol) is not self._engine:
            raise ValueError(f"{id} is an options order, which can only be cancelled or replaced")
        return record

    def _record(self, id: str) -> Record:
        if id not in self._records:
            raise self._unknown_order(id)
        return self._records[id]

    def _unknown_order(self, id: str) -> ValueError:
        return unknown("order", id, self._records)

    def _new_record(self, port: Port, symbol: str, terms: say.Enter) -> Record:
        if terms.id in self._records:
            raise ValueError(f"there is already an order {terms.id}")
        order = Order(
            port,
            symbol,
            terms.side,
            terms.shares,
            terms.limit or 0,
            terms.type,
            terms.time_in_force or TimeInForce.DAY,
            terms.marking,
            terms.attributes,
            terms.firm,
        )
        self._records[terms.id] = Record(terms, order)
        return self._records[terms.id]
