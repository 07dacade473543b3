"""Where the dots go in the scorecard's small plot of accuracy against speed. The template draws them."""

import math
from typing import NamedTuple

from harness.analysis.picks import CLOSE, Picks, is_on_several_hosts
from harness.report.scorecard import Side, side_of
from harness.results.figures import THROUGHPUT, eligible, is_baseline, value

_BOTTOM = 0.25
"""A score this far behind the best, as a share of it, is at the bottom edge. So is any that is further."""

_LEAST_SPAN = 10
"""The plot covers at least this ratio of speeds, so that nearly equal ones look it."""


class Dot(NamedTuple):
    """One row. `x` runs from 0 for slow to 1 for fast, and `y` from 0 for the best score to 1."""

    impl: str
    side: Side
    x: float
    y: float
    is_pick: bool


def depth(share: float) -> float:
    """How far down a score is that is this `share` behind the best. The root spreads out those near the top.

    >>> depth(0), depth(0.01), depth(0.25), depth(14)
    (0.0, 0.2, 1.0, 1.0)
    """
    return math.sqrt(min(share / _BOTTOM, 1))


CLOSE_DEPTH = depth(CLOSE)


def dots(picks: Picks | None) -> list[Dot]:
    """A dot for each timed row that can win and is not a baseline, the best last; none unless two can be compared."""
    if picks is None or is_on_several_hosts(picks.benchmark):
        return []
    timed = [
        (row, math.log(speed))
        for row in reversed(eligible(picks.benchmark))
        if (speed := value(row, THROUGHPUT.name)) and not is_baseline(row)
    ]
    if len(timed) < 2:
        return []
    slowest, fastest = min(log for _, log in timed), max(log for _, log in timed)
    middle, span = (slowest + fastest) / 2, max(fastest - slowest, math.log(_LEAST_SPAN))
    best = picks.score(picks.best) or 0
    return [
        Dot(
            row.impl,
            side_of(row),
            0.5 + (log - middle) / span,
            depth(abs(best - (picks.score(row) or 0)) / (abs(best) or 1)),
            row is picks.quick,
        )
        for row, log in timed
    ]
