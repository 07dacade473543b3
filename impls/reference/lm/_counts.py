"""The n-grams of a corpus, as sorted arrays: a level for each length.

An n-gram's number is its place in its level. Its key is the number of its context, one level down, times the size of
the vocabulary, plus its last word. So one sort counts a level, and puts the n-grams of each context side by side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from harness.protocol import END, UNK
from impls.reference.lm._scoring_kernels import pad

Numbers = NDArray[np.int64]
Reals = NDArray[np.float64]

START = "<s>"
RESERVED = (UNK, START, END)
UNK_ID, START_ID, END_ID = range(3)


@dataclass(frozen=True)
class Level:
    """All the n-grams of one length, with an array element for each."""

    context: Numbers
    """The number, one level down, of the n-gram without its last word."""
    word: Numbers
    shorter: Numbers
    """The number of the n-gram without its first word."""
    count: Numbers
    opens: NDArray[np.bool_]
    """Whether the n-gram begins with the start of a sentence, so that no word can come before it."""
    contexts: int
    """How many n-grams the level below has."""

    def total(self, amounts: NDArray[np.generic]) -> Reals:
        """For each context, the sum of `amounts` over the n-grams that continue it."""
        return np.bincount(self.context, amounts.astype(np.float64), self.contexts).astype(np.float64)


def encode(sentences: Sequence[Sequence[str]], ids: dict[str, int]) -> Numbers:
    """The `ids` of all the words of `sentences` in one array, with a start and an end around each sentence."""
    lengths = np.fromiter(map(len, sentences), np.int64, len(sentences))
    words = np.fromiter(map(ids.get, chain.from_iterable(sentences), repeat(UNK_ID)), np.int64)
    return pad(words, lengths, UNK_ID, START_ID, END_ID)


def count_levels(text: Numbers, size: int, order: int) -> Iterator[Level]:
    """Count the n-grams of an encoded `text`, and yield a level for each length from 1 to `order`.

    The first level has all `size` words of the vocabulary, seen or not. The start symbol is never predicted, so its
    count is 0.
    """
    words, none = np.arange(size), np.zeros(size, np.int64)
    level = Level(none, words, none, np.bincount(text[text != START_ID], minlength=size), words == START_ID, 1)
    yield level
    numbers = text  # of the n-gram that ends at each position, or -1 where the sentence so far is too short
    for _ in range(order - 1):
        ends = np.flatnonzero((numbers[:-1] >= 0) & (text[1:] != START_ID)) + 1
        keys, which, count = np.unique(numbers[ends - 1] * size + text[ends], return_inverse=True, return_counts=True)
        shorter = np.empty_like(keys)
        shorter[which] = numbers[ends]
        context, word = np.divmod(keys, size)
        level = Level(context, word, shorter, count, level.opens[context], len(level.count))
        yield level
        numbers = np.full(len(text), -1)
        numbers[ends] = which
