"""Brings a new core to where a journal ends, by giving it the same inputs again."""

from contextlib import suppress
from fractions import Fraction
from itertools import zip_longest
from typing import cast

import structlog

from exchange.clock import Clock
from exchange.config import Config
from exchange.control.script import Outcome
from exchange.core import Core
from exchange.engine.times import format_time
from exchange.errors import InputError
from exchange.gateway.fix.port import FixPort
from exchange.gateway.translator import Translator
from exchange.journal import format as form
from exchange.journal import market
from exchange.journal.outputs import Outputs

_WAY_OUT = "`bellcross journal` still reads it; to start afresh, choose another folder"

log = structlog.get_logger()


def unfinished(day: form.Reader, config: Config, clock: Clock, date: str) -> bool:
    """Whether to go on with it. All is read first, so that damage is refused without a replay."""
    ended = told = False
    for batch in day:
        told, ended = True, ended or any(part.kind == form.END for part in batch.parts)
    if not told:
        return False
    if ended:
        log.info("the journal's day has ended, so another begins", kept=str(day.path))
        return False
    on_wall = clock.is_wall and day.opening.market.get("start_ns") is None
    if on_wall and day.opening.date != date:
        log.warning(f"the journal is of {day.opening.date}, so today begins", kept=str(day.path))
        return False
    if found := market.difference(day.opening.market, market.describe(config)):
        raise InputError(f"{day.path}: {config.source} describes another market: {found}")
    return True


class Recovery:
    def __init__(self, core: Core, day: form.Reader) -> None:
        """Raises InputError unless each batch sends just what it sent before."""
        self.connected: dict[Translator, None] = {}  # When the journal ends.
        self.config_speed = self.speed = Fraction(0)  # The latest run's config, and its clock.
        self._core = core
        outputs = Outputs(core)
        for batch in day:
            core.tell_wall_time(batch.wall_ns)
            for part in batch.parts:
                # An input that failed then fails now. If it differs, so does what is sent.
                with suppress(Exception):
                    self._play(part)
            stored = [(part.name, part.data) for part in batch.parts if part.kind == form.SENT]
            if (unsent := outputs.unsent()) != stored:
                name, _ = next(a or b for a, b in zip_longest(stored, unsent) if a != b)
                raise InputError(
                    f"{day.path}: the replay no longer matches what was sent on "
                    f"{name.decode(errors='replace')} at {format_time(batch.parts[-1].time_ns)} "
                    f"(byte {batch.offset}, written by release {day.opening.release}): a rule, a "
                    f"limit or a recording has changed. {_WAY_OUT}"
                )
            core.flush()
        core.tape.store.flush()

    def _play(self, part: form.Part) -> None:
        core, (kind, now_ns, name, data) = self._core, part
        protocol, _, user = name.decode().partition("/")
        if kind == form.RECEIVE:
            core.receive(now_ns, core.accounts[protocol, user], data)
        elif kind == form.ADVANCE:
            core.advance(now_ns)
        elif kind == form.LOGIN:
            self.connected[core.login(now_ns, protocol, user)] = None
        elif kind == form.LOG_OUT:
            core.log_out(now_ns, cast(FixPort, core.accounts[protocol, user]), data.decode())
        elif kind == form.DISCONNECT:
            self.connected.pop(core.accounts[protocol, user], None)
            core.disconnect(now_ns, core.accounts[protocol, user])
        elif kind == form.SCRIPT:
            core.begin_script(now_ns, data.decode(errors="surrogatepass"), Outcome())
        elif kind == form.GO_ON:
            core.go_on(now_ns)
        elif kind == form.RUN:
            self.config_speed = self.speed = Fraction(data.decode())
        elif kind == form.SPEED:
            self.speed = Fraction(data.decode())
