"""Runs an automaton over the open pieces of a batch, and cuts the pieces at its matches."""

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._automaton import DEAD, INITIAL, NO_LETTER, Automaton
from impls.reference.pretrained._batch import END, LETTER, OPEN, Pieces, Text, put, row

Matches = SmallIntegers
"""A row for each match: its start and end, which are rows of the text, and the number of the piece that it is in."""
PIECE = 2

REMOVED, ISOLATED, MERGED_WITH_PREVIOUS, MERGED_WITH_NEXT, CONTIGUOUS = range(5)
"""What becomes of the delimiters when a piece is cut."""

_LONG_DETOUR = 8


@kernel
def find_matches(kinds: NDArray[np.uint8], moves: SmallIntegers, text: Text, pieces: Pieces) -> Matches:
    r"""The matches in each open piece, from left to right.

    A pattern such as `\s+$` can read far and then fail, and would do so again from each next letter, in quadratic time.
    So the states of a long detour are noted, and a later attempt that comes to the same state at the same letter stops.
    """
    matches = np.empty((len(text), 3), np.int32)
    hopeless = np.zeros(len(text), np.int16)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        while token == OPEN and start < end:
            state, position, last = INITIAL, start, start
            while position < end and state != hopeless[position]:
                move = moves[state, kinds[text[position, LETTER]]]
                state, last = move >> 1, position if move & 1 else last
                if state == DEAD:
                    break
                position += 1
            if position == end and moves[state, NO_LETTER] & 1:
                last = end
            if position > last + _LONG_DETOUR:
                state = INITIAL
                for passed in range(start, position):
                    if passed > last:
                        hopeless[passed] = state
                    state = moves[state, kinds[text[passed, LETTER]]] >> 1
            if last > start:
                count = put(matches, count, start, last, number)
            start = max(last, start + 1)
    return matches[:count]


@inlined
def match_end(automaton: Automaton, text: Text, start: int, end: int) -> int:
    """The end of the match that begins at `start`, or `start` if none does."""
    state, last = INITIAL, start
    for position in range(start, end):
        move = automaton.moves[state, automaton.kinds[text[position, LETTER]]]
        state, last = move >> 1, position if move & 1 else last
        if state == DEAD:
            return last
    return end if automaton.moves[state, NO_LETTER] & 1 else last


@kernel
def cut(pieces: Pieces, matches: Matches, behaviour: int, invert: bool) -> Pieces:
    """Cut the open pieces at delimiters, which are the matches or, with `invert`, the gaps between them."""
    result = np.empty((len(pieces) + 2 * len(matches), 3), np.int32)
    count = upcoming = 0
    for number in range(len(pieces)):
        position, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, position, end, token)
            continue
        after_delimiter = growing = False
        while True:
            first, last, piece = row(matches, upcoming) if upcoming < len(matches) else (end, end, OPEN)
            is_match = piece == number and first == position
            if not is_match and position == end:
                break
            part_end = last if is_match else first if piece == number else end
            is_delimiter = is_match != invert
            if growing and _joins(behaviour, after_delimiter, is_delimiter):
                result[count - 1, END] = part_end
            else:
                growing = part_end > position and not (behaviour == REMOVED and is_delimiter)
                if growing:
                    count = put(result, count, position, part_end, OPEN)
            position, after_delimiter = part_end, is_delimiter
            upcoming += is_match
    return result[:count]


@kernel
def find_and_cut(
    kinds: NDArray[np.uint8], moves: SmallIntegers, behaviour: int, invert: bool, text: Text, pieces: Pieces
) -> Pieces:
    """`find_matches` and `cut` in one call, which counts when the batch is one sentence."""
    return cut(pieces, find_matches(kinds, moves, text, pieces), behaviour, invert)


@inlined
def _joins(behaviour: int, after_delimiter: bool, is_delimiter: bool) -> bool:
    """Whether a part goes into the same piece as the part before it."""
    if behaviour == MERGED_WITH_PREVIOUS:
        return is_delimiter and not after_delimiter
    if behaviour == MERGED_WITH_NEXT:
        return after_delimiter and not is_delimiter
    return behaviour == CONTIGUOUS and is_delimiter == after_delimiter
