"""From the cuts that a splitter finds to the parts of a word."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from harness.protocol import Span

LONGEST_WORD = 200
"""Letters between hyphens. Anything longer is left whole."""


def parts_of(word: str, cuts: Callable[[str], Iterable[int]]) -> list[Span]:
    """Cut `word` after each hyphen, and where `cuts` says in each stretch between hyphens."""
    ends, start = [0], 0
    for stretch in word.split("-"):
        ends += [start + end for end in cuts(stretch)]
        start += len(stretch) + 1
        ends.append(min(start, len(word)))
    return [Span(start, end) for start, end in pairwise(ends) if start < end]
