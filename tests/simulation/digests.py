"""Digests of all that seeded days send, to show that a refactoring has changed no byte.

They say nothing of what is right. After a change of behaviour, record them again with
`python -m tests.simulation.digests`.
"""

import json
from contextlib import closing
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from random import Random
from unittest.mock import patch

from msgspec import structs

from bellcross.clients.dialects import fix_message, inet
from bellcross.exchange.config.file import load_config
from bellcross.exchange.core.core import Core
from bellcross.exchange.core.inputs import ADVANCE
from bellcross.exchange.engine.times import MINUTE
from tests.gateway.fix.text import WALL_NS
from tests.simulation.play import Run
from tests.simulation.simulate import LENGTH, MARKETS

RECORDED = Path(__file__).with_suffix(".json")


def _digests(core):
    core.flush()
    core.event_log.store.flush()
    streams = {**core.feeds, "events": core.event_log.stream}
    for (protocol, name), translator in core.accounts.items():
        streams[f"{protocol}/{name}"] = translator.stream
        if protocol not in ("otto", "options_fix"):
            streams[f"drop/{name}"] = core.drop.stream(translator.account.port.firm)
    hashes = {}
    for name, stream in streams.items():
        if stream.size:
            hashes.setdefault(name.partition("/")[0], sha256()).update(stream.read(0, stream.size))
    return {name: one.hexdigest()[:8] for name, one in sorted(hashes.items())}


def _wire_day(market, seed):
    found, lines = {}, list(MARKETS[market](seed, LENGTH, True, False).lines())
    with (  # The clients make their tokens at random, and FIX messages have the time.
        patch("secrets.choice", Random(seed).choice),
        patch("secrets.token_hex", lambda size: "00" * size),
        patch.object(fix_message, "time_ns", lambda: WALL_NS),
        patch.object(inet, "time_ns", lambda: WALL_NS),
    ):
        Run(lines).play(lambda core: found.update(_digests(core)))
    return found


def _bundled_day(name):
    config = load_config(name)
    config = replace(config, network=structs.replace(config.network, imbalance_feed=True))
    with closing(Core(config, config.start_ns)) as core:
        core.step(config.start_ns + 11 * MINUTE, ADVANCE)
        return _digests(core)


DAYS = {
    **{f"equities {seed}": partial(_wire_day, "equities", seed) for seed in range(24)},
    **{f"options {seed}": partial(_wire_day, "options", seed) for seed in range(8)},
    **{name: partial(_bundled_day, name) for name in ("demo", "closing")},
}

if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(play())}" for name, play in DAYS.items()]
    RECORDED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
