"""Rewrites the letters of the open pieces of a batch. A new letter takes its origin where `tokenizers` takes it."""

import numpy as np

from impls.reference._arrays import Flags, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._batch import END, LETTER, OPEN, ORIGIN, START, Batch, Pieces, Text, put, row, write
from impls.reference.pretrained._pattern_kernels import PIECE, Matches

WEIGHT = ORIGIN
"""Until `realign`, some stages keep in place of a letter's origin the number of old letters that it uses up."""

ALWAYS, UNLESS_PRESENT, AT_START_UNLESS_PRESENT = range(3)
"""When a piece is given a prefix."""


@kernel
def substitute(bounds: SmallIntegers, letters: SmallIntegers, text: Text, pieces: Pieces, weigh: bool) -> Batch:
    """Replace each letter as a `LetterMap` says. With `weigh`, give weights in place of origins."""
    size = 0
    for position in range(len(text)):
        size += bounds[text[position, LETTER] + 1] - bounds[text[position, LETTER]]
    new_text, new_pieces = np.empty((size, 2), np.int32), pieces.copy()
    size = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token == OPEN:
            new_pieces[number, START] = size
            for position in range(start, end):
                first, last = bounds[text[position, LETTER]], bounds[text[position, LETTER] + 1]
                if first < last:
                    size = write(new_text, size, letters[first], 1 if weigh else text[position, ORIGIN])
                    while first + 1 < last:
                        first += 1
                        size = write(new_text, size, letters[first], 0 if weigh else text[position, ORIGIN])
            new_pieces[number, END] = size
    return new_text[:size], new_pieces


@kernel
def realign(old_text: Text, old_pieces: Pieces, text: Text, pieces: Pieces) -> Batch:
    """Turn weights into origins, in place: that of the first old letter used up or, if none is, of the one before."""
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token == OPEN:
            source = old_pieces[number, START]
            for position in range(start, end):
                weight = text[position, WEIGHT]
                text[position, ORIGIN] = old_text[max(source - (weight == 0), old_pieces[number, START]), ORIGIN]
                source += weight
    return text, pieces


@kernel
def replace(content: SmallIntegers, matches: Matches, text: Text, pieces: Pieces) -> Batch:
    """Write `content` in place of each match, with the origin of the match's last letter."""
    new_text, new_pieces = np.empty((len(text) + len(matches) * len(content), 2), np.int32), pieces.copy()
    size = upcoming = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token == OPEN:
            new_pieces[number, START] = size
            position = start
            while upcoming < len(matches) and matches[upcoming, PIECE] == number:
                size = _copy(text, position, matches[upcoming, START], new_text, size)
                position = matches[upcoming, END]
                for letter in content:
                    size = write(new_text, size, letter, text[max(position - 1, start), ORIGIN])
                upcoming += 1
            size = new_pieces[number, END] = _copy(text, position, end, new_text, size)
    return new_text[:size], new_pieces


@kernel
def prepend(prefix: SmallIntegers, when: int, space: int, text: Text, pieces: Pieces) -> Batch:
    """Write the letter `space` for each space, and give `prefix` to the pieces that are not empty."""
    new_text, new_pieces = np.empty((len(text) + len(pieces) * len(prefix), 2), np.int32), pieces.copy()
    size = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token == OPEN:
            new_pieces[number, START] = size
            if start < end:
                absent = text[start, LETTER] != ord(" ") and text[start, LETTER] != space
                if when == ALWAYS or (absent and (when == UNLESS_PRESENT or text[start, ORIGIN] == 0)):
                    for index in range(len(prefix)):
                        size = write(new_text, size, prefix[index], text[start, ORIGIN])
            for position in range(start, end):
                letter = text[position, LETTER]
                size = write(new_text, size, space if letter == ord(" ") else letter, text[position, ORIGIN])
            new_pieces[number, END] = size
    return new_text[:size], new_pieces


@kernel
def strip(unwanted: Flags, left: bool, right: bool, text: Text, pieces: Pieces) -> Batch:
    """Take a class of letters off the ends of each piece."""
    new_pieces = pieces.copy()
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token == OPEN:
            while left and start < end and unwanted[text[start, LETTER]]:
                start += 1
            while right and start < end and unwanted[text[end - 1, LETTER]]:
                end -= 1
            put(new_pieces, number, start, end, OPEN)
    return text, new_pieces


@kernel
def contains(wanted: Flags, text: Text) -> bool:
    """Whether any letter is in a class."""
    found = False
    for position in range(len(text)):
        found |= wanted[text[position, LETTER]]
    return found


@inlined
def _copy(text: Text, start: int, end: int, new_text: Text, size: int) -> int:
    for position in range(start, end):
        size = write(new_text, size, text[position, LETTER], text[position, ORIGIN])
    return size
