"""The clients that trade: three on each protocol, one that floods and one that never reads."""

import asyncio
from dataclasses import replace
from random import Random

from bellcross.exchange.gateway.registry import OPTIONS_PROTOCOLS
from bellcross.exchange.tools.load.load import Load
from bellcross.exchange.tools.load.plan import Mix, Plan, parse_symbols
from tests.soak.server import PATIENCE_S

STOCKS = parse_symbols("ZVZZT@10.00,AAPL@200.00")
SERIES = parse_symbols("AAPL300118C00200000@5.00")
# Of each hundred operations.
SHARES = {
    "ouch42": 25, "ouch50": 20, "rash": 15, "flite": 6, "fix": 6, "options_fix": 5, "otto": 10,
    "flooder": 10, "deaf": 3,
}  # fmt: skip
FOR_EVER_S = 86_400
_USERS = ["CALM", "OUT", "IN"]  # The last two are cut off, after messages in that direction.
_CUTS = 3  # Of each such connection in a round.
_WINDOW = 512


class Crowd:
    def __init__(self, server):
        self._control = server.control
        self._random = Random(0)
        self.loads = {
            name: Load(_plan(name, server.addresses, seed)) for seed, name in enumerate(SHARES)
        }
        self.deaf = self.loads["deaf"]

    async def open(self):
        for load in self.loads.values():
            await load.open()
            if load is not self.deaf:
                load.listen()

    async def trade(self, count):
        """Returns once the exchange has been given all of it."""
        counts = {name: count * share // 100 for name, share in SHARES.items()}
        counts["ouch42"] += count - sum(counts.values())
        await self._control.inject(*self._cuts(counts))
        await asyncio.gather(*(load.send(counts[name]) for name, load in self.loads.items()))
        # No answer can tell this one that it was heard.
        (wire,) = self.deaf._wires
        async with asyncio.timeout(PATIENCE_S):
            while wire.link._connection.writer.transport.get_write_buffer_size():
                await self._control.clock()

    def _cuts(self, counts):
        for name, load in self.loads.items():
            most = min(max(2, counts[name] // len(_USERS) // (_CUTS + 1)), _WINDOW)
            for user in load.plan.users[1:]:
                after = self._random.randint(most // 2, most)
                yield (
                    f"disconnect service={name} account={user} direction={user.lower()}"
                    f" after={after} times={_CUTS}"
                )

    async def finish(self):
        return {name: await load.finish() for name, load in self.loads.items()}


def _plan(name, addresses, seed):
    protocol = name if name in addresses else "ouch42"
    symbols = SERIES if protocol in OPTIONS_PROTOCOLS else STOCKS
    plan = Plan(
        protocol, addresses[protocol], _USERS, symbols, seed=seed, timeout=PATIENCE_S,
        window=_WINDOW,
    )  # fmt: skip
    if name == "flooder":  # A whole round's share in one write.
        return replace(plan, users=["FLOOD"], window=10**10, batch=10**10)
    if name == "deaf":  # It would never learn of a replace, and so never cancel that order.
        mix = Mix(replace=0, cancel=45)
        return replace(plan, users=["DEAF"], window=10**10, mix=mix, timeout=FOR_EVER_S)
    return plan
