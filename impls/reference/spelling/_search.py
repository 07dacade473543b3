"""The walk down a trie that fills one row of the edit distance table at each node, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel


@kernel
def search(
    first_child: SmallIntegers, letters: SmallIntegers, ends: SmallIntegers, word: SmallIntegers, limit: int
) -> list[int]:
    """Find the words within `limit` edits of `word`. The first three arguments are the fields of an `ArrayTrie`.

    Returns a flat list: a word's number, its distance, the next word's number, and so on, in alphabetical order.
    """
    size = len(word)
    table = np.empty((size + limit + 2, size + 2), np.int32)
    for depth in range(size + limit + 2):
        for j in range(size + 2):
            table[depth, j] = depth + j if depth * j == 0 else limit + 1
    # For each depth of the current path: its letter, and the range of nodes still to visit there.
    stack = np.empty((3, size + limit + 2), np.int32)
    path, resume, stop = stack[0], stack[1], stack[2]
    depth, resume[1], stop[1] = 1, first_child[0], first_child[1]
    found = [0 for _ in range(0)]  # an empty list, whose type Numba can tell
    while depth:
        node = resume[depth]
        if node == stop[depth]:
            depth -= 1
            continue
        resume[depth] = node + 1
        path[depth] = letter = letters[node]
        least = depth
        for j in range(max(1, depth - limit), min(size, depth + limit) + 1):  # the other cells are all over the limit
            best = min(
                table[depth - 1, j - 1] + (letter != word[j - 1]), table[depth - 1, j] + 1, table[depth, j - 1] + 1
            )
            if depth > 1 and j > 1 and letter == word[j - 2] and path[depth - 1] == word[j - 1]:
                best = min(best, table[depth - 2, j - 2] + 1)
            table[depth, j] = best
            least = min(least, best)
        if ends[node] != NONE and table[depth, size] <= limit:
            found.append(int(ends[node]))
            found.append(int(table[depth, size]))
        if least <= limit:
            depth += 1
            resume[depth], stop[depth] = first_child[node], first_child[node + 1]
    return found
