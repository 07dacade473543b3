"""What a dictionary says about each position of a text, compiled by Numba.

The dictionary is a trie in a hash table. A node is a slot, which holds the edge that leads to it (its parent and a
letter) and the log probability of the word that ends there, or NaN.
"""

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Flags, Integers, Scores, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference._lattice_kernels import LONGEST
from impls.reference._learning._hashed_kernels import SCATTER

Trie = NDArray[np.void]
SLOT = np.dtype([("edge", np.int64), ("score", np.float64)])

Facts = NDArray[np.int32]
"""A row for each position of a text, with the columns below. Where there is no such word, a column has 0."""
STARTING, ENDING, SPANNING, RARITY_OF_ONE, RARITY_OF_TWO = range(5)
"""The lengths of the longest words that start at, end at and span the position, with over 5 counted as 5; and how rare
the words of one and of two characters are that start there."""

_ROOT, _FREE = -1, 0


@kernel
def add_words(trie: Trie, letters: SmallIntegers, lengths: Integers, scores: Scores) -> None:
    """Add the words that `letters` spell, but for any over `LONGEST`. `trie` needs more slots than letters."""
    start = 0
    for word, length in enumerate(lengths):
        if 0 < length <= LONGEST:
            node = _ROOT
            for letter in letters[start : start + length]:
                edge = _edge(node, letter)
                node = _probe(trie, edge, _home(trie, edge))
                if trie[node]["edge"] == _FREE:
                    trie[node]["edge"], trie[node]["score"] = edge, np.nan
            trie[node]["score"] = scores[word]
        start += length


@kernel
def find_words(trie: Trie, text: SmallIntegers) -> tuple[Scores, Integers]:
    """The score of each piece of `text` by length less one and by start, and how far the trie goes from each start.

    Pieces beyond that have no meaningful score. All starts go down the trie together, a letter at a time, since a large
    trie is slow to read and the processor can wait for many reads at once.
    """
    scores, depths = np.empty((LONGEST, len(text))), np.zeros(len(text), np.int64)
    starts, nodes, alive = np.arange(len(text)), np.full(len(text), _ROOT), len(text)
    edges, is_home = np.empty(len(text), np.int64), np.empty(len(text), np.bool_)
    for depth in range(LONGEST):
        for index in range(alive):
            edges[index] = _edge(nodes[index], text[starts[index] + depth])
            nodes[index] = _home(trie, edges[index])
            is_home[index] = trie[nodes[index]]["edge"] == edges[index]
        tried, alive = alive, 0
        for index in range(tried):
            start, node = starts[index], nodes[index] if is_home[index] else _probe(trie, edges[index], nodes[index])
            if trie[node]["edge"] != _FREE:
                scores[depth, start], depths[start] = trie[node]["score"], depth + 1
                starts[alive], nodes[alive] = start, node
                alive += start + depth + 1 < len(text)
    return scores, depths


@kernel
def weigh_words(scores: Scores, depths: Integers, unknown: float) -> tuple[Flags, Facts]:
    """From the result of `find_words`: whether a word of the most probable cut starts at each position, and `Facts`.

    The cut is that of `BestPath`. A character that is not a word scores `unknown`.
    """
    size = len(depths)
    facts = np.zeros((size + 1, 5), np.int32)
    best, lengths = np.zeros(size + 1), np.ones(size, np.int64)
    for start in range(size - 1, -1, -1):
        best[start] = unknown + best[start + 1]
        for length in range(1, depths[start] + 1):
            score, end, capped = scores[length - 1, start], start + length, min(length, 5)
            if np.isnan(score):
                continue
            if score + best[end] >= best[start]:  # a tie goes to the longer word
                best[start], lengths[start] = score + best[end], length
            facts[start, STARTING] = facts[end, ENDING] = capped
            for inside in range(start + 1, end):
                facts[inside, SPANNING] = max(facts[inside, SPANNING], capped)
            if length <= 2:
                facts[start, RARITY_OF_ONE + length - 1] = int(-score / 2) + 1
    is_cut, position = np.zeros(size, np.bool_), 0
    while position < size:
        is_cut[position] = True
        position += lengths[position]
    return is_cut, facts


@inlined
def _edge(parent: int, letter: int) -> int:
    """One number, never `_FREE`, for a node and a code point, which has 21 bits."""
    return (parent + 2) << 21 | letter


@inlined
def _home(trie: Trie, edge: int) -> int:
    """The slot at which the search for `edge` begins."""
    return int(np.int64(np.uint64(edge) * SCATTER >> np.uint64(32))) * len(trie) >> 32


@inlined
def _probe(trie: Trie, edge: int, slot: int) -> int:
    """The first slot from `slot` on that holds `edge` or is free."""
    while trie[slot]["edge"] != edge and trie[slot]["edge"] != _FREE:
        slot = slot + 1 if slot + 1 < len(trie) else 0
    return slot
