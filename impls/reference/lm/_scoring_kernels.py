"""The loops over every word of a text that scoring it needs, compiled by Numba."""

import numpy as np

from impls.reference._arrays import NONE, Integers, Scores, SmallIntegers
from impls.reference._compiling import kernel


@kernel
def pad(words: Integers, lengths: Integers, unknown: int, start: int, end: int) -> Integers:
    """Put `start` and `end` around sentences of these `lengths`. Among their `words`, either becomes `unknown`."""
    text = np.empty(len(words) + 2 * len(lengths), np.int64)
    read = written = 0
    for length in lengths:
        text[written] = start
        for at in range(length):
            word = words[read + at]
            text[written + 1 + at] = unknown if word in (start, end) else word
        text[written + length + 1] = end
        read, written = read + length, written + length + 2
    return text


@kernel
def extend(
    first: SmallIntegers,
    last_word: SmallIntegers,
    probability: Scores,
    backoff: Scores,
    text: Integers,
    numbers: Integers,
    scores: Scores,
) -> None:
    """Rescore `text` with one more word of context. The first four arguments are the fields of a table of n-grams.

    For each position, `numbers` has the number of the shorter n-gram that ends there, or `NONE` if it is unseen, and
    `scores` its log probability. Both are updated to the longer n-gram's.
    """
    for at in range(len(text) - 1, 0, -1):  # backwards, so that the context's number is still the shorter one's
        context, found = numbers[at - 1], NONE
        if context != NONE:
            if numbers[at] != NONE:  # or else the longer n-gram is unseen too
                found = find(last_word, first[context], first[context + 1], text[at])
            scores[at] = scores[at] + backoff[context] if found == NONE else probability[found]
        numbers[at] = found
    numbers[:1] = NONE


@kernel
def find(words: SmallIntegers, start: int, stop: int, word: int) -> int:
    """The place of `word` in the sorted `words[start:stop]`, or `NONE`, by binary search."""
    size = stop - start
    while size > 1:
        half = size // 2
        start += half * (words[start + half] <= word)  # with no branch for the processor to guess
        size -= half
    return start if size > 0 and words[start] == word else NONE
