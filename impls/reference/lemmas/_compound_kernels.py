"""The inner loop that describes each gap between two letters of a lemma, where a compound may be marked."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._fact_kernels import TAB
from impls.reference.lemmas._memory import CUT, LEMMA, PART, STEM
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Table
from impls.reference.lemmas._table_kernels import TOTAL, find, hashed, mix

SHORTEST_PART = 3


class GapFacts(NamedTuple):
    """What is known of a gap, and of the two sides that it would part a lemma into."""

    number: int
    """Which of the lemmas it is in."""
    position: int
    left_length: int
    right_length: int
    left1: int
    left2: int
    left3: int
    left4: int
    right1: int
    right2: int
    right3: int
    right4: int
    remembered: int
    """0 for a new lemma. For one of training, 2 if it was cut here, and otherwise 1."""
    left_known: int
    """A bit each for being a lemma and a part of a compound in training."""
    right_known: int
    right_starts_stem: int
    """How many training words start with the next four letters, up to 3."""
    left_listed: int
    """Whether it is a lemma of the lexicon."""
    right_listed: int
    whole_listed: int


_WIDTH = len(GapFacts._fields)


@kernel
def describe_gaps(lemmas: Strings, memory: Table, lexicon: Table) -> SmallIntegers:
    """A row of `GapFacts` for each gap of `lemmas` that has at least `SHORTEST_PART` letters on both sides."""
    letters, starts = lemmas
    facts, rows = np.empty((starts[-1], _WIDTH), np.int32), 0
    slots, listed = memory.slots, lexicon.slots

    def has(slots: SmallIntegers, key: int) -> int:
        return min(slots[find(slots, key), TOTAL], 1)

    for number in range(len(starts) - 1):
        start, stop = starts[number], starts[number + 1] - 1
        whole = hashed(0, letters, start, stop)
        is_known, whole_listed = has(slots, mix(whole, LEMMA)), has(listed, whole)
        for gap in range(start + SHORTEST_PART, stop - SHORTEST_PART + 1):
            left, right = hashed(0, letters, start, gap), hashed(0, letters, gap, stop)
            right4 = hashed(0, letters, gap, min(stop, gap + 4))
            remembered = 1 + has(slots, mix(hashed(mix(left, TAB), letters, gap, stop), CUT)) if is_known else 0
            row = GapFacts(
                number=number,
                position=gap - start,
                left_length=min(gap - start, 7),
                right_length=min(stop - gap, 7),
                left1=hashed(0, letters, gap - 1, gap),
                left2=hashed(0, letters, gap - 2, gap),
                left3=hashed(0, letters, gap - 3, gap),
                left4=hashed(0, letters, max(start, gap - 4), gap),
                right1=hashed(0, letters, gap, gap + 1),
                right2=hashed(0, letters, gap, gap + 2),
                right3=hashed(0, letters, gap, gap + 3),
                right4=right4,
                remembered=remembered,
                left_known=has(slots, mix(left, LEMMA)) + 2 * has(slots, mix(left, PART)),
                right_known=has(slots, mix(right, LEMMA)) + 2 * has(slots, mix(right, PART)),
                right_starts_stem=min(slots[find(slots, mix(right4, STEM)), TOTAL], 3),
                left_listed=has(listed, left),
                right_listed=has(listed, right),
                whole_listed=whole_listed,
            )
            for column in range(_WIDTH):
                facts[rows, column] = row[column]
            rows += 1
    return facts[:rows]
