"""A fixed workload, timed beside each batch, which shows how fast the machine is at that moment.

Stored baselines are in units of it, so it must never change.
"""

import re
import time
from collections import Counter

_TEXT = " ".join(f"Word{number * 7919 % 211}, and-so-on." for number in range(150))
_WORD = re.compile(r"\w+|\S")
_REPEATS = 3


def calibrate() -> float:
    """The least of a few timings, since an interruption can only add to one."""
    return min(_time_once() for _ in range(_REPEATS))


def _time_once() -> float:
    started = time.perf_counter()
    counts: Counter[str] = Counter()
    for match in _WORD.finditer(_TEXT):
        counts[match[0].lower()[:6]] += match.end() - match.start()
    return time.perf_counter() - started
