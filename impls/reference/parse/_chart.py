"""The inner loops of CKY, compiled by Numba. Symbols are numbers, and scores are log probabilities."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Numbers = NDArray[np.uint32]
Scores = NDArray[np.float64]

LEAF, UNARY, BINARY = range(3)


class Rules(NamedTuple):
    """Rules in columns, sorted by first child. Those whose first child is B are `offsets[B]:offsets[B + 1]`."""

    parent: Numbers
    first: Numbers
    last: Numbers
    score: Scores
    offsets: Numbers


@njit(cache=True)
def cell(start: int, end: int) -> int:
    """The chart is a triangle, with a row of scores for each span."""
    return end * (end - 1) // 2 + start


@njit(cache=True)
def fill(chart: Scores, length: int, binary: Rules, unary: Rules) -> None:
    """Complete a chart that holds each word's tags: every symbol's best score over every span."""
    first_children = np.flatnonzero(np.diff(binary.offsets))  # few symbols ever are one
    for end in range(1, length + 1):
        for start in range(end - 1, -1, -1):
            scores = chart[cell(start, end)]
            for split in range(start + 1, end):
                left, right = chart[cell(start, split)], chart[cell(split, end)]
                for first in first_children:
                    left_score = left[first]
                    if left_score == -np.inf:
                        continue
                    for rule in range(binary.offsets[first], binary.offsets[first + 1]):
                        score = left_score + right[binary.last[rule]] + binary.score[rule]
                        scores[binary.parent[rule]] = max(score, scores[binary.parent[rule]])
            _follow_unary_chains(scores, unary)


@njit(cache=True)
def _follow_unary_chains(scores: Scores, unary: Rules) -> None:
    """Apply unary rules until none helps. That ends, since going round a cycle never raises a probability."""
    improved = True
    while improved:
        improved = False
        for rule in range(len(unary.parent)):
            score = scores[unary.first[rule]] + unary.score[rule]
            if score > scores[unary.parent[rule]]:
                scores[unary.parent[rule]] = score
                improved = True


@njit(cache=True)
def explain(chart: Scores, symbol: int, start: int, end: int, binary: Rules, unary: Rules) -> tuple[int, int, int]:
    """How a symbol got its score: the kind of rule, its number, and the split.

    Finding this again for the few nodes of the best tree is cheaper than keeping a back-pointer for every entry.
    The sums are formed exactly as in `fill`, so they compare equal.
    """
    scores = chart[cell(start, end)]
    for rule in range(len(binary.parent)):
        if binary.parent[rule] == symbol:
            for split in range(start + 1, end):
                left, right = chart[cell(start, split)], chart[cell(split, end)]
                if left[binary.first[rule]] + right[binary.last[rule]] + binary.score[rule] == scores[symbol]:
                    return BINARY, rule, split
    for rule in range(len(unary.parent)):
        if unary.parent[rule] == symbol and scores[unary.first[rule]] + unary.score[rule] == scores[symbol]:
            return UNARY, rule, 0
    return LEAF, 0, 0
