"""Speeds from paired timings. Rows take turns on the same batch, so the machine's own pace cancels in a ratio."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from statistics import fmean, median, pstdev
from typing import NamedTuple

from scipy.special import stdtrit

BETWEEN_PROCESSES = 0.04
"""A margin that no number of turns can lower: two processes of the same code differ in where their memory lies."""

_USUAL_NOISE, _ITS_WEIGHT = 0.1, 2  # what is taken for granted of one turn, so that a few cannot seem exact
_OUTLIER = 0.7
_GROWTH_POINTS = 4


class Turn(NamedTuple):
    """One row's call on one batch, in one pass."""

    seconds: float
    workload: float
    """The seconds that the fixed workload took right after it."""


Turns = Mapping[tuple[int, int], Turn]
"""A row's turns, by the number of the pass and of the batch."""

Profile = Mapping[int, float]
"""What each batch cost a row in its first pass, alone, in units of the calibration loop."""


class Ratio(NamedTuple):
    """A ratio of times, and half the width of the 95% interval of its logarithm."""

    value: float
    margin: float


def typical(turns: Turns) -> dict[int, Turn]:
    """The median of each batch over the passes, at the median pace of the machine."""
    pace = median(turn.workload for turn in turns.values())
    costs = _by_batch({key: turn.seconds / turn.workload for key, turn in turns.items()})
    return {batch: Turn(median(each) * pace, pace) for batch, each in costs.items()}


def whole_pass(turns: Turns, profile: Profile) -> Turn:
    """The cost of all the batches of `profile`. Those that had no turn keep the share that they had there."""
    timed = typical(turns)
    share = math.fsum(profile[batch] for batch in timed) / math.fsum(profile.values())
    return Turn(math.fsum(turn.seconds for turn in timed.values()) / share, next(iter(timed.values())).workload)


def time_ratio(row: Turns, row_profile: Profile, pivot: Turns, pivot_profile: Profile) -> Ratio | None:
    """The time of a whole pass of `row` over that of `pivot`; None if the two never had a turn together.

    Each batch gets the median of its paired ratios, and the batches count by what they cost the pivot. So an
    interrupted turn is passed over, but a batch that is always slow is not.

    >>> fast = {(number, batch): Turn(pace, pace) for number, pace in enumerate([1, 2, 1]) for batch in (0, 1)}
    >>> slow = {key: Turn(3 * (key[1] + 1) * turn.seconds, turn.workload) for key, turn in fast.items()}
    >>> round(time_ratio(slow, {0: 3, 1: 6}, fast, {0: 1, 1: 1}).value, 6)
    4.5
    """
    paired = _by_batch({key: math.log(row[key].seconds / pivot[key].seconds) for key in row if key in pivot})
    if not paired:
        return None
    weights = typical(pivot)
    costs = {batch: weights[batch].seconds * math.exp(median(logs)) for batch, logs in paired.items()}
    total = math.fsum(costs.values())
    share = math.fsum(row_profile[batch] for batch in costs) / math.fsum(row_profile.values())
    value = total / share / whole_pass(pivot, pivot_profile).seconds

    errors = _errors(paired, {batch: math.log(row_profile[batch] / pivot_profile[batch]) for batch in paired})
    freedom = len(errors) + _ITS_WEIGHT
    variance = (math.fsum(min(abs(each), _OUTLIER) ** 2 for each in errors) + _ITS_WEIGHT * _USUAL_NOISE**2) / freedom
    # The batches that had no turn rest on the first pass, and so on the turns that link the two.
    spread = math.fsum((costs[batch] / total) ** 2 / len(logs) for batch, logs in paired.items()) * (2 - share)
    margin = float(stdtrit(freedom, 0.975)) * math.sqrt(variance * spread)
    return Ratio(value, math.hypot(margin, BETWEEN_PROCESSES))


def unsteadiness(turns: Turns) -> float:
    """Half the width of the range that holds 95% of the logarithms of the machine's pace."""
    return 2 * pstdev(math.log(turn.workload) for turn in turns.values())


def growth_exponent(points: Sequence[tuple[int, float]]) -> float | None:
    """The power of the length that the seconds follow: the median slope among the longest of `points`. 1 is linear.

    >>> round(growth_exponent([(1, 7.0), (10, 1.0), (20, 4.0), (40, 16.0), (80, 64.0)]), 6)
    2.0
    """
    if len(points) < 2:
        return None
    pairs = combinations(points[-_GROWTH_POINTS:], 2)
    return median(math.log(slow / quick) / math.log(long / short) for (short, quick), (long, slow) in pairs)


def _by_batch(values: Mapping[tuple[int, int], float]) -> dict[int, list[float]]:
    grouped = defaultdict(list)
    for (_, batch), value in values.items():
        grouped[batch].append(value)
    return grouped


def _errors(paired: Mapping[int, Sequence[float]], alone: Mapping[int, float]) -> list[float]:
    """How far each paired ratio is from the batch's others or, if each batch has only one, from the first pass's."""
    repeated = [logs for logs in paired.values() if len(logs) > 1]
    if repeated:
        return [each - median([*logs[:at], *logs[at + 1 :]]) for logs in repeated for at, each in enumerate(logs)]
    gaps = [logs[0] - alone[batch] for batch, logs in paired.items()]
    return [gap - fmean(gaps) for gap in gaps]
