"""A trie in three arrays, which is the form that a Numba kernel can walk."""

import sys
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers, code_points

_CHARACTERS = sys.maxunicode + 1


class ArrayTrie(NamedTuple):
    """Nodes are numbered level by level from the root, 0. A node's children are consecutive and in order of letter.

    >>> trie = ArrayTrie.of(["be", "a", "at"])
    >>> "".join(map(chr, trie.letter[1:])), trie.word.tolist(), trie.first_child.tolist()
    ('abte', [-1, 1, -1, 2, 0], [1, 3, 4, 5, 5, 5])
    """

    first_child: SmallIntegers
    """The children of node n run from `first_child[n]` up to, but not including, `first_child[n + 1]`."""
    letter: SmallIntegers
    """The code point on the edge into each node."""
    word: SmallIntegers
    """The number of the word that ends at each node, or `NONE`."""

    @classmethod
    def of(cls, words: Sequence[str], longest: int = sys.maxsize) -> Self:
        """Build the trie of distinct `words`, numbered by position. Any that is empty or over `longest` is left out."""
        text = code_points("".join(words))
        lengths = np.fromiter(map(len, words), np.int64, len(words))
        starts = np.cumsum(lengths) - lengths
        kept = np.flatnonzero((lengths > 0) & (lengths <= longest))
        reached = np.zeros(len(words), np.int64)  # the node that each word has been followed to
        levels = [np.array([NONE * _CHARACTERS])]  # a node is stored as parent * _CHARACTERS + letter
        size, unfinished = 1, kept
        for depth in range(lengths[kept].max(initial=0)):
            unfinished = unfinished[lengths[unfinished] > depth]
            edges = reached[unfinished] * _CHARACTERS + text[starts[unfinished] + depth]
            level, position = np.unique(edges, return_inverse=True)
            levels.append(level)
            reached[unfinished] = size + position
            size += len(level)
        parent, letter = np.divmod(np.concatenate(levels), _CHARACTERS)
        word = np.full(size, NONE, np.int32)
        word[reached[kept]] = kept
        return cls(np.searchsorted(parent, np.arange(size + 1)).astype(np.int32), letter.astype(np.int32), word)
