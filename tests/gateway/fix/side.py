"""One Session, with a store and a clock, and no socket."""

from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.session import Session
from tests.gateway.fix.text import WALL_NS, read, split, wire

LOGON = "35=A|98=0|108=30"


class Side:
    def __init__(self, name="INET", may_reset=False):
        self.stored, self.unsent, self.delivered, self.now = [], b"", [], WALL_NS
        self.session = Session(name, self._write, self._deliver, self._resend, may_reset)

    def _write(self, message):
        self.stored[self.session.out.next_number - 2 :] = [message]
        self.unsent += message

    def _deliver(self, message):
        if message.type not in ("3", "5"):
            self.delivered.append(message.text(11))

    def _resend(self, resend):
        self.unsent += b"".join(resend.answer(self.stored[resend.first - 1 :]))

    def take(self):
        unsent, self.unsent = self.unsent, b""
        return split(unsent)

    def feed(self, *messages):
        for message in messages:
            self.session.receive(parse(message), self.now)

    def hear(self, number, text):
        self.feed(wire(text, number))
        return [read(message) for message in self.take()]

    def say(self, *names):
        for name in names:
            self.session.out.send("8", f"11={name}\x01", self.now)

    def wait(self, seconds):
        self.now += seconds * 1_000_000_000
        self.session.poll(self.now)
        return [read(message) for message in self.take()]


def settle(one, other):
    """Carries messages both ways until both are quiet."""
    for _ in range(10):
        to_other, to_one = one.take(), other.take()
        if not (to_other or to_one):
            return
        other.feed(*to_other)
        one.feed(*to_one)
    raise AssertionError("they never stop talking")
