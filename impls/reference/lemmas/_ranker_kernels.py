"""The inner loops of a log-linear model whose features are combinations of facts, hashed to one table of weights."""

import math

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Flags, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel

BITS = 19


@kernel
def places(facts: SmallIntegers, templates: Integers) -> SmallIntegers:
    """Where each feature's weight is, for each row of `facts`. A template is three columns and four odd factors."""
    found = np.empty((len(facts), len(templates)), np.int32)
    for row in range(len(facts)):
        for n in range(len(templates)):
            key = templates[n, 6]
            for part in range(3):
                key += facts[row, np.uint64(templates[n, part])] * templates[n, 3 + part]
            found[row, n] = (key >> (64 - BITS)) & ((1 << BITS) - 1)
    return found


@kernel
def total(features: SmallIntegers, weights: NDArray[np.int16]) -> Integers:
    """The sum of the `weights` of each row of `features`."""
    sums = np.zeros(len(features), np.int64)
    for row in range(len(features)):
        for n in range(features.shape[1]):
            sums[row] += weights[np.uint32(features[row, n])]
    return sums


@kernel
def best_of_each(scores: Integers, first: Integers) -> Integers:
    """The position of the first highest score in each group. Group `n` runs from `first[n]` to `first[n + 1]`."""
    best = first[:-1].copy()
    for n in range(len(best)):
        for row in range(first[n] + 1, first[n + 1]):
            if scores[row] > scores[best[n]]:
                best[n] = row
    return best


@kernel
def descend(
    features: SmallIntegers, first: Integers, right: Flags, order: Integers, rate: float, decay: float, none: float
) -> Scores:
    """Weights that make the `right` row of each group likely, by AdaGrad on the groups in `order`.

    `decay` pulls a weight toward 0 each time that it is used. `none` is 1 if no row may be right, and otherwise 0.
    """
    weights, squares = np.zeros(1 << BITS), np.full(1 << BITS, 0.5)
    odds = np.empty(np.diff(first).max())
    for group in order:
        start, size = first[group], first[group + 1] - first[group]
        for n in range(size):
            score = 0.0
            for place in features[start + n]:
                score += weights[place]
            odds[n] = math.exp(min(max(score, -50.0), 50.0))
        all_odds = odds[:size].sum() + none
        for n in range(size):
            error = odds[n] / all_odds - right[start + n]
            if abs(error) > 0.002:
                for place in features[start + n]:
                    squares[place] += error * error
                    weights[place] -= rate * (error + decay * abs(error) * weights[place]) / math.sqrt(squares[place])
    return weights
