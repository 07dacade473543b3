"""The inner loops over a lattice, compiled by Numba.

`lattice[start, length - 1]` is the number of the piece that has that place in the text, or `NONE`.
"""

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel

Lattice = SmallIntegers

LONGEST = 16


@kernel
def find_pieces(
    text: SmallIntegers, first_child: SmallIntegers, letter: SmallIntegers, piece: SmallIntegers
) -> Lattice:
    """Build the lattice of `text`, given as code points. The other arguments are the fields of an `ArrayTrie`."""
    lattice = np.full((len(text), LONGEST), NONE, np.int32)
    for start in range(len(text)):
        node = 0
        for offset in range(min(LONGEST, len(text) - start)):
            low, high = first_child[node], first_child[node + 1]
            node = low + np.searchsorted(letter[low:high], text[start + offset])
            if node == high or letter[node] != text[start + offset]:
                break
            lattice[start, offset] = piece[node]
    return lattice


@kernel
def best_path(lattice: Lattice, scores: Scores, unknown: float) -> Integers:
    """Return where each piece of the best cut starts (Viterbi).

    `scores` has each piece's log probability. A character that is not a piece stands alone, and scores `unknown`.
    """
    size = len(lattice)
    best = np.full(size + 1, -np.inf)
    best[size] = 0
    length = np.ones(size, np.int64)
    for start in range(size - 1, -1, -1):
        for offset in range(min(LONGEST, size - start)):
            piece = lattice[start, offset]
            if piece != NONE or offset == 0:
                score = (unknown if piece == NONE else scores[piece]) + best[start + offset + 1]
                if score >= best[start]:  # a tie goes to the longer piece
                    best[start], length[start] = score, offset + 1
    starts, position = [], 0
    while position < size:
        starts.append(position)
        position += length[position]
    return np.array(starts, np.int64)
