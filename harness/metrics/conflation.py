"""Paice's view of a stemmer: of all pairs of words, which should share a stem, and which do."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple


class Pairs(NamedTuple):
    """A word's half of each pair that it is in, so that the sums over words count every pair once."""

    matched: float
    gold: float
    predicted: float
    unrelated: float


def pairs_by_word(groups: Sequence[str], stems: Sequence[str | None]) -> list[Pairs]:
    """The pairs that each word is in, given the gold `groups` and the predicted `stems` of all the words.

    A word with no stem joins none of its group, and counts as one wrong pair.

    >>> pairs_by_word(["go", "go", "god"], ["go", "went", "go"])[0]
    Pairs(matched=0.0, gold=0.5, predicted=0.5, unrelated=0.5)
    """
    in_group, with_stem, with_both = Counter(groups), Counter(stems), Counter(zip(groups, stems, strict=True))
    return [
        Pairs(
            matched=0.0 if stem is None else (with_both[group, stem] - 1) / 2,
            gold=(in_group[group] - 1) / 2,
            predicted=1.0 if stem is None else (with_stem[stem] - 1) / 2,
            unrelated=(len(groups) - in_group[group]) / 2,
        )
        for group, stem in zip(groups, stems, strict=True)
    ]
