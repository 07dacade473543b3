"""Canonical ordering and composition (Unicode Standard Annex 15), in place, on a text that has weights."""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.pretrained._batch import END, LETTER, OPEN, Pieces, Text, row, write
from impls.reference.pretrained._pair_table import MISSING, PairTable, look_up
from impls.reference.pretrained._rewriting_kernels import WEIGHT

_FIRST_MARK = 0x300


@kernel
def order_marks(classes: SmallIntegers, text: Text, pieces: Pieces) -> None:
    """Sort each run of marks by combining class."""
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        while token == OPEN and start < end:
            run_end, previous, ordered = start, 0, True
            while run_end < end and classes[text[run_end, LETTER]] > 0:
                current = classes[text[run_end, LETTER]]
                run_end, previous, ordered = run_end + 1, current, ordered and previous <= current
            if not ordered:
                _counting_sort(classes, text[start:run_end])
            start = run_end + 1


@kernel
def _counting_sort(classes: SmallIntegers, marks: Text) -> None:
    places, unsorted = np.zeros(257, np.int64), marks.copy()
    for position in range(len(marks)):
        places[classes[unsorted[position, LETTER]] + 1] += 1
    for value in range(256):
        places[value + 1] += places[value]
    for position in range(len(marks)):
        value = classes[unsorted[position, LETTER]]
        places[value] = write(marks, places[value], unsorted[position, LETTER], unsorted[position, WEIGHT])


@kernel
def compose(compositions: PairTable, classes: SmallIntegers, text: Text, pieces: Pieces) -> None:
    """Join each letter to the last letter of class 0, if they compose and no mark of its class or higher is between."""
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            continue
        size, base = start, NONE
        for position in range(start, end):
            letter, weight = text[position, LETTER], text[position, WEIGHT]
            in_reach = base != NONE and (base == size - 1 or classes[text[size - 1, LETTER]] < classes[letter])
            joined = (
                look_up(compositions, text[base, LETTER], letter) if in_reach and letter >= _FIRST_MARK else MISSING
            )
            if joined != MISSING:
                write(text, base, joined, text[base, WEIGHT] + weight)
            else:
                base = size if classes[letter] == 0 else base
                size = write(text, size, letter, weight)
        pieces[number, END] = size
