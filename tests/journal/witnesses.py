"""Clients on bare sockets that send without pause, and remember every byte they were told."""

import socket
from contextlib import suppress

from bellcross.protocol import ouch42
from tests.gateway.fix import text
from tests.gateway.fix.side import LOGON
from tests.gateway.harness import TEN, enter42, framed
from tests.server.wire import login_request, split


class Witness:
    service = ""

    def connect(self, exchange):
        self.socket = socket.create_connection(split(exchange.addresses[self.service]), 30)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.unread = b""
        self.log_in()

    def read(self):
        """False once the connection has closed."""
        data = b""
        with suppress(ConnectionResetError):
            data = self.socket.recv(1 << 16)
        self.unread += data
        self.take()
        return bool(data)

    def read_until(self, done):
        while not done():
            assert self.read()

    def drain(self):
        with self.socket:
            while self.read():
                pass


class Follower(Witness):
    def __init__(self, service, user="ABCD"):
        self.service, self.user, self.session, self.told = service, user, "", []

    def log_in(self):
        self.wanted = len(self.told) + 1
        self.socket.sendall(login_request(self.user, "", self.session, self.wanted))

    def take(self):
        while len(self.unread) >= (end := 2 + int.from_bytes(self.unread[:2])):
            kind, body, self.unread = self.unread[2:3], self.unread[3:end], self.unread[end:]
            assert kind in b"AHS"
            if kind == b"S":
                self.told.append(body)
            elif kind == b"A":  # A lower number would say that something it was told is lost.
                self.session = body[:10].decode().strip()
                assert int(body[10:]) == self.wanted


def terms(random):
    return (
        random.choice("BS"),
        100 * random.randint(1, 4),
        TEN + 100 * random.randint(-3, 3),
    )


class OuchTrader(Follower):
    def __init__(self, user, random):
        super().__init__("ouch42", user)
        self.random, self.orders = random, {}

    def log_in(self):
        """As OUCH advises, it sends again what has had no answer. A used token is ignored."""
        super().log_in()
        answered = set(self.accepted())
        self.socket.sendall(framed(*(o for t, o in self.orders.items() if t not in answered)))

    def accepted(self):
        return [one[9:23].decode().strip() for one in self.told if one[:1] == b"A"]

    def send(self):
        token = f"T{len(self.orders)}"
        messages = [self.orders.setdefault(token, enter42(token, *terms(self.random)))]
        if self.random.random() < 0.4:
            messages.append(ouch42.CancelOrder(f"T{self.random.randrange(len(self.orders))}", 0))
        self.socket.sendall(framed(*messages))

    def filled(self):
        reports = map(ouch42.outbound.decode, self.told)
        return sum(one.executed_shares for one in reports if isinstance(one, ouch42.Executed))


class FixTrader(Witness):
    service = "fix"

    def __init__(self, user, random):
        self.user, self.random = user, random
        self.sent = []
        self.told = {}  # By MsgSeqNum.
        self.resent = set()
        self.latest = {}
        self.asked_from = 0

    def say(self, message):
        self.sent.append(message)
        self.socket.sendall(text.wire(message, len(self.sent), self.user))

    def log_in(self):
        self.latest, self.asked_from, self.resending = {}, 0, False
        self.say(LOGON)
        self.say("35=2|7=1|16=0")
        self.read_until(lambda: self.asked_from or self.resending)
        for number in range(self.asked_from or len(self.sent) + 1, len(self.sent) + 1):
            message = self.sent[number - 1]
            again = message if message.startswith("35=D") else f"35=4|123=Y|36={number + 1}"
            again = again.replace("|", f"|43=Y|122={text.WALL}|", 1)
            self.socket.sendall(text.wire(again, number, self.user))

    def send(self):
        side, shares, price = terms(self.random)
        more = f"54={1 + (side == 'S')}|38={shares}|44={price // 10000}.{price % 10000:04}"
        self.say(text.order(f"F{len(self.sent)}", more))

    def take(self):
        for data in text.split(self.unread):
            self.unread = self.unread[len(data) :]
            message = self.latest = text.read(data)
            number = int(message[34])
            assert message[35] not in "35", message
            self.resending |= 43 in message  # A new fill may follow it in the same read.
            if message[35] == "2":
                self.asked_from = int(message[7])
            if 43 not in message:
                assert number > max(self.told, default=0), "a number was used twice"
                self.told[number] = message
            elif message[35] != "4":
                first = {tag: value for tag, value in message.items() if tag not in (43, 122)}
                first[52] = message[122]
                assert self.told.setdefault(number, first) == first
                self.resent.add(number)

    def reports(self):
        return {number: one for number, one in self.told.items() if one[35] == "8"}

    def filled(self):
        return sum(int(one[32]) for one in self.reports().values() if one[150] in "12")
