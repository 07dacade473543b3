"""Looks text up in SentencePiece's precompiled character map."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._automaton import Automaton
from impls.reference.pretrained._batch import END, LETTER, OPEN, START, Batch, Pieces, Text, row, write
from impls.reference.pretrained._pattern_kernels import match_end
from impls.reference.pretrained._rewriting_kernels import WEIGHT
from impls.reference.pretrained._utf8_kernels import utf8_byte, utf8_size

_SHORT_GRAPHEME = 5
"""In bytes. A longer grapheme is never looked up whole."""


class CharacterMap(NamedTuple):
    """A map from strings to strings."""

    units: Integers
    """A double-array trie of the keys' bytes, in the layout of the library Darts-clone."""
    letters: SmallIntegers
    """The replacements, each followed by 0."""
    letter_at_byte: SmallIntegers
    """Where a replacement starts in `letters`, by the value that the trie holds for its key."""
    longest: int
    """No replacement has more letters than this."""
    graphemes: Automaton


@kernel
def apply_map(table: CharacterMap, text: Text, pieces: Pieces) -> Batch:
    """Replace a short grapheme whole if it begins with a key, and otherwise letter by letter. Gives weights.

    Few letters begin a key, so the bounds of graphemes are worked out only as far as such a letter needs them.
    """
    units, letters, letter_at_byte, longest, graphemes = table
    new_text, new_pieces = np.empty((len(text) * max(longest, 1), 2), np.int32), pieces.copy()
    size = 0
    for number in range(len(pieces)):
        position, end, token = row(pieces, number)
        if token != OPEN:
            continue
        new_pieces[number, START], bound = size, position
        while position < end:
            value, used = _value(units, text, position, end), 1
            if value != NONE and position + 1 < end:
                if match_end(graphemes, text, position, position + 2) > position + 1:
                    while bound < position:
                        bound = match_end(graphemes, text, bound, end)
                    if bound == position:
                        bound = match_end(graphemes, text, bound, end)
                        if _is_short(text, position, bound) and _value(units, text, position, bound) != NONE:
                            used = bound - position
                value = _value(units, text, position, position + used)
            if 0 <= value < len(letter_at_byte):
                first, written = letter_at_byte[value], 0
                while letters[first + written]:
                    size = write(new_text, size, letters[first + written], written < used)
                    written += 1
                if written < used and size > new_pieces[number, START]:
                    new_text[size - 1, WEIGHT] += used - written
            else:
                size = write(new_text, size, text[position, LETTER], 1)
            position += used
        new_pieces[number, END] = size
    return new_text[:size], new_pieces


@inlined
def _is_short(text: Text, start: int, end: int) -> bool:
    size = 0
    for position in range(start, end):
        size += utf8_size(text[position, LETTER])
    return size <= _SHORT_GRAPHEME


@inlined
def _value(units: Integers, text: Text, start: int, end: int) -> int:
    """The value of the shortest key that the letters begin with, or `NONE`."""
    node = _offset(units[0])
    for position in range(start, end):
        for index in range(utf8_size(text[position, LETTER])):
            byte = utf8_byte(text[position, LETTER], index)
            node ^= byte
            if byte == 0 or node >= len(units) or units[node] & 0x800000FF != byte:
                return NONE
            is_key = units[node] & 0x100
            node ^= _offset(units[node])
            if is_key and node < len(units):
                value: int = units[node] & 0x7FFFFFFF
                return value
    return NONE


@inlined
def _offset(unit: int) -> int:
    return unit >> 10 << ((unit & 0x200) >> 6)
