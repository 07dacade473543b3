"""A trie as one array with a row for each node, so that a step of a kernel reads one place in memory."""

from collections.abc import Sequence

import numpy as np

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import SmallIntegers

Nodes = SmallIntegers

FIRST, LETTER, WORD, FOLLOWING = range(4)
"""The columns: those of an `ArrayTrie`, and the set of letters that lead on from the node."""

BITS = 32
"""A set of letters is one integer, with the bit `letter % BITS` for each. Letters that share a bit only cost time."""


def nodes_of(words: Sequence[str]) -> Nodes:
    """The trie of distinct `words`, which are numbered by position. A last row ends the last node's children."""
    first_child, letter, word = ArrayTrie.of(words)
    nodes = np.zeros((len(first_child), 4), np.int32)
    nodes[:, FIRST], nodes[:-1, LETTER], nodes[:-1, WORD] = first_child, letter, word
    parents = np.flatnonzero(np.diff(first_child))
    nodes[parents, FOLLOWING] = np.bitwise_or.reduceat(1 << (letter % BITS), first_child[parents])
    return nodes
