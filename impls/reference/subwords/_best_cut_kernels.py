"""The best cut of each word of a text (Viterbi), compiled by Numba."""

import numpy as np

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import NONE, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel

_SPACE = ord(" ")


@kernel
def best_cut(text: SmallIntegers, trie: ArrayTrie, scores: Scores) -> tuple[Integers, Integers]:
    """Where each piece of the cut with the highest sum of `scores` starts, and its id. An unknown character has 0.

    Of equal cuts, the one with the longer last piece wins. Each word, and what follows an unknown character, is scored
    from nothing, so that rounding cannot make its cut depend on the text before it. `tokenizers` does the same.
    """
    first_child, letter, word = trie
    best = np.full(len(text) + 1, -np.inf)  # for each place, the best cut that ends there: its score and last piece
    last_start, last_id = np.arange(-1, len(text)), np.zeros(len(text) + 1, np.int64)
    for start in range(len(text)):
        so_far = 0.0 if text[start] == _SPACE or last_id[start] == 0 else best[start]
        node = 0
        for end in range(start + 1, len(text) + 1):
            # Go to the child that has the next letter, by binary search. As a function, this is a third slower.
            wanted, node, count = text[end - 1], first_child[node], first_child[node + 1] - first_child[node]
            while count > 1:
                node += count // 2 * (letter[node + count // 2] <= wanted)
                count -= count // 2
            if count == 0 or letter[node] != wanted:
                break
            piece = word[node]
            if piece != NONE and so_far + scores[piece] > best[end]:
                best[end], last_start[end], last_id[end] = so_far + scores[piece], start, piece
    is_end, end = np.zeros(len(text) + 1, np.bool_), len(text)
    while end > 0:
        is_end[end], end = True, last_start[end]
    return last_start[is_end], last_id[is_end]
