"""The outcome of a certification, as JSON and as text."""

import json
from collections import Counter
from dataclasses import asdict, dataclass, field

from ...common.text_file import printable

NOTICE = (
    "This is bellcross's own checklist, not Nasdaq's. Passing it is not a certification by Nasdaq."
)
PASSED, FAILED = "passed", "failed"
SKIPPED, NOT_APPLICABLE, NOT_RUN = "skipped", "not applicable", "not run"


@dataclass
class Result:
    step: str
    title: str
    outcome: str
    cause: str = ""
    seconds: float = 0
    notes: list[str] = field(default_factory=list)
    transcript: list[str] = field(default_factory=list)

    def line(self) -> str:
        cause = f": {self.cause}" * bool(self.cause)
        return printable(f"{self.outcome.upper():<15}{self.step:<20}{self.title}{cause}")


@dataclass
class Report:
    checklist: str
    version: str
    started: str
    seed: int
    steps: list[Result] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return not any(one.outcome in (FAILED, NOT_RUN) for one in self.steps)

    def summary(self) -> str:
        counts = Counter(one.outcome for one in self.steps)
        parts = ", ".join(f"{count} {outcome}" for outcome, count in counts.items())
        verdict = "FAILED" if not self.passed else "PASSED IN PART" if counts[SKIPPED] else "PASSED"
        return f"{self.checklist}: {verdict} ({parts})"

    def as_json(self) -> str:
        complete = not any(one.outcome in (SKIPPED, NOT_RUN) for one in self.steps)
        verdict = {"notice": NOTICE, "passed": self.passed, "complete": complete}
        return json.dumps(verdict | asdict(self), indent=2) + "\n"

    def as_text(self) -> str:
        lines = [self.summary(), NOTICE]
        lines += [f"bellcross {self.version}, started {self.started}, seed {self.seed}", ""]
        for one in self.steps:
            lines += [one.line(), *(f"{'':<35}{note}" for note in one.notes)]
        for one in self.steps:
            if one.transcript:
                lines += ["", f"== {one.step}: {one.outcome} in {one.seconds} s", *one.transcript]
        return "".join(f"{printable(line)}\n" for line in lines)
