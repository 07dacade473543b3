"""The two passes over a lattice that pruning a vocabulary repeats, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores
from impls.reference._compiling import kernel
from impls.reference._lattice_kernels import LONGEST, Lattice


@kernel
def expected_counts(lattice: Lattice, weights: Scores, scores: Scores) -> Scores:
    """How often each piece is used, averaged over all cuts by their probability (forward-backward).

    No piece spans two words, so the words may stand end to end. `weights` has, for each place, its word's count.
    """
    size = len(lattice)
    forward, backward = np.full(size + 1, -np.inf), np.full(size + 1, -np.inf)
    forward[0] = backward[size] = 0
    for start in range(size):
        for offset in range(LONGEST):
            piece = lattice[start, offset]
            if piece != NONE:
                end = start + offset + 1
                forward[end] = np.logaddexp(forward[end], forward[start] + scores[piece])
    counts = np.zeros(len(scores))
    for start in range(size - 1, -1, -1):
        for offset in range(LONGEST):
            piece = lattice[start, offset]
            if piece != NONE:
                onward = scores[piece] + backward[start + offset + 1]
                backward[start] = np.logaddexp(backward[start], onward)
                counts[piece] += weights[start] * np.exp(forward[start] + onward - forward[size])
    return counts


@kernel
def best_without(lattice: Lattice, scores: Scores, starts: Integers, lengths: Integers) -> Scores:
    """For each piece, given one place where it occurs, the score of the best cut of it into shorter pieces."""
    result = np.empty(len(starts))
    best = np.empty(LONGEST + 1)
    for number in range(len(starts)):
        start, length = starts[number], lengths[number]
        best[:] = -np.inf
        best[0] = 0
        for begin in range(length):
            for offset in range(min(length - begin, length - 1)):
                piece = lattice[start + begin, offset]
                if piece != NONE:
                    best[begin + offset + 1] = max(best[begin + offset + 1], best[begin] + scores[piece])
        result[number] = best[length]
    return result
