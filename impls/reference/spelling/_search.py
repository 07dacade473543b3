"""The walk down a trie that fills one row of the edit distance table at each node, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.spelling._nodes import BITS, FIRST, FOLLOWING, LETTER, WORD, Nodes

_ANY_LETTER = -1  # as a set of letters, with every bit


@kernel
def search(forwards: Nodes, backwards: Nodes, word: SmallIntegers, limit: int) -> list[tuple[int, int]]:
    """Find the words within `limit` edits of `word`, in the tries of a lexicon and of its words written `backwards`.

    Returns each word's number with its distance, in order of number.
    """
    # An even limit leaves the first walk an edit more than the second, so it is held to that for a letter longer.
    middle, early = (len(word) + 1) // 2 + (limit % 2 == 0), limit // 2
    found = [(0, 0) for _ in range(0)]  # an empty list, whose type Numba can tell
    _walk(forwards, word.copy(), limit, middle, early, found)
    if limit:  # a word with more than `early` edits before the middle has the fewer left for after it
        _walk(backwards, word[::-1].copy(), limit, len(word) + 1 - middle, limit - early - 1, found)
    found.sort()
    # A word that both walks found keeps the smaller distance.
    return [each for at, each in enumerate(found) if not at or found[at - 1][0] != each[0]]


@kernel
def _walk(trie: Nodes, word: SmallIntegers, limit: int, middle: int, early: int, found: list[tuple[int, int]]) -> None:
    """Find the words within `limit` edits of `word`, of which at most `early` come before the column `middle`.

    Adds each to `found` as its number and its edits.
    """
    size, too_many = len(word), limit + 1
    table = np.full((size + limit + 2, size + 1), too_many, np.int32)
    for edits in range(early + 1 if middle else limit + 1):
        table[edits, 0] = edits
    for j in range(min(size, limit) + 1):
        table[0, j] = j
    # For each depth of the current path: its letter, the range of nodes still to visit, and the letters worth a row.
    stack = np.empty((4, size + limit + 2), np.int64)
    path, resume, stop, wanted = stack[0], stack[1], stack[2], stack[3]
    depth, resume[1], stop[1], wanted[1] = 1, trie[0, FIRST], trie[1, FIRST], _ANY_LETTER
    while depth:
        node, last, worth = resume[depth], stop[depth], wanted[depth]
        while node < last and not worth & _bit(trie[node, LETTER]):
            node += 1
        if node == last:
            depth -= 1
            continue
        resume[depth] = node + 1
        path[depth] = letter = trie[node, LETTER]
        following = 0  # the letters that could keep the next row within the limit
        for j in range(max(0, depth - limit), min(size, depth + limit) + 1):  # the other cells are all over the limit
            best = table[depth, j]
            if j:
                best = table[depth - 1, j - 1] + (letter != word[j - 1])
                best = min(best, table[depth - 1, j] + 1, table[depth, j - 1] + 1)
                if depth > 1 and j > 1 and letter == word[j - 2] and path[depth - 1] == word[j - 1]:
                    best = min(best, table[depth - 2, j - 2] + 1)
                table[depth, j] = best = too_many if j < middle and best > early else best
            if best < (early if j + 1 < middle else limit):  # there is an edit to spare
                following = _ANY_LETTER
            elif j < size:
                if best <= limit:  # the next letter may match, or start a swap that ends past the middle
                    following |= _bit(word[j]) | (_bit(word[j + 1]) if j + 2 == middle <= size else 0)
                if j and letter == word[j] and table[depth - 1, j - 1] < limit:  # it may finish a swap
                    following |= _bit(word[j - 1])
        if trie[node, WORD] != NONE and table[depth, size] <= limit:
            found.append((trie[node, WORD], table[depth, size]))
        if following & trie[node, FOLLOWING]:
            depth += 1
            resume[depth], stop[depth], wanted[depth] = trie[node, FIRST], trie[node + 1, FIRST], following


@kernel
def _bit(letter: int) -> int:
    """The set of letters that has only `letter`."""
    return 1 << (letter % BITS)
