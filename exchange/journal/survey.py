"""One reading of a day's whole file, for what must be known before any of it is replayed."""

from fractions import Fraction

import msgspec

from ..engine.cause import Cause, Reason
from . import format as form
from .suspects import Suspects


class Survey:
    def __init__(self, day: form.Reader) -> None:
        """Reads the whole day. Raises InputError for damage."""
        self.day = day
        self.told = False  # It has a batch.
        self.ended = False
        self.config_speed = self.speed = Fraction(0)  # The latest run's config, and its clock.
        self.reasons: dict[int, Reason] = {}  # By code.
        self.salvage: form.Batch | None = None  # The latest.
        self.limits: form.Part | None = None  # The first since that salvage, or the start.
        self.suspects = Suspects()
        # The step that stopped the latest run, if one did, and why.
        self.failed: form.Part | None = None
        self.cause = ""
        for batch in day:
            self.told = self.told or not batch.is_failure
            for part in batch.parts:
                self._read(batch, part)

    def _read(self, batch: form.Batch, part: form.Part) -> None:
        kind, time_ns, name, data = part
        if kind == form.END:
            self.ended = True
        elif kind == form.RUN:
            self.config_speed = self.speed = Fraction(data.decode())
            self.failed = None
        elif kind == form.SPEED:
            self.speed = Fraction(data.decode())
        elif kind == form.SALVAGE:
            self.salvage, self.limits = batch, None
        elif kind == form.LIMITS:
            self.limits = self.limits or part
        elif kind == form.REASON:
            told = msgspec.json.decode(data, type=form.StoredReason)
            cause = Cause.__members__.get(told.cause, Cause.SYSTEM)
            self.reasons[told.code] = Reason(told.name, cause, told.rule, told.sentence)
        elif kind == form.FAILURE:
            self.cause = data.decode()
        elif kind == form.FAILED_INPUT:
            self.failed = form.Part(name[:1], time_ns, name[1:], data)
            if self.failed.kind in form.RECEIVED:
                self.suspects.add(self.failed.name, data)
