"""The simulation's own limits on a step's work. They share nothing with the engine's watchdog."""

import os
import pickle
import signal
import traceback
from collections import Counter

from bellcross.exchange.engine.terms import OrderType, Peg

_SPARE_EVENTS = 200
_EVENTS_PER_ORDER = 30
_MOST_REPRICINGS = 10_000  # Rule 4703(d) cancels a pegged order after so many.
SPUN = "a step used up its CPU time"

_alarm_s = 0  # Above zero only in a process that `isolated` has made.


class Bound:
    """Counts the reports of one instant since the latest fill, or the latest move of a peg.

    Shares limit the fills and the rule limits the moves, so all the reports are bounded.
    """

    def __init__(self):
        self._now_ns = self._events = self._most_orders = self._advances = 0
        self._moves = Counter()
        self._prices = {}

    def begin_step(self):
        self._events = self._most_orders = 0
        wind_alarm()

    def count(self, now_ns, open_orders):
        if now_ns != self._now_ns:
            self._now_ns, self._most_orders = now_ns, 0
            self.progress()
        self._events += 1
        if open_orders > self._most_orders:
            self._most_orders = open_orders
        allowed = _SPARE_EVENTS + _EVENTS_PER_ORDER * self._most_orders
        assert self._events <= allowed, "a step does more than its orders can explain"

    def progress(self):
        self._events = 0
        self._advances += 1
        if not self._advances % 100:
            wind_alarm()

    def repriced(self, order):
        pegged = order.attributes.peg is not Peg.NONE or order.type is OrderType.MARKET_MAKER_PEG
        if pegged and self._prices.get(order) != order.ranked:
            self._prices[order] = order.ranked
            self._moves[order] += 1
            if self._moves[order] <= _MOST_REPRICINGS:
                self.progress()


def wind_alarm():
    if _alarm_s:
        signal.setitimer(signal.ITIMER_VIRTUAL, _alarm_s)


def isolated(work, alarm_s):
    """Returns `work()` from a child process, or None if a step spun for `alarm_s` of CPU time.

    The alarm kills the child, because compiled code never stops to run a signal handler.
    """
    global _alarm_s
    reading, writing = os.pipe()
    child = os.fork()
    if not child:
        status = 1
        try:
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
            _alarm_s = alarm_s
            result = work()
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            with open(writing, "wb") as pipe:
                pickle.dump(result, pipe)
            status = 0
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(status)
    os.close(writing)
    with open(reading, "rb") as pipe:
        data = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status == -signal.SIGVTALRM:
        return None
    if status:
        raise RuntimeError(f"the simulation's child process ended with status {status}")
    return pickle.loads(data)
