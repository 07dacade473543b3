"""The walk down a trie that fills one row of the edit distance table at each node, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel

Trie = tuple[SmallIntegers, SmallIntegers, SmallIntegers]
"""The fields of an `ArrayTrie`. Numba takes a plain tuple much faster than a named one."""


@kernel
def search(forwards: Trie, backwards: Trie, word: SmallIntegers, limit: int) -> list[int]:
    """Find the words within `limit` edits of `word`, in the tries of a lexicon and of its words written `backwards`.

    Returns a flat list: a word's number, its distance, the next word's number, and so on, in order of number.
    """
    middle, early = (len(word) + 1) // 2, limit // 2
    found = [0 for _ in range(0)]  # an empty list, whose type Numba can tell
    _walk(forwards, word.copy(), limit, middle, early, found)
    if limit:  # a word with more than `early` edits before the middle has the fewer left for after it
        _walk(backwards, word[::-1].copy(), limit, len(word) + 1 - middle, limit - early - 1, found)
    flat = [0 for _ in range(0)]
    for each in np.sort(np.array(found)):
        number, distance = divmod(each, limit + 1)
        if not flat or flat[-2] != number:  # a word that both walks found keeps the smaller distance
            flat.append(number)
            flat.append(distance)
    return flat


@kernel
def _walk(trie: Trie, word: SmallIntegers, limit: int, middle: int, early: int, found: list[int]) -> None:
    """Find the words within `limit` edits of `word`, of which at most `early` come before the column `middle`.

    Adds each to `found` as its number times `limit + 1`, plus its edits.
    """
    first_child, letters, ends = trie
    size, too_many = len(word), limit + 1
    table = np.full((size + limit + 2, size + 1), too_many, np.int32)
    for edits in range(early + 1 if middle else limit + 1):
        table[edits, 0] = edits
    for j in range(min(size, limit) + 1):
        table[0, j] = j
    # For each depth of the current path: its letter, and the range of nodes still to visit there.
    stack = np.empty((3, size + limit + 2), np.int32)
    path, resume, stop = stack[0], stack[1], stack[2]
    depth, resume[1], stop[1] = 1, first_child[0], first_child[1]
    while depth:
        node = resume[depth]
        if node == stop[depth]:
            depth -= 1
            continue
        resume[depth] = node + 1
        path[depth] = letter = letters[node]
        least = table[depth, 0]
        for j in range(max(1, depth - limit), min(size, depth + limit) + 1):  # the other cells are all over the limit
            best = min(
                table[depth - 1, j - 1] + (letter != word[j - 1]), table[depth - 1, j] + 1, table[depth, j - 1] + 1
            )
            if depth > 1 and j > 1 and letter == word[j - 2] and path[depth - 1] == word[j - 1]:
                best = min(best, table[depth - 2, j - 2] + 1)
            table[depth, j] = best = too_many if j < middle and best > early else best
            least = min(least, best)
        if ends[node] != NONE and table[depth, size] <= limit:
            found.append(ends[node] * too_many + table[depth, size])
        # A swap across the middle skips the only cell of this row that could show that it is still possible.
        may_swap = 1 < middle <= size and letter == word[middle - 1] and table[depth - 1, middle - 2] <= early
        if least <= limit or may_swap:
            depth += 1
            resume[depth], stop[depth] = first_child[node], first_child[node + 1]
