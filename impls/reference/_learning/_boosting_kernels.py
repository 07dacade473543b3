"""The inner loop of `boosting`: walking every tree for every instance."""

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores
from impls.reference._compiling import kernel


@kernel
def sum_leaves(rows: Scores, roots: Integers, feature: Integers, value: Scores, children: Integers) -> Scores:
    """For each of `rows`, the sum of the values of the leaves that it reaches from `roots`."""
    sums = np.zeros(len(rows))
    for root in roots:
        for number in range(len(rows)):
            node = root
            while feature[node] != NONE:
                node = children[node, int(rows[number, feature[node]] > value[node])]
            sums[number] += value[node]
    return sums
