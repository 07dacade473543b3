"""Learning to choose one of several candidates, by conditional logistic regression over named features."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from impls.reference._arrays import Scores
from impls.reference._learning.named import Features, Linear

Choice = tuple[Sequence[Features], int]
"""The features of each candidate, and the position of the right one."""

_STEPS = 40


def train_chooser(choices: Iterable[Choice], cost: float) -> Linear:
    """Weights under which each right candidate is likely, if a candidate's probability follows exp(its score).

    A lower `cost` of mistakes gives smaller weights. They are rounded to two places, and zeros are dropped.
    """
    numbers: dict[str, int] = defaultdict(count().__next__)
    columns: list[int] = []
    row_ends, firsts, right = [0], [], []
    for candidates, answer in choices:
        firsts.append(len(row_ends) - 1)
        right.append(firsts[-1] + answer)
        for features in candidates:
            columns += map(numbers.__getitem__, features)
            row_ends.append(len(columns))
    if not columns:
        return Linear({}, 0.0)
    matrix = csr_matrix((np.ones(len(columns)), columns, row_ends))
    starts, answers, sizes = np.array(firsts), np.array(right), np.diff([*firsts, len(row_ends) - 1])

    def loss_and_gradient(weights: Scores) -> tuple[float, Scores]:
        scores = matrix @ weights
        log_probabilities = scores - np.repeat(np.logaddexp.reduceat(scores, starts), sizes)
        errors = np.exp(log_probabilities)
        errors[answers] -= 1
        return weights @ weights / 2 - cost * log_probabilities[answers].sum(), weights + cost * (errors @ matrix)

    options = {"maxiter": _STEPS, "maxcor": 5}
    fitted = minimize(loss_and_gradient, np.zeros(len(numbers)), jac=True, method="L-BFGS-B", options=options).x
    return Linear({name: weight for name, weight in zip(numbers, fitted.round(2).tolist(), strict=True) if weight}, 0.0)
