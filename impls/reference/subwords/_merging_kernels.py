"""Keeping count of adjacent pairs as symbols are joined, compiled by Numba.

A join visits only the places of its own pair and their neighbours, so nothing is ever counted twice.
"""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers
from impls.reference._compiling import kernel


class Corpus(NamedTuple):
    """The words as one doubly linked list of symbols. A symbol's index is the place of its first character."""

    symbol: Integers
    weight: Integers
    """How often the word that it is in occurs."""
    before: Integers
    after: Integers
    pair: Integers
    """The pair that starts here now."""


class Pairs(NamedTuple):
    """Pairs, numbered as they are first seen, each with a linked list of the occurrences that it has ever had."""

    left: Integers
    right: Integers
    frequency: Integers
    first_occurrence: Integers
    last_occurrence: Integers
    place: Integers
    next_occurrence: Integers
    used: Integers
    """How many pairs there are, and how many occurrences."""


@kernel
def link(corpus: Corpus, pairs: Pairs, places: Integers) -> int:
    """Count the pairs that start at `places`, none of which has been seen before. Returns the number of pairs."""
    numbers = {(NONE, NONE): NONE}  # an entry tells Numba the types
    for place in places:
        symbols = corpus.symbol[place], corpus.symbol[corpus.after[place]]
        if NONE in symbols or corpus.pair[place] != NONE:
            continue
        occurrence = pairs.used[1]
        pairs.used[1] += 1
        if symbols in numbers:
            pair = numbers[symbols]
            pairs.next_occurrence[pairs.last_occurrence[pair]] = occurrence
        else:
            pair = numbers[symbols] = pairs.used[0]
            pairs.used[0] += 1
            pairs.left[pair], pairs.right[pair] = symbols
            pairs.first_occurrence[pair] = occurrence
        pairs.last_occurrence[pair] = occurrence
        pairs.place[occurrence], pairs.next_occurrence[occurrence] = place, NONE
        pairs.frequency[pair] += corpus.weight[place]
        corpus.pair[place] = pair
    return int(pairs.used[0])


@kernel
def join(corpus: Corpus, pairs: Pairs, pair: int, symbol: int) -> tuple[int, int]:
    """Replace `pair` by `symbol` everywhere. Returns that symbol's count, and the number of pairs."""
    touched, joined = [], 0
    occurrence = pairs.first_occurrence[pair]
    while occurrence != NONE:
        place, occurrence = pairs.place[occurrence], pairs.next_occurrence[occurrence]
        if corpus.pair[place] != pair:  # an earlier join took one of its symbols, as in "aaa"
            continue
        before, second = corpus.before[place], corpus.after[place]
        for broken in (before, place, second):
            if corpus.pair[broken] != NONE:
                pairs.frequency[corpus.pair[broken]] -= corpus.weight[broken]
                corpus.pair[broken] = NONE
        corpus.symbol[place], corpus.after[place] = symbol, corpus.after[second]
        corpus.before[corpus.after[second]] = place
        joined += corpus.weight[place]
        touched.append(before)
        touched.append(place)
    return joined, link(corpus, pairs, np.array(touched))
