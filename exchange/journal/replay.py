"""Brings a core to where a journal ends, by giving it the same inputs again."""

from itertools import zip_longest

from bellcross.protocol.errors import ProtocolError

from ..core.core import Core
from ..core.inputs import Disconnect, Login
from ..engine.times import format_time
from ..gateway.translator import Translator
from . import format as form
from .inputs import decode
from .outputs import Outputs


class Mismatch(Exception):
    """A batch no longer gives what it gave. The text says where."""


class Replay:
    def __init__(self, core: Core, events_size: int) -> None:
        """Replays on `core`, whose event log has `events_size` bytes from earlier batches."""
        self.core = core
        self.connected: dict[Translator, None] = {}
        self.events_size = events_size
        self.sound_reasons = 0  # Reason codes below this mean what they did in the journal.
        self._outputs = Outputs(core)

    def play(self, batch: form.Batch) -> None:
        """Replays a batch. Raises Mismatch, or the core's internal error."""
        core = self.core
        for part in batch.parts:
            self.step(part, batch.wall_ns)
        stored = [(part.name, part.data) for part in batch.parts if part.kind == form.SENT]
        if (unsent := self._outputs.unsent()) != stored:
            name, _ = next(a or b for a, b in zip_longest(stored, unsent) if a != b)
            raise _mismatch(batch, f"what was sent on {name.decode(errors='replace')}")
        self._check_events(batch)
        core.flush()

    def _check_events(self, batch: form.Batch) -> None:
        """Compares the order events, which later ones name by number. Their wording may change."""
        event_log = self.core.event_log
        event_log.store.flush()
        made = event_log.stream.read(self.events_size, event_log.stream.size - self.events_size)
        stored = b"".join([part.data for part in batch.parts if part.kind == form.EVENTS])
        if made != stored and _outline(made) != _outline(stored):
            raise _mismatch(batch, "the orders' history")
        self.events_size, self.sound_reasons = event_log.stream.size, len(event_log.reasons)

    def step(self, part: form.Part, wall_ns: int) -> None:
        """Gives the core the part's input, if it is one."""
        core = self.core
        if (input := decode(part, core)) is None:
            return
        try:
            core.step(part.time_ns, input, wall_ns)
        except ProtocolError:  # What was refused then is refused now.
            if core.failed:
                raise
            return
        if isinstance(input, Login):
            self.connected[core.accounts[input.protocol, input.name]] = None
        elif isinstance(input, Disconnect):
            self.connected.pop(input.account, None)


def _outline(packets: bytes) -> list[bytes]:
    """Each event's head, from its order to the shares left open, and its code."""
    return [event[:41] + event[45:47] for event in form.messages(packets)]


def _mismatch(batch: form.Batch, what: str) -> Mismatch:
    time = format_time(batch.parts[-1].time_ns)
    return Mismatch(f"the replay no longer matches {what} at {time} (byte {batch.offset})")
