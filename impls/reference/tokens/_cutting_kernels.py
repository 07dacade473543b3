"""From a text to the gaps that need deciding, and from the decisions to tokens, compiled by Numba.

A gap is numbered by the position of the character after it. The text must start and end with two spaces or more.
"""

import numpy as np

from impls.reference._arrays import Flags, Integers
from impls.reference._compiling import kernel


@kernel
def find_gaps(is_space: Flags, spaces_too: bool) -> Integers:
    """The gaps between two characters that are not spaces and, with `spaces_too`, the gaps before single spaces."""
    gaps, count = np.empty(len(is_space), np.int64), 0
    for gap in range(1, len(is_space) - 1):
        gaps[count] = gap
        count += ~is_space[gap - 1] & (~is_space[gap] | (spaces_too & ~is_space[gap + 1]))
    return gaps[:count]


@kernel
def cut(is_space: Flags, gaps: Integers, is_cut: Flags) -> Integers:
    """A row for each token, with its start and end, given a decision for each of `gaps`. Other spaces always cut."""
    is_end = is_space.copy()
    for index, gap in enumerate(gaps):
        is_end[gap] = is_cut[index]
    tokens, count, start = np.empty((len(is_space), 2), np.int64), 0, 0
    for position in range(len(is_space)):
        if is_end[position]:
            if start < position:
                tokens[count, 0], tokens[count, 1] = start, position
                count += 1
            start = position + is_space[position]
    return tokens[:count]
