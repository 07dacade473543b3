"""A double-array trie (Aoe, 1989), in which following a letter takes one addition and one comparison.

Each letter has a small code. The child of a node is in the row `base + code`, if that row names the node as its parent.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from impls.reference._array_trie import ArrayTrie
from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._batch import CODE_POINTS, LETTER, Text

BASE, PARENT, WORD = range(3)
ROOT = 0

_PATIENCE = 64
"""The next search for room begins this fraction of the way to where a large family found it: one part in so many."""


class DoubleArray(NamedTuple):
    """A set of strings, each with a number."""

    codes: SmallIntegers
    """The code of each code point: from 1 up, the commonest first, and 0 for one that is in no word."""
    nodes: SmallIntegers
    """For each node its base, its parent, and the number of the word that ends there or `NONE`."""

    @classmethod
    def of(cls, words: Sequence[str], numbers: Sequence[int]) -> Self:
        """The trie of some words. One that is given twice has its last number, and an empty one is left out."""
        trie = ArrayTrie.of(words)
        letters, counts = np.unique(trie.letter[1:], return_counts=True)
        codes = np.zeros(CODE_POINTS, np.int32)
        codes[letters[np.argsort(-counts, kind="stable")]] = np.arange(1, len(letters) + 1)
        bases, rows = _place(trie.first_child, codes[trie.letter], len(letters) + 1)
        nodes = np.full((rows.max() + len(letters) + 2, 3), (0, NONE, NONE), np.int32)
        nodes[rows, BASE] = bases
        nodes[rows[1:], PARENT] = np.repeat(rows, np.diff(trie.first_child))
        nodes[rows, WORD] = np.array([*numbers, NONE], np.int32)[trie.word]
        return cls(codes, nodes)


@inlined
def child(codes: SmallIntegers, nodes: SmallIntegers, node: int, letter: int) -> int:
    """The node that a letter leads to, or `NONE`."""
    following: int = nodes[node, BASE] + codes[letter]
    return following if nodes[following, PARENT] == node else NONE


@inlined
def longest_word(
    codes: SmallIntegers, nodes: SmallIntegers, node: int, text: Text, start: int, end: int
) -> tuple[int, int]:
    """The number and the end of the longest word that goes on from `node` with the letters from `start`, or `NONE`."""
    word, word_end = NONE, NONE
    for position in range(start, end):
        node = child(codes, nodes, node, text[position, LETTER])
        if node == NONE:
            break
        if nodes[node, WORD] != NONE:
            word, word_end = nodes[node, WORD], position + 1
    return word, word_end


@inlined
def descend(codes: SmallIntegers, nodes: SmallIntegers, text: Text, start: int, end: int) -> int:
    """The node that these letters lead to from the root, or `NONE`."""
    node = ROOT
    while start < end and node != NONE:
        node = child(codes, nodes, node, text[start, LETTER])
        start += 1
    return node


@inlined
def whole_word(codes: SmallIntegers, nodes: SmallIntegers, text: Text, start: int, end: int) -> int:
    """The number of the word that these letters spell, or `NONE`."""
    node = descend(codes, nodes, text, start, end)
    word: int = NONE if node == NONE else nodes[node, WORD]
    return word


@kernel
def _place(first_child: SmallIntegers, codes: SmallIntegers, alphabet: int) -> tuple[SmallIntegers, SmallIntegers]:
    """The base and the row of each node of an `ArrayTrie`: the first base at which all its children find a free row.

    An only child fills the first gap. The search for several children gives up on crowded rows for good, to stay fast.
    Nodes are placed depth first, so that the letters of a word lie close together in memory.
    """
    bases, rows = np.zeros(len(codes), np.int32), np.zeros(len(codes), np.int32)
    taken = np.zeros(4 * alphabet, np.bool_)
    first_gap, roomy, used = alphabet, 0, alphabet
    waiting = [ROOT]
    while waiting:
        node = waiting.pop()
        first, last = first_child[node], first_child[node + 1]
        if first == last:
            continue
        if used + 2 * alphabet >= len(taken):
            taken = np.concatenate((taken, np.zeros(len(taken), np.bool_)))
        while taken[first_gap]:
            first_gap += 1
        base, fitted = first_gap - codes[first] if last == first + 1 else roomy, first
        while fitted < last:
            base, fitted = (base + 1, first) if taken[base + codes[fitted]] else (base, fitted + 1)
        if last > first + 1:
            roomy += (base - roomy) // (_PATIENCE if last > first + 3 else 4)
        bases[node] = base
        for offspring in range(first, last):
            rows[offspring] = base + codes[offspring]
            taken[rows[offspring]] = True
            used = max(used, rows[offspring] + 1)
            waiting.append(offspring)
    return bases, rows
