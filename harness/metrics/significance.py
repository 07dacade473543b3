"""Whether two systems really differ: a paired permutation test, Holm's correction, and the difference's interval."""

from collections.abc import Callable, Sequence

import numpy as np

from harness.metrics.intervals import Array, Bootstrap, Estimate, blocks, evaluate

Formula = Callable[[Array], Array]

PERMUTATIONS = 10_000
ALPHA = 0.05
_ROUNDING = 1e-5  # the share of a score that a library's single-precision numbers can move it by


def paired_test(a: Array, b: Array, formula: Formula, seed: int) -> float:
    """The two-sided p-value of the difference in `formula` between two systems. It is exact if few units differ.

    `a` and `b` have a row of counts for each unit. Rows are swapped between them at random, as `seed` decides.
    A difference that is no more than rounding gives 1, however consistent it is.
    """
    differences = (b - a)[(a != b).any(axis=1)]
    if not len(differences):
        return 1.0
    total_a, total_b = a.sum(axis=0), b.sum(axis=0)
    score_a, score_b = evaluate(formula, total_a), evaluate(formula, total_b)
    has_fractions = (differences != differences.round()).any()  # whole counts are exact, so any difference is real
    if has_fractions and np.isclose(score_a, score_b, rtol=_ROUNDING, atol=0):
        return 1.0
    exact = len(differences) <= np.log2(PERMUTATIONS)
    if exact:
        swaps = np.arange(2 ** len(differences))[:, None] >> np.arange(len(differences)) & 1
        moved = swaps @ differences
    else:
        rows, frequencies = np.unique(differences, axis=0, return_counts=True)
        random = np.random.default_rng(seed)
        sizes = blocks(PERMUTATIONS, len(rows))
        moved = np.concatenate([random.binomial(frequencies, 0.5, (size, len(rows))) @ rows for size in sizes])
    with np.errstate(invalid="ignore"):
        observed = abs(score_b - score_a)
        permuted = abs(evaluate(formula, (total_b - moved).T) - evaluate(formula, (total_a + moved).T))
    # Rounding must not make an equal difference look smaller, nor may an undefined one count as smaller.
    as_large = len(moved) - int((permuted < observed * (1 - 1e-9) - 1e-12).sum())
    return as_large / len(moved) if exact else (as_large + 1) / (len(moved) + 1)


def holm(p_values: Sequence[float]) -> list[float]:
    """`p_values`, raised by Holm's method to allow for how many tests were made.

    >>> holm([0.25, 0.01, 0.125])
    [0.25, 0.03, 0.25]
    """
    adjusted, floor = [1.0] * len(p_values), 0.0
    for rank, position in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        floor = adjusted[position] = max(floor, min(1.0, (len(p_values) - rank) * p_values[position]))
    return adjusted


def difference(a: Array, b: Array, formula: Formula, seed: int) -> Estimate:
    """`formula` on the counts `b` less that on `a`, with an interval. `seed` draws the same units of both."""
    width = a.shape[1]
    return Bootstrap(np.hstack([a, b]), seed).estimate(lambda sums: formula(sums[width:]) - formula(sums[:width]))
