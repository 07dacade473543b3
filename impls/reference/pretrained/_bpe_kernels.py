"""Segments words by byte-pair encoding: spells each as symbols, and merges those."""

from typing import NamedTuple, TypeVar

import numpy as np

from impls.reference._arrays import NONE, Flags, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._batch import LETTER, OPEN, ORIGIN, Batch, Pieces, Text, put, row, settle
from impls.reference.pretrained._double_array import whole_word
from impls.reference.pretrained._merging_kernels import FEW, merge_few, merge_many
from impls.reference.pretrained._pair_table import PairTable
from impls.reference.pretrained._utf8_kernels import utf8_byte, utf8_size

INSIDE, FINAL = 1, 2
"""The bits that say where a letter stands in its word: after the first letter, and at the end."""

JOINTS = 1 << 18

_Codes = TypeVar("_Codes", int, SmallIntegers)


class BpeTable(NamedTuple):
    """A vocabulary and its merges."""

    codes: SmallIntegers
    nodes: SmallIntegers
    """A `DoubleArray` of the words that are known to come out as one token, and so need no merging."""
    letter_tokens: SmallIntegers
    """The token of a letter or `NONE`, by its code and by where it stands in its word."""
    byte_tokens: SmallIntegers
    """The token that each byte falls back to, or `NONE`."""
    merges: PairTable
    joints: Flags
    """By `joint`, whether some merge may join two letters. Where none does, the two sides are merged apart."""
    ranks: int
    unknown: int
    """`NONE` if unknown letters are dropped."""
    fuse_unknown: bool


@kernel
def joint(left: _Codes, right: _Codes) -> _Codes:
    """A hash of the codes of two neighbouring letters. Pairs that share it cost time, and change no result."""
    return (left * 521 + right) & (JOINTS - 1)


@kernel
def settle_merged(table: BpeTable, text: Text, pieces: Pieces) -> Batch:
    """Segment each word."""
    codes, nodes, letter_tokens, byte_tokens, merges, joints, ranks, _, _ = table
    result = np.empty((len(pieces) + len(text) * (4 if byte_tokens.max() != NONE else 1), 3), np.int32)
    pairs = np.empty(FEW, np.int64)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, start, end, token)
            continue
        token = whole_word(codes, nodes, text, start, end)
        if token != NONE:
            count = settle(result, count, text, start, end, token)
            continue
        position, unmerged, previous = start, count, NONE
        while unmerged < count or position < end:
            code = codes[text[position, LETTER]] if position < end else 0
            token = letter_tokens[code, _place(start, position, end)]
            if position == end or (token != NONE and previous != NONE and not joints[joint(previous, code)]):
                if count - unmerged > FEW:
                    count = merge_many(merges, ranks, result, unmerged, count)
                elif count - unmerged > 1:
                    count = merge_few(merges, result, unmerged, count, pairs)
                unmerged = count
            if token != NONE:
                position, count, previous = (
                    position + 1,
                    settle(result, count, text, position, position + 1, token),
                    code,
                )
            elif position < end:
                position, count = _spell_unknown(table, result, count, text, start, position, end)
                previous = NONE
    return text, result[:count]


@inlined
def _place(start: int, position: int, end: int) -> int:
    return INSIDE * (position > start) + FINAL * (position == end - 1)


@inlined
def _spell_unknown(
    table: BpeTable, symbols: Pieces, count: int, text: Text, start: int, position: int, end: int
) -> tuple[int, int]:
    """Spell the run of letters from `position` that have no token. Returns where it ends, and the new count.

    A letter becomes its bytes if each has a token. Otherwise it is unknown, and as in `tokenizers` its token is held
    back until the next unknown letter that is not fused with it, or until the end of the run.
    """
    held_start = held_end = NONE
    while position < end:
        letter, origin = text[position, LETTER], text[position, ORIGIN]
        if table.letter_tokens[table.codes[letter], _place(start, position, end)] != NONE:
            break
        position, size, spelt = position + 1, utf8_size(letter), 0
        while spelt < size and table.byte_tokens[utf8_byte(letter, spelt)] != NONE:
            spelt += 1
        if spelt == size:
            for index in range(size):
                count = put(symbols, count, origin, origin + 1, table.byte_tokens[utf8_byte(letter, index)])
        elif table.unknown != NONE:
            if held_start != NONE and not table.fuse_unknown:
                count, held_start = put(symbols, count, held_start, held_end, table.unknown), NONE
            held_start, held_end = origin if held_start == NONE else held_start, origin + 1
    if held_start != NONE:
        count = put(symbols, count, held_start, held_end, table.unknown)
    return position, count
