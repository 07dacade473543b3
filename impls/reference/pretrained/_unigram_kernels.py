"""The unigram model's segmentation: Viterbi's search for the pieces whose scores have the highest sum."""

from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Flags, Scores, SmallIntegers
from impls.reference._compiling import inlined, kernel
from impls.reference.pretrained._batch import LETTER, OPEN, Batch, Pieces, Text, put, row, settle
from impls.reference.pretrained._double_array import ROOT, WORD, child, descend, whole_word
from impls.reference.pretrained._utf8_kernels import utf8_byte, utf8_size


class UnigramTable(NamedTuple):
    """The pieces as a `DoubleArray`, and their scores."""

    codes: SmallIntegers
    nodes: SmallIntegers
    scores: Scores
    """By node of the trie."""
    unbeaten: Flags
    """By node: whether its piece is known to be its own best segmentation, so that such a word needs no search."""
    byte_tokens: SmallIntegers
    """The token that each byte falls back to, or `NONE`."""
    unknown: int
    unknown_score: float


@kernel
def settle_unigrams(table: UnigramTable, text: Text, pieces: Pieces) -> Batch:
    """Segment each word. Of two paths with one score, the one whose last piece is longer wins."""
    codes, nodes, scores, unbeaten, byte_tokens, unknown, unknown_score = table
    result = np.empty((len(pieces) + len(text) * (4 if byte_tokens.max() != NONE else 1), 3), np.int32)
    # For each position: the score of the best path that ends there, and the start and token of its last piece.
    best, starts, tokens = np.empty(len(text) + 1), np.empty(len(text) + 1, np.int32), np.empty(len(text) + 1, np.int32)
    path = np.empty(len(text), np.int32)
    count = 0
    for number in range(len(pieces)):
        start, end, token = row(pieces, number)
        if token != OPEN:
            count = put(result, count, start, end, token)
            continue
        node = descend(codes, nodes, text, start, end)
        if node != NONE and unbeaten[node]:
            count = settle(result, count, text, start, end, nodes[node, WORD])
            continue

        best[start] = 0.0
        for position in range(start, end):
            best[position + 1], starts[position + 1], tokens[position + 1] = -np.inf, position, unknown
        for first in range(start, end):
            node, last, so_far = child(codes, nodes, ROOT, text[first, LETTER]), first + 1, best[first]
            if (node == NONE or nodes[node, WORD] == NONE) and so_far + unknown_score > best[last]:
                best[last], starts[last], tokens[last] = so_far + unknown_score, first, unknown
            while node != NONE:
                if so_far + scores[node] > best[last]:
                    best[last], starts[last], tokens[last] = so_far + scores[node], first, nodes[node, WORD]
                node = child(codes, nodes, node, text[last, LETTER]) if last < end else NONE
                last += 1

        steps = 0
        while end > start:
            path[steps], steps, fuses = end, steps + 1, tokens[end] == unknown
            end = starts[end]
            while fuses and end > start and tokens[end] == unknown:
                end = starts[end]
        for step in range(steps - 1, -1, -1):
            end = path[step]
            if tokens[end] == unknown:
                count = _settle_unknown(table, result, count, text, start, end)
            else:
                count = settle(result, count, text, start, end, tokens[end])
            start = end
    return text, result[:count]


@inlined
def _settle_unknown(table: UnigramTable, result: Pieces, count: int, text: Text, start: int, end: int) -> int:
    """A run of unknown letters becomes its bytes if each has a token, and otherwise one unknown token."""
    token = whole_word(table.codes, table.nodes, text, start, end)
    if token != NONE:
        return settle(result, count, text, start, end, token)
    before = count
    for position in range(start, end):
        for index in range(utf8_size(text[position, LETTER])):
            token = table.byte_tokens[utf8_byte(text[position, LETTER], index)]
            if token == NONE:
                return settle(result, before, text, start, end, table.unknown)
            count = settle(result, count, text, start, end, token)
    return count
