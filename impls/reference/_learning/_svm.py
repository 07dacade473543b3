"""A linear support vector machine with the squared hinge loss, for instances that each have a few features set to 1.

It is trained by dual coordinate descent with shrinking (Hsieh, Chang, Lin, Keerthi and Sundararajan, 2008). Each
instance has a dual variable, and the weights are the sum of the instances, each times its variable and its sign. A pass
visits the instances in a random order, and gives each variable its best value with the others fixed. Instances that
are far on the right side are set aside until the rest have settled.

This is what scikit-learn's `LinearSVC` does, and with the same random order it finds the same weights. It is here for
memory: a feature takes 4 bytes, against the 28 of a sparse matrix and scikit-learn's copy of it.
"""

import numpy as np

from impls.reference._arrays import Flags, Integers, Scores, SmallIntegers
from impls.reference._learning._svm_kernels import descend, renumber, shuffle

_TOLERANCE = 0.01
_MOST_PASSES = 100  # later passes change no decision


def fit_svm(
    rows: SmallIntegers, labels: Flags, costs: Scores, order: Integers, size: int
) -> tuple[SmallIntegers, Scores, float]:
    """Return the features that occur, which are numbers under `size`, a weight for each, and a bias.

    Each of `rows` lists the features of one instance, which has one of `labels`, and one of `costs` for a mistake.
    `order` lists the instances as they are before the first shuffle. `rows` is overwritten.
    """
    features = renumber(rows, size)
    weights, duals, softness = np.zeros(len(features) + 1), np.zeros(len(rows)), 0.5 / costs
    order, generator = order[np.argsort(labels[order], kind="stable")], _generator()
    active, limit = len(rows), np.inf
    for _ in range(_MOST_PASSES):
        choices = np.arange(active, 0, -1)
        shuffle(order, generator.integers(np.maximum(choices, 2)) % choices)  # a choice of one uses up a draw too
        active, lowest, highest = descend(rows, labels, softness, duals, weights, order[:active], limit)
        if highest - lowest > _TOLERANCE:
            limit = highest if highest > 0 else np.inf
        elif active < len(rows):
            active, limit = len(rows), np.inf
        else:
            break
    return features, weights[:-1], float(weights[-1])


def _generator() -> np.random.Generator:
    """The random numbers of `LinearSVC(random_state=0)`."""
    seed = np.random.RandomState(0).randint(np.iinfo(np.int32).max)
    bits = np.random.MT19937()
    bits.state = np.random.RandomState(seed).get_state(legacy=False)  # type: ignore[assignment]
    return np.random.Generator(bits)


# Compile now, or load the compiled code, so that no input pays for it.
fit_svm(np.zeros((1, 1), np.int32), np.ones(1, bool), np.ones(1), np.arange(1), 1)
