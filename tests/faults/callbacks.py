"""Runs a callback between two lines of the library, as a timer may."""

import itertools
import sys
from collections import Counter

from faults.sweeping import at


def sweep(sim, prepare, call, callback):
    """Yields once for each line of `call`, after a run in which `callback` came just before it."""
    for moment in itertools.count():
        sim.run(prepare)
        if not interrupted(sim, call, callback, moment, rounds=2):
            assert moment > 5
            return
        with at(moment, sim):
            yield


def interrupted(sim, call, callback, moment, rounds=sys.maxsize):
    """Returns whether the call lasted until that moment. A loop's line counts `rounds` times."""
    lines, visits, fired = itertools.count(), Counter(), []

    def trace(frame, event, _):
        if fired or "/lib/rohm/" not in frame.f_code.co_filename:
            return None
        if event == "line":
            place = frame.f_code, frame.f_lineno
            visits[place] += 1
            if visits[place] <= rounds and next(lines) == moment:
                fired.append(True)
                exec(callback, sim.namespace)
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        exec(call, sim.namespace)
    finally:
        sys.settrace(before)
    return bool(fired)
