"""Order gateways that share no code with bellcross. `flaw` names a mistake to make.

One speaks OUCH 4.2 over Nasdaq's own SoupBinTCP client, and one INET FIX through simplefix.
"""

import asyncio
import itertools
import struct
from contextlib import suppress
from decimal import Decimal

import simplefix
from nasdaq_protocols import soup


def split(address):
    host, port = address.split(":")
    return host, int(port)


class Gateway:
    def __init__(self, flaw=""):
        self.flaw = flaw
        self.tokens = (f"t{number}" for number in itertools.count(1))
        self.changed = asyncio.Event()
        self.unanswered = {}
        self.begin_step()

    def begin_step(self):
        self.names, self.open, self.fills, self.seen = {}, {}, {}, []

    async def run(self, events):
        tasks = []
        try:
            async for it in events:
                if it["event"] == "step":
                    self.begin_step()
                elif it.get("do") == "connect":
                    tasks.append(asyncio.create_task(self.stay_connected(it)))
                elif it.get("do") in ("enter", "follow-up", "replace", "cancel", "await"):
                    await getattr(self, "do_" + it["do"].replace("-", "_"))(it)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    async def stay_connected(self, it):
        addresses = [it["address"]] + [it["backup"]] * (self.flaw != "knows no backup")
        password = "wrong" if self.flaw == "wrong password" else it["password"]
        for address in itertools.cycle(addresses):
            with suppress(OSError):
                await self.session(split(address), it["username"], password)
            await asyncio.sleep(0.02)

    async def until(self, holds):
        while not holds():
            self.changed.clear()
            await self.changed.wait()

    async def request(self, token, send):
        self.unanswered[token] = send
        send(token)
        await self.until(lambda: token not in self.unanswered)

    def send_again(self):
        for token, send in self.unanswered.items():
            send(next(self.tokens) if self.flaw == "resends under a new token" else token)

    async def do_enter(self, it):
        token = "t1" if self.flaw == "reuses a token" else next(self.tokens)
        self.names[it.get("order")] = token
        shares, price = it["shares"], Decimal(it["price"])
        if self.flaw == "sends each order twice":
            self.enter(next(self.tokens), it, shares, price)
        self.open[token] = shares
        await self.request(token, lambda token: self.enter(token, it, shares, price))

    async def do_follow_up(self, it):
        held = sum(shares for shares, _ in self.fills.values())
        shares = sum(self.open.values()) if it["shares"] == "open" else held
        price = [*self.fills.values()][-1][1] if it["price"] == "last" else it["price"]
        await self.do_enter(it | {"shares": shares, "price": price})

    async def do_replace(self, it):
        old, new = self.names[it["order"]], next(self.tokens)
        filled = sum(shares for shares, _ in self.fills.values())
        total = it["open"] + filled * (self.flaw != "replaces without the filled shares")
        self.open.pop(old)
        self.open[new] = it["open"]
        await self.request(new, lambda new: self.replace(old, new, total, Decimal(it["price"])))

    async def do_cancel(self, it):
        token = self.names[it["order"]]
        if self.flaw == "cancels the wrong order":
            token = next(other for other in self.open if other != token)
        await self.request(token, self.cancel)

    async def do_await(self, it):
        await self.until(lambda: self.seen.count(it["report"]) >= it["count"])

    def report(self, kind, token, shares=0, price=0, match=0):
        self.seen.append(kind)
        self.unanswered.pop(token, None)
        self.changed.set()
        if self.flaw == f"ignores {kind}" or token not in self.open:
            return
        if kind == "executed":
            self.open[token] -= shares
            self.fills[match] = shares, price
        elif kind == "broken":
            del self.fills[match]
        elif kind in ("canceled", "rejected"):
            self.open[token] = 0


