"""The faults in force or scheduled. They touch no socket here, so a journal can replay them."""

from collections.abc import Callable, Mapping
from functools import partial
from random import Random

from ..config.fault import CERTAIN, Fault
from ..config.model import BACKUP
from ..engine.cause import Reason
from ..engine.engine import Engine
from ..engine.timer_wheel import Timer
from ..gateway import reject_codes
from ..gateway.fix.port import FixPort
from ..gateway.request_faults import RequestFaults, reason_for
from ..gateway.translator import Translator

MAX_FAULTS = 100
MAX_ROLLS = 999
_MAX_TARGETS = 10_000  # Any more share one set of draws.


class FaultDraws:
    """One fault's random draws for one feed or client. They outlast its connections."""

    def __init__(self, fault: Fault, seed: str) -> None:
        self.fault = fault
        self.hits = 0
        self.random = Random(seed)

    @property
    def spent(self) -> bool:
        return 0 < self.fault.times <= self.hits

    def strike(self) -> bool:
        hit = not self.spent and self.random.randrange(CERTAIN) < self.fault.rate
        self.hits += hit
        return hit

    def wait_s(self) -> float:
        return (self.fault.by + self.random.randint(0, self.fault.jitter)) / 1e9


class ActiveFault:
    """A fault in force. Each target has its own draws, so one's traffic cannot change another's."""

    def __init__(self, fault: Fault, seed: int) -> None:
        self.fault = fault
        self._seed = seed if fault.seed is None else fault.seed
        self._draws: dict[str, FaultDraws] = {}

    @property
    def hits(self) -> int:
        return sum(draws.hits for draws in self._draws.values())

    def draws(self, target: str) -> FaultDraws:
        if target not in self._draws and len(self._draws) >= _MAX_TARGETS:
            target = ""
        if target not in self._draws:
            self._draws[target] = FaultDraws(self.fault, f"{self._seed}/{self.fault.kind}/{target}")
        return self._draws[target]


class AccountFaults(RequestFaults):
    """The faults on one account's requests. The latest is tried first."""

    def __init__(self, protocol: str, account: str, faults: list[ActiveFault]) -> None:
        self._codes = reject_codes.CODES[protocol]
        self._draws = [one.draws(f"{protocol}/{account}") for one in reversed(faults)]
        self._struck = self._draws[0]

    def ignores(self, request: str) -> bool:
        return self._first_to_strike(reject_codes.IGNORE, request) is not None

    def strike(self, kind: str) -> Reason | None:
        fault = self._first_to_strike(kind, "")
        return reason_for(fault.code, self._codes[kind][fault.code]) if fault else None

    def take_back(self) -> None:
        self._struck.hits -= 1

    def _first_to_strike(self, kind: str, request: str) -> Fault | None:
        for draws in self._draws:
            if draws.fault.kind == kind and draws.fault.request in ("", request) and draws.strike():
                self._struck = draws
                return draws.fault
        return None


