"""A small loop, timed beside the batches of a row's first passes, which shows roughly how fast the machine is then.

Baselines of version 1 are in units of it, so it must never change. Later ones use `workload`.
"""

import re
import sys
import time
from collections import Counter

_TEXT = " ".join(f"Word{number * 7919 % 211}, and-so-on." for number in range(150))
_WORD = re.compile(r"\w+|\S")
_REPEATS = 3
clock = time.thread_time if sys.platform != "win32" else time.perf_counter  # there, CPU time moves in steps of 16 ms


def calibrate() -> float:
    """The seconds that it takes now: the least of a few timings, since an interruption can only add to one."""
    return min(_time_once() for _ in range(_REPEATS))


def _time_once() -> float:
    started = clock()
    counts: Counter[str] = Counter()
    for match in _WORD.finditer(_TEXT):
        counts[match[0].lower()[:6]] += match.end() - match.start()
    return max(clock() - started, 1e-9)
