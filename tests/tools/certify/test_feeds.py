import asyncio
import socket
import struct
from decimal import Decimal

from nasdaq_protocols import soup

from bellcross.clients.examples.certify_driver import Driver, send_line
from tests.tools.certify.gateways import split
from tests.tools.certify.harness import assert_fails_at, assert_passes, certify, passed


class Handler:
    """An ITCH book that shares no code with bellcross. `flaw` names a mistake to make."""

    def __init__(self, flaw=""):
        self.flaw, self.next, self.orders = flaw, 1, {}
        self.changed = asyncio.Event()

    async def run(self, events):
        async with asyncio.TaskGroup() as tasks:
            async for it in events:
                if it.get("do") in ("join", "connect"):
                    tasks.create_task(self.listen(it))
                elif it.get("do") == "answer":
                    while self.next <= it["sequence"]:
                        self.changed.clear()
                        await self.changed.wait()
                    price = Decimal(it["price"]) * 10_000
                    shares = sum(size for size, at in self.orders.values() if at == price)
                    await send_line(it["address"], shares)

    def apply(self, message):
        reference = message[11:19]
        if message[:1] == b"A":
            self.orders[reference] = [*struct.unpack(">I8xI", message[20:36])]
        elif message[:1] == b"X" and reference in self.orders:
            self.orders[reference][0] -= int.from_bytes(message[19:23])
        self.changed.set()


class MoldHandler(Handler, asyncio.DatagramProtocol):
    async def listen(self, it):
        self.held, self.published, self.asked, transports = {}, 1, None, []
        endpoint = asyncio.get_running_loop().create_datagram_endpoint
        try:
            for line in ["mold"] + ["mold_b"] * (self.flaw not in ("one line", "applies repeats")):
                listener = socket.socket(type=socket.SOCK_DGRAM)
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                listener.bind(group := split(it[line]))
                membership = socket.inet_aton(group[0]) + socket.inet_aton(it["interface"])
                listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
                transports.append((await endpoint(lambda: self, sock=listener))[0])
            transports.append((await endpoint(lambda: self, remote_addr=split(it["rerequest"])))[0])
            await send_line(it["address"], "ready")
            while True:
                stuck_at = self.next if self.next < self.published else None
                await asyncio.sleep(0.05)
                if stuck_at == self.next or self.flaw == "one line":
                    self.ask(transports[-1])
        finally:
            for transport in transports:
                transport.close()

    def ask(self, transport):
        if self.next >= self.published or (self.flaw == "asks once" and self.asked == self.next):
            return
        if self.flaw == "expects one reply" and self.asked:
            return
        end = (
            self.published
            if self.flaw == "asks for too much"
            else min([self.published, *self.held])
        )
        session = b"OTHER     " if self.flaw == "wrong session" else self.session
        self.asked = self.next
        transport.sendto(session + struct.pack(">QH", self.next, end - self.next))

    def datagram_received(self, data, _):
        self.session, first, count = struct.unpack_from(">10sQH", data)
        if count or self.flaw != "ignores heartbeats":
            self.published = max(self.published, first + count)
        if self.flaw == "drops a packet that overlaps" and first < self.next:
            return
        at = 20
        for number in range(first, first + count):
            start = at + 2
            at = start + int.from_bytes(data[at:start])
            if self.flaw == "applies repeats" or (
                self.flaw == "skips gaps" and number >= self.next
            ):
                self.apply(data[start:at])
                self.next = max(self.next, number + 1)
            elif number >= self.next:
                self.held[number] = data[start:at]
        while self.next in self.held:
            self.apply(self.held.pop(self.next))
            self.next += 1


class NasdaqHandler(Handler):
    async def listen(self, it):
        while True:
            closed = asyncio.Event()

            async def on_close(closed=closed):
                closed.set()

            wanted = self.next - (self.flaw == "resumes one too early" and self.next > 1)
            wanted += self.flaw == "skips one" and self.next > 1
            link = await soup.connect_async(
                split(it["address"]), "feed", "", sequence=wanted,
                on_msg_coro=self.on_packet, on_close_coro=on_close,
            )  # fmt: skip
            self.next = wanted
            try:
                await closed.wait()
            finally:
                await link.close()

    async def on_packet(self, packet):
        if isinstance(packet, soup.SequencedData):
            self.apply(bytes(packet.data))
            self.next += 1


async def test_our_feed_and_two_other_handlers_pass():
    *reports, resumed = await asyncio.gather(
        *(certify(name, Driver(timeout=2)) for name in ("itch", "itto", "itch_tcp", "itto_tcp")),
        certify("itch", MoldHandler()),
        certify("itch_tcp", NasdaqHandler(), "book", "resume"),
    )
    for report in [*reports, resumed]:
        assert_passes(report)
    assert [len(passed(report)) for report in reports] == [9, 9, 6, 6, 9]
    assert passed(resumed) == ["login", "book", "resume"]


FLAWS = [
    (MoldHandler, "applies repeats", "duplicates", "but the answer is"),
    (MoldHandler, "drops a packet that overlaps", "duplicates", "though nothing was lost"),
    (MoldHandler, "skips gaps", "reordering", "but the answer is"),
    (MoldHandler, "skips gaps", "loss", "waiting for re-requests for message"),
    (MoldHandler, "wrong session", "loss", "names session 'OTHER'"),
    (MoldHandler, "asks for too much", "exact-request", "but asked for messages"),
    (MoldHandler, "expects one reply", "long-gap", "waiting for re-requests"),
    (MoldHandler, "asks once", "lost-request", "waiting for re-requests"),
    (MoldHandler, "ignores heartbeats", "tail-loss", "waiting for re-requests"),
    (MoldHandler, "one line", "arbitration", "came on one line or the other"),
    (NasdaqHandler, "skips one", "resume", "which skips messages"),
    (NasdaqHandler, "resumes one too early", "resume", "but the answer is"),
]


async def test_each_flaw_fails_its_step():
    def run(handler, flaw, step, cause):
        name = "itch" if handler is MoldHandler else "itch_tcp"
        return certify(name, handler(flaw), step, timeout_s=2.5 if "waiting" in cause else 20)

    reports = await asyncio.gather(*(run(*row) for row in FLAWS))
    for report, (_, _, step, cause) in zip(reports, FLAWS, strict=True):
        assert_fails_at(report, step, cause)