class NasdaqOuch(Gateway):
    sequence = 1

    async def session(self, address, user, password):
        closed = asyncio.Event()
        flawed = {"resumes at 0": 0, "replays and counts again": 1}
        skip = self.flaw == "resumes one too far" and self.sequence > 1
        wanted = flawed.get(self.flaw, self.sequence + skip)
        self.drop = self.sequence - 1 if self.flaw == "replays and drops repeats" else 0
        self.link = await soup.connect_async(
            address, user, password, sequence=1 if self.drop else wanted,
            on_msg_coro=self.on_packet, on_close_coro=lambda: self.on_close(closed),
            client_heartbeat_interval=10 if self.flaw == "slow heartbeats" else 0.5,
            server_heartbeat_interval=60 if self.flaw == "waits for ever" else 1.5,
        )  # fmt: skip
        try:
            self.send_again()
            await closed.wait()
        finally:
            await self.link.close()

    async def on_close(self, closed):
        closed.set()

    async def on_packet(self, packet):
        if not isinstance(packet, soup.SequencedData):
            return
        if self.drop:
            self.drop -= 1
            return
        self.sequence += 1
        data = bytes(packet.data)
        token = data[9:23].decode().strip()
        if data[:1] == b"E":
            shares, price, _, match = struct.unpack(">IIcQ", data[23:])
            self.report("executed", token, shares, Decimal(price) / 10_000, match)
        elif data[:1] == b"B":
            self.report("broken", token, match=int.from_bytes(data[23:31]))
        elif data[:1] != b"S":
            self.report({b"C": "canceled", b"J": "rejected"}.get(data[:1], "accepted"), token)

    def enter(self, token, it, shares, price):
        cross = it["tif"] == "opening" and self.flaw != "forgets the cross"
        symbol = "AAPL" if self.flaw == "wrong symbol" else it["symbol"]
        data = struct.pack(
            ">c14scI8sII4scccIcc", b"O", token.ljust(14).encode(), it["side"][0].upper().encode(),
            shares, symbol.ljust(8).encode(), int(price * 10_000), 0 if cross else 99_998, b"    ",
            b"Y", b"A", b"N", 0, b"O" if cross else b"N", b"N",
        )  # fmt: skip
        self.link.send_unseq_data(data[:-5] if self.flaw == "five bytes short" else data)

    def replace(self, old, new, total, price):
        tokens = (old.ljust(14) + new.ljust(14)).encode()
        terms = struct.pack(">IIIccI", total, int(price * 10_000), 99_998, b"Y", b"N", 0)
        self.link.send_unseq_data(b"U" + tokens + terms)

    def cancel(self, token):
        left = self.open[token] * (self.flaw == "cancels with the size to remove")
        self.link.send_unseq_data(b"X" + token.ljust(14).encode() + left.to_bytes(4))


class SimpleFix(Gateway):
    sent, expected = 0, 1

    def send(self, kind, fields):
        self.sent += 1
        message = simplefix.FixMessage()
        for tag, value in {
            8: "FIX.4.2",
            35: kind,
            49: self.user,
            56: "INET",
            34: self.sent,
        }.items():
            message.append_pair(tag, value, header=True)
        message.append_utc_timestamp(52, header=True)
        for tag, value in fields.items():
            message.append_pair(tag, value)
        data = message.encode()
        if self.flaw == "bad checksum" and kind == "D":
            data = data.replace(b"55=Z", b"55=Y")
        self.writer.write(data)

    async def session(self, address, user, password):
        reader, self.writer = await asyncio.open_connection(*address)
        self.user, parser, silent = user, simplefix.FixParser(), 0
        self.sent *= self.flaw != "starts again from 1"
        self.send("A", {98: 0, 108: 1, 554: password})
        try:
            while silent < 4:
                try:
                    data = await asyncio.wait_for(reader.read(4096), 0.6)
                except TimeoutError:
                    silent += 1
                    if self.flaw != "no heartbeats":
                        self.send("0", {})
                    continue
                if not data:
                    return
                silent = 0
                parser.append_buffer(data)
                while message := parser.get_message():
                    self.on_message({int(tag): value.decode() for tag, value in message.pairs})
        finally:
            self.writer.close()

    def on_message(self, m):
        number = int(m[34])
        if m[35] == "A" and number > self.expected:
            if self.flaw == "skips the gap":
                self.expected = number
            else:
                self.send("2", {7: self.expected + (self.flaw == "asks for too little"), 16: 0})
        if m[35] == "A":
            self.send_again()
        if number != self.expected:
            return
        self.expected = int(m[36]) if m[35] == "4" else number + 1
        if m[35] == "1" and self.flaw != "ignores a Test Request":
            self.send("0", {112: m[112]})
        elif m[35] == "8" and m[20] == "1":
            self.report("broken", m[11], match=m[19])
        elif m[35] == "8" and m[150] in "12":
            self.report("executed", m[11], int(m[32]), Decimal(m[31]), m[17])
        elif m[35] == "8":
            kind = {"4": "canceled", "8": "rejected"}.get(m[150], "accepted")
            self.report(kind, m.get(41, m[11]) if kind == "canceled" else m[11])

    def enter(self, token, it, shares, price):
        side, tif = 1 if it["side"] == "buy" else 2, 2 if it["tif"] == "opening" else 0
        fields = {11: token, 21: 1, 55: it["symbol"], 54: side, 38: shares, 40: 2, 44: price}
        fields |= {59: tif, 47: "A", 9140: "Y", 60: "20300101-15:00:00"}
        if self.flaw == "leaves out a required tag":
            del fields[40]
        self.send("D", fields)

    def replace(self, old, new, total, price):
        self.send("G", {41: old, 11: new, 21: 1, 55: "ZVZZT", 54: 1, 38: total, 40: 2, 44: price})

    def cancel(self, token):
        self.send("F", {41: token, 11: next(self.tokens), 55: "ZVZZT", 54: 1, 38: self.open[token]})
