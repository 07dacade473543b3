"""Which of two rows is faster, and whether that can be told at all. Every claim about speed goes through here."""

import math
from typing import NamedTuple

from harness.results.figures import value
from harness.results.record import Result

_TIMED_APART = math.log(2)  # a shared machine's pace moves this much from one minute to the next
_BETWEEN_RUNS = 0.08  # what is left of that when each run is set against the fixed workload


class SpeedRatio(NamedTuple):
    """One row's speed over another's, with its 95% interval."""

    value: float
    low: float
    high: float

    @property
    def verdict(self) -> str:
        """`faster`, `slower`, or `tied` if the interval holds 1."""
        return "faster" if self.low > 1 else "slower" if self.high < 1 else "tied"


def speed_ratio(row: Result, other: Result) -> SpeedRatio | None:
    """The speed of `row` over that of `other`. None if either has none, or if they were timed on different hosts.

    Rows that were timed side by side get the narrowest interval. Those of two runs are compared through the fixed
    workload. Of rows that were timed alone, only a twofold gap means anything.
    """
    speed, others = value(row, "throughput"), value(other, "throughput")
    if not speed or not others or row.host != other.host:
        return None
    ratio, margin = speed / others, _TIMED_APART
    if row is other:
        margin = 0
    elif row.timing and other.timing:
        margin = math.hypot(row.timing.margin, other.timing.margin)
        if row.timing.scale != other.timing.scale:
            ratio *= (row.timing.seconds / row.timing.workloads) / (other.timing.seconds / other.timing.workloads)
            margin = math.hypot(margin, _BETWEEN_RUNS)
    return SpeedRatio(ratio, ratio / math.exp(margin), ratio * math.exp(margin))


def is_faster(row: Result, other: Result) -> bool:
    """Whether `row` is faster than `other` beyond doubt."""
    return (ratio := speed_ratio(row, other)) is not None and ratio.verdict == "faster"
