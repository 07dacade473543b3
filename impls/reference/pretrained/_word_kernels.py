"""WordPiece, which takes the longest known piece again and again, and WordLevel, which knows only whole words."""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.pretrained._batch import OPEN, Batch, Pieces, Text, put, row, settle
from impls.reference.pretrained._double_array import ROOT, longest_word, whole_word


@kernel
def settle_wordpieces(
    codes: SmallIntegers, nodes: SmallIntegers, inside: int, longest: int, unknown: int, text: Text, pieces: Pieces
) -> Batch:
    """A word of over `longest` letters, or with a stretch that no piece covers, is one unknown token.

    `inside` is the node of the trie after the prefix that marks a piece inside a word, or `NONE` if no piece has it.
    """
    result = np.empty((len(pieces) + len(text), 3), np.int32)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, start, end, token)
            continue
        before, position, node = count, start, ROOT if end - start <= longest else NONE
        while position < end and node != NONE:
            token, token_end = longest_word(codes, nodes, node, text, position, end)
            if token == NONE:
                break
            count = settle(result, count, text, position, token_end, token)
            position, node = token_end, inside
        if position < end:
            count = settle(result, before, text, start, end, unknown)
    return text, result[:count]


@kernel
def settle_words(codes: SmallIntegers, nodes: SmallIntegers, unknown: int, text: Text, pieces: Pieces) -> Batch:
    """Each word is its own token, or the unknown token."""
    result = np.empty_like(pieces)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, start, end, token)
        elif start < end:
            token = whole_word(codes, nodes, text, start, end)
            count = settle(result, count, text, start, end, unknown if token == NONE else token)
    return text, result[:count]
