"""The inner loops of CKY, compiled by Numba. Symbols are numbers, and scores are log probabilities."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel

Numbers = NDArray[np.uint32]
Scores = NDArray[np.float64]


class Rules(NamedTuple):
    """Rules in columns, sorted by first child. Those whose first child is B are `offsets[B]:offsets[B + 1]`."""

    parent: Numbers
    first: Numbers
    last: Numbers
    score: Scores
    offsets: Numbers


@kernel
def cell(start: int, end: int) -> int:
    """The chart's row for the span from `start` up to `end`. Rows are ordered by end, and then by start."""
    return end * (end - 1) // 2 + start


def word_cells(length: int) -> NDArray[np.int64]:
    """The chart's row for each single word of a sentence."""
    return np.array([cell(position, position + 1) for position in range(length)], np.int64)


@kernel
def fill(chart: Scores, length: int, binary: Rules, unary: Rules) -> int:
    """Fill `chart`, which starts with the words' tags, with each symbol's best score over each span.

    Returns the number of items: pairs of a symbol and a span that have a tree.
    """
    items = 0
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
            items += np.count_nonzero(scores > -np.inf)
    return items


@kernel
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


@kernel
def best_derivation(chart: Scores, length: int, binary: Rules, unary: Rules) -> list[tuple[int, int]]:
    """The symbol of each node of the best tree and its number of children, parents first.

    Finding again how these few got their scores is cheaper than keeping a back-pointer for every item.
    """
    nodes, pending = [], [(0, 0, length)]
    while pending:
        symbol, start, end = pending.pop()
        first, split, last = _explain(chart, symbol, start, end, binary, unary)
        nodes.append((symbol, int(first >= 0) + int(last >= 0)))
        if last >= 0:
            pending.append((last, split, end))
        if first >= 0:
            pending.append((first, start, split))
    return nodes


@kernel
def _explain(chart: Scores, symbol: int, start: int, end: int, binary: Rules, unary: Rules) -> tuple[int, int, int]:
    """How an item got its score: (first child, split point, second child), with -1 for a missing child.

    The sums are formed in the same order as in `fill`, so that they can be compared exactly.
    """
    scores = chart[cell(start, end)]
    for rule in range(len(binary.parent)):
        if binary.parent[rule] == symbol:
            for split in range(start + 1, end):
                left, right = chart[cell(start, split)], chart[cell(split, end)]
                if left[binary.first[rule]] + right[binary.last[rule]] + binary.score[rule] == scores[symbol]:
                    return np.int64(binary.first[rule]), split, np.int64(binary.last[rule])
    for rule in range(len(unary.parent)):
        if unary.parent[rule] == symbol and scores[unary.first[rule]] + unary.score[rule] == scores[symbol]:
            return np.int64(unary.first[rule]), end, -1
    return -1, end, -1
