"""Choosing the cuts of a paragraph together, since a sentence is right only with both its ends and no cut inside."""

from collections.abc import Sequence

_NEGLIGIBLE = 1e-3


def best_cuts(probabilities: Sequence[float], price: float) -> list[int]:
    """Which gaps to cut at, for the most sentences that can be expected to be right, less `price` for each sentence.

    `probabilities` says of each gap, independently, how likely it is to be a boundary. F1 is highest when `price` is
    half of it. A lone gap is then cut when it is somewhat less likely than not, since that may win two sentences:

    >>> best_cuts([0.49], 0.45), best_cuts([0.47], 0.45), best_cuts([0.9, 0.1, 0.8], 0.45)
    ([0], [], [0, 2])
    """
    chances = [1.0, *probabilities, 1.0]  # the paragraph's edges are boundaries
    gains, before = [0.0], [0]
    leader = 0  # the cut with the best gain so far, from which to start a sentence that is almost surely wrong
    for last in range(1, len(chances)):
        best, start, unbroken = gains[leader], leader, chances[last]
        for first in reversed(range(last)):
            if (gain := gains[first] + chances[first] * unbroken) > best:
                best, start = gain, first
            unbroken *= 1 - chances[first]
            if unbroken < _NEGLIGIBLE:
                break
        gains.append(best - price)
        before.append(start)
        leader = last if gains[last] > gains[leader] else leader
    cuts = [before[-1]]
    while cuts[-1]:
        cuts.append(before[cuts[-1]])
    return [cut - 1 for cut in reversed(cuts[:-1])]
