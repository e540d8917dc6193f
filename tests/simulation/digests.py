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

from msgspec import structs

from exchange.config_file import load_config
from exchange.core import Core
from exchange.engine.times import MINUTE
from tests.simulation.play import Run
from tests.simulation.simulate import LENGTH, MARKETS

RECORDED = Path(__file__).with_suffix(".json")


def _digests(core):
    core.flush()
    core.tape.store.flush()
    streams = {**core.feeds, "events": core.tape.stream}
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
    Run(lines).play(lambda core: found.update(_digests(core)))
    return found


def _bundled_day(name):
    config = load_config(name)
    config = replace(config, network=structs.replace(config.network, imbalance_feed=True))
    with closing(Core(config, config.start_ns)) as core:
        core.advance(config.start_ns + 11 * MINUTE)
        return _digests(core)


DAYS = {
    **{f"equities {seed}": partial(_wire_day, "equities", seed) for seed in range(24)},
    **{f"options {seed}": partial(_wire_day, "options", seed) for seed in range(8)},
    **{name: partial(_bundled_day, name) for name in ("demo", "closing")},
}

if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(play())}" for name, play in DAYS.items()]
    RECORDED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
