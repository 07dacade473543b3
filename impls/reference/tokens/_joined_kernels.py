"""The inner loop that takes tokens from a joined text back to their sentences, compiled by Numba."""

import numpy as np

from impls.reference._arrays import Integers
from impls.reference._compiling import kernel

COMMON_STARTS, COMMON_LENGTHS = 512, 20
"""A span is common if its start and length are under these. Its number is `length * COMMON_STARTS + start`."""


@kernel
def locate(tokens: Integers, offsets: Integers) -> tuple[Integers, Integers, Integers]:
    """Place `tokens`, each a row with a start and an end, in the sentences that begin at `offsets`.

    Returns the number of each token's span, or 0 if it is not common; a row for each of those others, with its index,
    start and end; and the index of each sentence's first token.
    """
    numbers = np.zeros(len(tokens), np.int64)
    uncommon = np.empty((len(tokens), 3), np.int64)
    firsts = np.zeros(len(offsets), np.int64)
    index = count = 0
    for sentence in range(len(offsets) - 1):
        while index < len(tokens) and tokens[index, 0] < offsets[sentence + 1]:
            start, end = tokens[index, 0] - offsets[sentence], tokens[index, 1] - offsets[sentence]
            if start < COMMON_STARTS and end - start < COMMON_LENGTHS:
                numbers[index] = (end - start) * COMMON_STARTS + start
            else:
                uncommon[count, 0], uncommon[count, 1], uncommon[count, 2] = index, start, end
                count += 1
            index += 1
        firsts[sentence + 1] = index
    return numbers, uncommon[:count], firsts
