"""A desk that calls the engine itself, with no protocol in between."""

from dataclasses import replace

from exchange.engine.engine import Engine
from exchange.engine.options.instructions import NO_INSTRUCTIONS
from exchange.engine.options.options_market import OptionsMarket
from exchange.engine.order import Order
from exchange.engine.port import Port
from exchange.engine.terms import TimeInForce
from exchange.port_settings import make_port
from exchange.scenario import statements as say
from exchange.scenario.desk import Status, completed
from exchange.scenario.ledger import Ledger, Record
from exchange.scenario.values import unknown
from exchange.scenario.words import PROTOCOLS


class EngineDesk:
    def __init__(
        self,
        engine: Engine,
        ledger: Ledger,
        protocol: str = "fix",
        options: OptionsMarket | None = None,
    ) -> None:
        """`protocol` is that of the default port, and of any port that names none."""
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
        market = self.market_of(symbol)
        if isinstance(market, OptionsMarket):
            market.enter(self._new_order(port, symbol, statement), statement.instructions)
        elif statement.instructions != NO_INSTRUCTIONS:
            raise ValueError(
                f"{symbol} is a stock: all-or-none, capacity, no-reprice and tif=gtc, opg or wait "
                "are for options"
            )
        else:
            market.enter(self._new_order(port, symbol, completed(statement, port.kind)))

    def market_of(self, symbol: str) -> Engine | OptionsMarket:
        options = self._options
        return options if options is not None and symbol in options.series else self._engine

    def cancel(self, statement: say.Cancel) -> None:
        order = self._record(statement.id).order
        self.market_of(order.symbol).cancel(order, statement.leave)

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
        order = self._new_order(previous.port, previous.symbol, terms)
        self.market_of(order.symbol).replace(previous, order)

    def modify(self, statement: say.Modify) -> None:
        order = self._stock_order(statement.id)
        if statement.side is not order.side:
            raise ValueError(f"{statement.id} is a {order.side.name} order, and must stay one")
        self._engine.modify(order, statement.marking, statement.shares)

    def trade_now(self, statement: say.TradeNow) -> None:
        self._engine.trade_now(self._stock_order(statement.id))

    def status(self, id: str) -> Status:
        return self._record(id).status()

    def _stock_order(self, id: str) -> Order:
        order = self._record(id).order
        if self.market_of(order.symbol) is not self._engine:
            raise ValueError(f"{id} is an options order, which can only be cancelled or replaced")
        return order

    def _record(self, id: str) -> Record:
        if id not in self._records:
            raise unknown("order", id, self._records)
        return self._records[id]

    def _new_order(self, port: Port, symbol: str, terms: say.Enter) -> Order:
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
        return order
