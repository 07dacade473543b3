"""The walk down a trie that fills one row of the edit distance table at each node."""

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel

Numbers = NDArray[np.int32]


@kernel
def search(letters: Numbers, depths: Numbers, skips: Numbers, ends: Numbers, word: Numbers, limit: int) -> list[int]:
    """Pairs of a word's number and its distance, in one flat list.

    Nodes are in preorder. `skips` has the node after each one's subtree, and `ends` its word's number, or -1. Only
    the cells within `limit` of the diagonal can matter.
    """
    size = len(word)
    table = np.empty((size + limit + 2, size + 2), np.int32)
    for depth in range(size + limit + 2):
        for j in range(size + 2):
            table[depth, j] = depth + j if depth * j == 0 else limit + 1
    path = np.empty(size + limit + 2, np.int32)
    found = [0 for _ in range(0)]
    node = 0
    while node < len(letters):
        depth, letter = depths[node], letters[node]
        path[depth] = letter
        least = depth
        for j in range(max(1, depth - limit), min(size, depth + limit) + 1):
            best = min(
                table[depth - 1, j - 1] + (letter != word[j - 1]), table[depth - 1, j] + 1, table[depth, j - 1] + 1
            )
            if depth > 1 and j > 1 and letter == word[j - 2] and path[depth - 1] == word[j - 1]:
                best = min(best, table[depth - 2, j - 2] + 1)
            table[depth, j] = best
            least = min(least, best)
        if ends[node] >= 0 and table[depth, size] <= limit:
            found.append(int(ends[node]))
            found.append(int(table[depth, size]))
        node = node + 1 if least <= limit else skips[node]
    return found
