"""The inner loop that describes each gap between two letters of a lemma, where a compound may be marked."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._fact_kernels import TAB, rough_size
from impls.reference.lemmas._memory import CUT, LEMMA, PART, STEM, WORD
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Table
from impls.reference.lemmas._table_kernels import TOTAL, find, hashed, mix

SHORTEST_PART = 2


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
    """A bit each for being a word, a lemma and a part of a compound in training."""
    right_known: int
    right_starts_stem: int
    """How many training words start with the next four letters."""
    left_listed: int
    """Whether it is a lemma of the lexicon."""
    right_listed: int
    whole_listed: int


@kernel
def describe_gaps(lemmas: Strings, memory: Table, lexicon: Table) -> SmallIntegers:
    """A row of `GapFacts` for each gap of `lemmas` that has at least `SHORTEST_PART` letters on both sides."""
    letters, starts = lemmas
    facts, rows = np.empty((starts[-1], _WIDTH), np.int32), 0
    slots, listed = memory.slots, lexicon.slots
    for number in range(len(starts) - 1):
        start, stop = starts[number], starts[number + 1] - 1
        is_known = min(_count(slots, mix(0, LEMMA), letters, start, stop), 1)
        whole_listed = min(_count(listed, 0, letters, start, stop), 1)
        for gap in range(start + SHORTEST_PART, stop - SHORTEST_PART + 1):
            remembered = left_known = right_known = 0
            if is_known:
                remembered = 1 + min(
                    _count(slots, mix(hashed(mix(0, CUT), letters, start, gap), TAB), letters, gap, stop), 1
                )
            for kind in (WORD, LEMMA, PART):
                left_known = 2 * left_known + min(_count(slots, mix(0, kind), letters, start, gap), 1)
                right_known = 2 * right_known + min(_count(slots, mix(0, kind), letters, gap, stop), 1)
            row = GapFacts(
                number=number,
                position=gap - start,
                left_length=min(gap - start, 7),
                right_length=min(stop - gap, 7),
                left1=hashed(0, letters, gap - 1, gap),
                left2=hashed(0, letters, gap - 2, gap),
                left3=hashed(0, letters, max(start, gap - 3), gap),
                left4=hashed(0, letters, max(start, gap - 4), gap),
                right1=hashed(0, letters, gap, gap + 1),
                right2=hashed(0, letters, gap, gap + 2),
                right3=hashed(0, letters, gap, min(stop, gap + 3)),
                right4=hashed(0, letters, gap, min(stop, gap + 4)),
                remembered=remembered,
                left_known=left_known,
                right_known=right_known,
                right_starts_stem=rough_size(_count(slots, mix(0, STEM), letters, gap, min(stop, gap + 4))),
                left_listed=min(_count(listed, 0, letters, start, gap), 1),
                right_listed=min(_count(listed, 0, letters, gap, stop), 1),
                whole_listed=whole_listed,
            )
            for column in range(_WIDTH):
                facts[rows, column] = row[column]
            rows += 1
    return facts[:rows]


_WIDTH = len(GapFacts._fields)


@kernel
def _count(slots: SmallIntegers, key: int, letters: SmallIntegers, start: int, stop: int) -> int:
    """The count of what `key` stands for, followed by `letters[start:stop]`."""
    return slots[find(slots, hashed(key, letters, start, stop)), TOTAL]
