"""How unequal a set of costs is."""

import numpy as np

from harness.metrics.intervals import Array


def gini(costs: Array) -> Array:
    """The Gini coefficient along the first axis of `costs`: the mean gap between two of them, over twice their mean.

    >>> float(gini(np.array([2.0, 2.0]))), float(gini(np.array([1.0, 3.0])))
    (0.0, 0.25)
    """
    gaps = np.abs(costs[:, None] - costs[None, :])
    return np.asarray(gaps.mean(axis=(0, 1)) / (2 * costs.mean(axis=0)))
