"""Finds added tokens in the open pieces of a batch."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Flags, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.pretrained._batch import LETTER, OPEN, Batch, Pieces, Text, put, row, settle
from impls.reference.pretrained._double_array import ROOT, child, longest_word

_ID, _SINGLE_WORD, _LSTRIP, _RSTRIP = range(4)


class AddedTable(NamedTuple):
    """The added tokens as a `DoubleArray`, and what decides where each begins and ends."""

    codes: SmallIntegers
    nodes: SmallIntegers
    tokens: SmallIntegers
    """A row for each word of the trie: its id, and its options single_word, lstrip and rstrip."""
    word_letters: Flags
    white_space: Flags


@kernel
def settle_added(table: AddedTable, text: Text, pieces: Pieces) -> Batch:
    """Settle the leftmost longest tokens, and leave open what lies between them. Empty pieces are dropped."""
    codes, nodes, tokens, word_letters, white_space = table
    result = np.empty((len(pieces) + len(text), 3), np.int32)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, start, end, token)
            continue
        done = position = start
        while position < end:
            first, position = position, position + 1
            if child(codes, nodes, ROOT, text[first, LETTER]) == NONE:
                continue
            word, last = longest_word(codes, nodes, ROOT, text, first, end)
            if word == NONE:
                continue
            position = last
            if tokens[word, _SINGLE_WORD] and (
                (first > start and word_letters[text[first - 1, LETTER]])
                or (last < end and word_letters[text[last, LETTER]])
            ):
                continue
            if tokens[word, _LSTRIP]:
                first = max(first, done)
                while first > done and white_space[text[first - 1, LETTER]]:
                    first -= 1
            if tokens[word, _RSTRIP]:
                last = max(last, done)
                while last < end and white_space[text[last, LETTER]]:
                    last += 1
            if done < first:
                count = put(result, count, done, first, OPEN)
            if first < last:
                count = settle(result, count, text, first, last, tokens[word, _ID])
            done = last
        if done < end:
            count = put(result, count, done, end, OPEN)
    return text, result[:count]
