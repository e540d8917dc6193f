"""Clients that speak each protocol's bytes to a Core in this process, and audit what comes back."""

from dataclasses import replace
from functools import cache

from bellcross.clients import BookBuilder, Unsupported, reports, to_wire
from bellcross.clients.protocols import DIALECTS
from bellcross.exchange.config.file import load_config
from bellcross.exchange.config.model import AccountTerms
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE, Login, Receive
from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.feeds.itto import contract_of
from bellcross.exchange.gateway.fix.port import unpack
from bellcross.exchange.tools.via.fan_out import fan_out
from bellcross.exchange.tools.via.session import Session
from bellcross.exchange.tools.via.wire_sender import WireSender
from bellcross.protocol import itch50, itto, soup
from bellcross.protocol.errors import ProtocolError
from tests.gateway.fix.text import WALL_NS, wire
from tests.simulation.shapes import service_of
from tests.simulation.witness import check_prices

_config = cache(load_config)


class Reader:
    """Keeps what a stream sends, as whole messages."""

    def __init__(self, stream):
        self._messages = []
        unpack(stream.read(0, stream.size), self._messages)
        stream.followers.append(lambda packets: unpack(packets, self._messages))

    def take(self):
        messages, self._messages = self._messages, []
        return messages


class Client(Session):
    def __init__(self, core, service, name):
        self.service, self.dialect, self.orders = service, DIALECTS[service](name), {}
        self._core, self._name, self._number = core, name, 0
        self._target = getattr(self.dialect, "target", "")
        core.step(core.engine.now_ns, Login(service, name))
        self._account = core.accounts[service, name]
        self.port = self._account.account.port
        self._reader = Reader(self._account.stream)
        self._live = set()  # Tokens.
        if self._target:
            self._deliver(b"A\x0198=0\x01108=0\x01")
        core.flush()
        for message in self._reader.take():  # OTTO begins with its directory of series.
            self.dialect.report(message)

    def send(self, message):
        try:
            data = message.LAYOUT.encode(message)
        except ProtocolError as error:
            self.dialect.refuse(f"this request: {error}")
        self._deliver(data)

    def _deliver(self, data):
        if self._target:
            self._number += 1
            kind, _, body = data.decode().rstrip("\x01").replace("\x01", "|").partition("|")
            packet = wire(f"35={kind}|56={self._target}|{body}", self._number, self._name)
        else:
            packet = soup.frame(soup.UnsequencedData(data))
        self._core.step(self._core.engine.now_ns, Receive(self._account, packet))

    def audit(self, auditor):
        """What the client has been published must be what the engine reported."""
        number, messages, fills = self.port.number, self._reader.take(), []
        for report in map(self.dialect.report, messages):
            assert not self._target or report.raw.type not in "35", "FIX refused a sound message"
            if price := getattr(report, "price", None):
                check_prices(to_wire(price))
            if isinstance(report, reports.Executed):
                fills.append((number, report.shares, to_wire(report.price)))
            if known := self._order_of(report):
                known.apply(report)
                self._live.add(report.token)
        made = [fill for fill in auditor.fills if fill[0] == number]
        assert fills == made, f"a client's fills are not the engine's, over {self.service}"
        self._live = {token for token in self._live if self.orders[token].open}
        believed = {self.orders[token].record: self.orders[token].open for token in self._live}
        actual = {
            auditor.record_of(order): shares
            for orders in auditor.open.values()
            for order, shares in orders.items()
            if order.port is self.port and shares
        }
        assert believed == actual, (
            f"a client's open orders are not the engine's, over {self.service}"
        )


class Exchange:
    """A Core with nothing listed, and a subscriber to each of its books."""

    def __init__(self, settings, start_ns):
        self.accounts = {}
        config = replace(
            _config("ci"), settings=settings, start_ns=start_ns, listings=[], venues=[],
            accounts=self.accounts, any_login=None,
        )  # fmt: skip
        self.core = Core(config, start_ns)
        self.core.step(self.core.engine.now_ns, ADVANCE, WALL_NS)
        self._feeds = [
            (Reader(self.core.feeds[name]), codec, BookBuilder())
            for name, codec in (("itch", itch50), ("itto", itto))
        ]

    def audit_feeds(self, auditor):
        for reader, codec, books in self._feeds:
            for message in reader.take():
                books.apply(codec.decode(message))
            assert not books.unknown, "a feed names an order that it never added"
        for symbol in auditor.changed:
            series = self.core.options.series.get(symbol)
            books = self._feeds[series is not None][2]
            book = books[contract_of(series.listing).symbol if series else symbol]
            built = {
                order.reference: (sign, to_wire(order.price), order.shares)
                for sign, side in ((1, "buy"), (-1, "sell"))
                for order in book.orders(side)
            }
            assert built == auditor.displayed(symbol), "a feed's bytes do not rebuild the book"


class OrderSender(WireSender):
    def __init__(self, exchange, auditor):
        super().__init__(exchange, auditor, None, "fix")

    def enter(self, symbol, statement):
        try:
            super().enter(symbol, statement)
        except Unsupported:
            del self._records[statement.id]  # Nothing was sent, so there is no such order.
            raise

    def audit(self):
        auditor = self._order_timeline
        self._exchange.core.flush()
        for client in self._sessions.values():
            client.audit(auditor)
        self._exchange.audit_feeds(auditor)

    def services(self):
        """Those over which an order has traded."""
        clients = self._sessions.values()
        return [one.service for one in clients if any(h.fills for h in one.orders.values())]

    def _session(self, record):
        port, core = self._ports[record.terms.port][0], self._exchange.core
        service = service_of(port.protocol or "fix", record.order.symbol in core.options.series)
        if (port.name, service) not in self._sessions:
            name = f"P{len(self._sessions):05}"
            self._exchange.accounts[name] = AccountTerms("", port.firm, None, False, {**port.words})
            client = self._sessions[port.name, service] = Client(core, service, name)
            ports, number = core.engine.market.ports, client.port.number
            ports[number] = fan_out(Reports, ports[number], self._order_timeline)
        return self._sessions[port.name, service]
