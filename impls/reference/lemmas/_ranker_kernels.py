"""The inner loops of a log-linear model whose features are combinations of facts, hashed to one table of weights."""

import math

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Flags, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel

BITS = 18
_CAUTION = 0.5  # keeps a feature's first steps small
_NEGLIGIBLE = 0.002


@kernel
def _place(facts: SmallIntegers, row: int, templates: Integers, n: int) -> np.uint64:
    """Where the weight of feature `n` is, for a `row` of `facts`. A template is three columns and four odd numbers."""
    key = templates[n, 6]
    for part in range(3):
        key += facts[row, np.uint64(templates[n, part])] * templates[n, 3 + part]
    return np.uint64(key) >> np.uint64(64 - BITS)


@kernel
def places(facts: SmallIntegers, templates: Integers) -> SmallIntegers:
    """Where the weight of each feature is, for each row of `facts`."""
    found = np.empty((len(facts), len(templates)), np.int32)
    for row in range(len(facts)):
        for n in range(len(templates)):
            found[row, n] = _place(facts, row, templates, n)
    return found


@kernel
def _score(facts: SmallIntegers, row: int, templates: Integers, weights: NDArray[np.int8]) -> int:
    score = 0
    for n in range(len(templates)):
        score += weights[_place(facts, row, templates, n)]
    return score


@kernel
def above_zero(facts: SmallIntegers, rows: Integers, templates: Integers, weights: NDArray[np.int8]) -> Flags:
    """Whether the `weights` of the features of each of these `rows` of `facts` add up to more than 0."""
    answers = np.empty(len(rows), np.bool_)
    for n, row in enumerate(rows):
        answers[n] = _score(facts, row, templates, weights) > 0
    return answers


@kernel
def best_of_each(facts: SmallIntegers, first: Integers, templates: Integers, weights: NDArray[np.int8]) -> Integers:
    """The first row of `facts` with its group's highest score. Group `n` runs from `first[n]` to `first[n + 1]`."""
    best = first[:-1].copy()
    for n in range(len(best)):
        if first[n + 1] - first[n] > 1:
            highest = _score(facts, first[n], templates, weights)
            for row in range(first[n] + 1, first[n + 1]):
                score = _score(facts, row, templates, weights)
                if score > highest:
                    best[n], highest = row, score
    return best


@kernel
def descend(
    features: SmallIntegers, first: Integers, right: Flags, order: Integers, rate: float, none: float
) -> Scores:
    """Weights that make the `right` row of each group likely, by AdaGrad on the groups in `order`.

    `none` is 1 if no row may be right, and otherwise 0.
    """
    weights, squares, odds = np.zeros(1 << BITS), np.zeros(1 << BITS), np.empty(len(right))
    for group in order:
        start, size = first[group], first[group + 1] - first[group]
        all_odds = none
        for n in range(size):
            score = 0.0
            for place in features[start + n]:
                score += weights[place]
            odds[n] = math.exp(min(max(score, -50.0), 50.0))
            all_odds += odds[n]
        for n in range(size):
            error = odds[n] / all_odds - right[start + n]
            if abs(error) > _NEGLIGIBLE:
                for place in features[start + n]:
                    squares[place] += error * error
                    weights[place] -= rate * error / math.sqrt(_CAUTION + squares[place])
    return weights
