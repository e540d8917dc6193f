"""One soak: rounds of trading, with the books compared after each, and then the reckoning."""

from contextlib import AsyncExitStack
from time import monotonic

from bellcross.clients import Feed
from tests.soak import accounts, bystander, memory
from tests.soak.crowd import FOR_EVER_S, SERIES, STOCKS, Crowd
from tests.soak.findings import require, same
from tests.soak.server import PATIENCE_S, served
from tests.soak.subscriber import Subscriber

LEAST = 5000
_MOST_ROUNDS = 20
_ROUND = 50_000  # Operations, at least, in a long run.
_FILLS_BUFFERS = 500_000  # Operations, whose feed is more than any socket's buffers hold.


async def soak(operations, folder, say=print):
    """Raises Finding."""
    opened = monotonic()
    async with served(folder) as server, AsyncExitStack() as stack:
        await Soak(server, stack, say).run(operations)
        before = await _state(server)
    began, size = monotonic(), sum(path.stat().st_size for path in folder.glob("journal/*"))
    async with served(folder, 2 * (began - opened)) as server:
        require(await _state(server) == before, "the journal restored another day")
        say(f"journal    {size / memory.MB:,.0f} MB, restored in {monotonic() - began:.0f} s")


async def _state(server):
    return await server.control.positions(), await server.metrics("order_events_total")


class Soak:
    def __init__(self, server, stack, say):
        self._server = server
        self._stack = stack
        self._say = say
        self._crowd = Crowd(server)
        self._subscribers = []
        self._compared = 0

    async def run(self, operations):
        server, crowd, at = self._server, self._crowd, self._server.addresses
        await self._subscribe("ITCH multicast", Feed.multicast, at["mold"], at["rerequest"])
        await self._subscribe("ITCH over TCP", Feed.tcp, at["itch"], "CUT")
        await self._subscribe(
            "ITTO multicast", Feed.multicast, at["itto_mold"], at["itto_rerequest"]
        )
        await self._subscribe("ITTO over TCP", Feed.tcp, at["itto"], "CUT")
        deaf = await self._subscribe("ITCH unread", Feed.tcp, at["itch"], "DEAF", reads=False)
        other = await self._stack.enter_async_context(bystander.standing_by(server))
        await crowd.open()

        await self._trade(operations)
        results = {"bystander": await other.finish()}
        await self._check_deaf(operations)
        deaf.read()
        crowd.deaf.listen()
        await self._compare(bystander.SYMBOL)
        results |= await crowd.finish()
        await self._compare(bystander.SYMBOL)
        await self._reckon(operations, results)

    async def _subscribe(self, name, join, *where, reads=True, **terms):
        channel = "itto" if name.startswith("ITTO") else "itch"
        feed = await join(
            *where, channel=channel, timeout=PATIENCE_S if reads else FOR_EVER_S, **terms
        )
        self._subscribers.append(subscriber := Subscriber(name, channel, feed))
        self._stack.push_async_callback(subscriber.close)
        if reads:
            subscriber.read()
        return subscriber

    async def _trade(self, operations):
        """The last tenth is by OUCH 5.0 alone, which has no tokens to hide a leak behind."""
        server, crowd, at = self._server, self._crowd, self._server.addresses
        rounds = min(max(operations // _ROUND, 3), _MOST_ROUNDS)
        each, samples, began = operations * 9 // 10 // rounds, [], monotonic()
        for number in range(rounds + 1):
            await server.control.inject(f"disconnect account=CUT after={each // 30} times=3")
            if number == rounds - 1:
                await self._subscribe("GLIMPSE", Feed.tcp, at["itch"], glimpse=at["glimpse"])
            if number < rounds:
                await crowd.trade(each)
            else:
                await crowd.loads["ouch50"].send(operations - each * rounds)
            for name, load in crowd.loads.items():
                require(not load.failure, f"{name}: {load.failure}")
            await self._compare()
            samples.append(now := memory.sample(server, crowd.loads.values()))
            self._say(
                f"{monotonic() - began:5.0f} s {now.operations:>13,} operations"
                f" {now.tokens:>13,} tokens {now.resident / memory.MB:>7,.0f} MB"
            )
        warm = samples[rounds // 10]
        self._say(f"memory     {memory.check(warm, samples[-2], memory.SLACK)}")
        self._say(f"memory     {memory.check(*samples[-2:], memory.SLACK_WITHOUT_TOKENS)}")

    async def _compare(self, *more_stocks):
        published = await self._server.metrics("feed_messages_total")
        for channel, symbols in (("itch", [*STOCKS, *more_stocks]), ("itto", SERIES)):
            books = [await self._server.control.book(symbol, depth=1000) for symbol in symbols]
            for subscriber in self._subscribers:
                if subscriber.channel == channel and subscriber.task:
                    await subscriber.reach(published[channel])
                    self._compared += sum(map(subscriber.compare, books))

    async def _check_deaf(self, operations):
        sessions = await self._server.control.sessions()
        behind = [one.bytes_behind for one in sessions if one.user == "DEAF"]
        same("connections that never read", 2, len(behind))
        require(operations < _FILLS_BUFFERS or max(behind), "no client was ever behind")
        self._say(f"unread     {sum(behind) / memory.MB:,.0f} MB waited for two deaf clients")

    async def _reckon(self, operations, results):
        for name, result in results.items():
            accounts.check_client(name, result)
            cut = result.connections > 1
            require(bool(result.reconnects) == cut, f"{name} had {result.reconnects} reconnects")
        traded = await accounts.check_exchange(self._server, results)
        other, every = results.pop("bystander"), results.values()
        same("operations", operations, sum(one.operations.sent for one in every))
        self._say(
            f"orders     {sum(one.orders.entered for one in every):,} accounted for, through"
            f" {sum(one.reconnects for one in every):,} reconnects"
        )
        volumes = {one.name: one.volume for one in self._subscribers}
        for itch, itto in (
            ("ITCH multicast", "ITTO multicast"),
            ("ITCH over TCP", "ITTO over TCP"),
            ("ITCH unread", "ITTO over TCP"),
        ):
            same(f"volume of {itch} and {itto}", traded, volumes[itch] + volumes[itto])
        faults = await self._server.control.faults()
        lost = sum(one.hits for one in faults if one.statement.startswith("drop"))
        require(lost or operations < _ROUND, "no packet was lost")
        require(self._compared, "every book was empty")
        self._say(
            f"books      {len(volumes)} subscribers match, in {self._compared:,} queue places,"
            f" with {lost:,} packets dropped"
        )
        waits = ", ".join(f"{at} {other.latency_us[at] / 1000:.1f}" for at in ("p50", "p99", "max"))
        self._say(f"bystander  {other.operations.sent:,} operations served, in ms: {waits}")
