"""The inner loops of dual coordinate descent, compiled by Numba. `_svm.py` explains the method."""

import numpy as np

from impls.reference._arrays import NONE, Flags, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel


@kernel
def renumber(rows: SmallIntegers, size: int) -> SmallIntegers:
    """Number the features in `rows` afresh, as they are met, and return the old number of each.

    The weights of an instance's rare features then lie side by side in memory, and so are read together.
    """
    new, old, count = np.full(size, NONE, np.int32), np.empty(size, np.int32), 0
    for instance in range(rows.shape[0]):
        for template in range(rows.shape[1]):
            feature = rows[instance, template]
            if new[feature] == NONE:
                new[feature], old[count] = count, feature
                count += 1
            rows[instance, template] = new[feature]
    return old[:count]


@kernel
def shuffle(order: Integers, draws: Integers) -> None:
    """Swap each entry of `order` with the one that is its draw further on (Fisher and Yates)."""
    for position, draw in enumerate(draws):
        order[position], order[position + draw] = order[position + draw], order[position]


@kernel
def descend(
    rows: SmallIntegers, labels: Flags, softness: Scores, duals: Scores, weights: Scores, order: Integers, limit: float
) -> tuple[int, float, float]:
    """Set the dual variable of each instance in `order` to its best value, and change `weights` to match.

    The last weight is the bias. An instance with no say in the weights and a slope over `limit` is moved to the end
    of `order`. Returns how many were not, and the lowest and highest slope that they could follow.
    """
    position, active, lowest, highest = 0, len(order), np.inf, -np.inf
    while position < active:
        instance = order[position]
        sign, score = 1.0 if labels[instance] else -1.0, weights[-1]
        for template in range(rows.shape[1]):
            score += weights[np.uint32(rows[instance, template])]
        slope = sign * score - 1 + duals[instance] * softness[instance]
        if duals[instance] == 0:
            if slope > limit:
                active -= 1
                order[position], order[active] = order[active], instance
                continue
            slope = min(slope, 0.0)
        lowest, highest = min(lowest, slope), max(highest, slope)
        if slope != 0:
            dual = max(duals[instance] - slope / (rows.shape[1] + 1 + softness[instance]), 0.0)
            change, duals[instance] = sign * (dual - duals[instance]), dual
            for template in range(rows.shape[1]):
                weights[np.uint32(rows[instance, template])] += change
            weights[-1] += change
        position += 1
    return active, lowest, highest