class Plan:
    def __init__(self, engine: Engine, accounts: Mapping[tuple[str, str], Translator]) -> None:
        self.active: dict[tuple[str, ...], ActiveFault] = {}  # Oldest first.
        self.scheduled: dict[Timer, Fault] = {}
        self.rolls = 0
        # Hears of each fault as it takes effect. Nobody does while a journal is replayed.
        self.listener: Callable[[Fault], None] = lambda fault: None
        self._engine = engine
        self._accounts = accounts

    def set(self, fault: Fault) -> None:
        """Begins a fault, or schedules it for its time. Raises ValueError."""
        later = fault.at is not None and fault.at > self._engine.now_ns
        grows = later or (fault.lasts and _key(fault) not in self.active)
        if grows and len(self.active) + len(self.scheduled) >= MAX_FAULTS:
            raise ValueError(f"at most {MAX_FAULTS} faults can be set: use `fault clear`")
        coming = sum(each.kind == "roll" for each in self.scheduled.values())
        if fault.kind == "roll" and self.rolls + coming >= MAX_ROLLS:
            raise ValueError(f"a day's session can be rolled {MAX_ROLLS} times")
        if fault.kind == "skip-sequence" and fault.at is None and not self._fix_ports(fault):
            raise ValueError("no such account has logged on to a FIX port yet")
        spoken = [protocol for protocol, name in self._accounts if name == fault.account]
        if fault.on_requests and spoken and not fault.service:
            reject_codes.check(fault.kind, fault.code, spoken)
        if later and fault.at is not None:
            timer = self._engine.market.wheel.set(fault.at, partial(self._due, fault))
            self.scheduled[timer] = fault
        else:
            self._begin(fault)

    def on_feed(self, feed: str, line: str) -> dict[str, FaultDraws]:
        """Returns the draws of a feed's faults, by kind. Of two that apply, the later counts."""
        found = [each for each in self.active.values() if each.fault.hits_feed(feed, line)]
        target = feed if line == "a" else f"{feed}/{line}"
        return {each.fault.kind: each.draws(target) for each in found}

    def on_client(self, service: str, account: str) -> dict[str, FaultDraws]:
        found = [one for one in self.active.values() if one.fault.hits_client(service, account)]
        found = [one for one in found if not one.fault.on_requests]
        target = f"{service.removesuffix(BACKUP)}/{account}"  # One client, on either port.
        return {one.fault.kind: one.draws(target) for one in found}

    def port_down(self, port: str) -> FaultDraws | None:
        return self.on_client(port, "").get("port-down")

    def arm(self, protocol: str, account: str) -> None:
        """Gives an account the faults on its requests, but none whose code its protocol lacks."""
        found = [
            one
            for one in self.active.values()
            if one.fault.on_requests
            and one.fault.hits_client(protocol, account)
            and one.fault.code in reject_codes.CODES[protocol][one.fault.kind]
        ]
        port = self._accounts[protocol, account]
        port.faults = AccountFaults(protocol, account, found) if found else None

    def end_counted(self) -> None:
        """Ends the faults on requests that have `times`, for a salvage, which cannot count them."""
        for key, one in list(self.active.items()):
            if one.fault.on_requests and one.fault.times:
                del self.active[key]
        self._arm_all()

    def _arm_all(self) -> None:
        for protocol, account in self._accounts:
            self.arm(protocol, account)

    def _due(self, fault: Fault) -> None:
        self.scheduled = {timer: one for timer, one in self.scheduled.items() if one is not fault}
        self._begin(fault)

    def _begin(self, fault: Fault) -> None:
        if fault.lasts:
            self.active.pop(_key(fault), None)
            self.active[_key(fault)] = ActiveFault(fault, self._engine.market.settings.seed)
        elif fault.kind == "clear":
            self._clear(fault)
        elif fault.kind == "roll":
            self.rolls += 1
        elif fault.kind == "skip-sequence":
            for port in self._fix_ports(fault):
                port.skip_numbers(fault.count)
        if fault.on_requests or fault.kind == "clear":
            self._arm_all()
        self.listener(fault)

    def _clear(self, clear: Fault) -> None:
        """Clears faults. A timed clear is part of a timetable, and leaves the rest of it alone."""
        for key, each in list(self.active.items()):
            if clear.clears(each.fault):
                del self.active[key]
        for timer, fault in list(self.scheduled.items()):
            if clear.at is None and clear.clears(fault):
                self._engine.market.wheel.cancel(timer)
                del self.scheduled[timer]

    def _fix_ports(self, fault: Fault) -> list[FixPort]:
        return [
            port
            for (service, account), port in self._accounts.items()
            if isinstance(port, FixPort) and fault.hits_client(service, account)
        ]


def _key(fault: Fault) -> tuple[str, ...]:
    return fault.kind, fault.feed, fault.line, fault.service, fault.account, fault.request
