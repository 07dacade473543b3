"""CKY and its outside pass under a coarse grammar with whole-number scores, compiled by Numba.

A rule is applied to all the spans of one width, at all their splits, in one loop that the processor can do several
steps of at a time. To that end each symbol's scores are kept twice, in flat rows. In a sentence of n words, the span of
w words from s is at `w * n + s` in the row *by start*, and at `(n - w) * n + s + w` in the row *by end*. For a parent
of width w, a left child at place i by start then has its sibling at `i + (n - w) * n + w` by end.
"""

import numpy as np

from impls.reference._arrays import Flags, SmallIntegers
from impls.reference._compiling import kernel

NEVER = -(2**29)
"""The score of what cannot be. Anything below half of it means the same, and three of it do not overflow."""


@kernel
def best_inside(words: SmallIntegers, unary: SmallIntegers, binary: SmallIntegers, is_wide: Flags) -> SmallIntegers:
    """Each symbol's best score over each span, by start and by end.

    `words` has each symbol's score over each word. `is_wide` marks the symbols that can cover more than one.
    """
    symbols, n = words.shape
    inside = np.full((2, symbols, (n + 1) * n), NEVER, np.int32)
    by_start, by_end, at_splits = inside[0], inside[1], np.empty((symbols, n * n), np.int32)
    for width in range(1, n + 1):
        spans, shift = n - width + 1, (n - width) * n + width
        scores = words.copy() if width == 1 else np.full((symbols, spans), NEVER, np.int32)
        for symbol in np.flatnonzero(is_wide):
            at_splits[symbol, n : width * n] = NEVER
        for rule in range(len(binary)):
            parent, left, right = np.uint64(binary[rule, 0]), np.uint64(binary[rule, 1]), np.uint64(binary[rule, 2])
            (low, high), score = _places(n, width, is_wide[left], is_wide[right]), binary[rule, 3]
            for at in range(low, high):
                total = np.int32(by_start[left, at] + by_end[right, at + np.uint64(shift)] + score)
                at_splits[parent, at] = max(at_splits[parent, at], total)
        for symbol in np.flatnonzero(is_wide):
            for split in range(1, width):
                for start in range(spans):
                    scores[symbol, start] = max(scores[symbol, start], at_splits[symbol, np.uint64(split * n + start)])
        _follow_unaries(scores, unary, 1, 0)
        by_start[:, width * n : width * n + spans] = by_end[:, shift : shift + spans] = scores
    return inside


@kernel
def best_outside(
    inside: SmallIntegers, n: int, unary: SmallIntegers, binary: SmallIntegers, is_wide: Flags
) -> SmallIntegers:
    """For each item with an `inside` score, the best score of the rest of a parse of the `n` words that contains it.

    The result has a row for each symbol, by start.
    """
    by_start, by_end = inside[0], inside[1]
    outside, as_right = np.full(by_start.shape, NEVER, np.int32), np.full(by_end.shape, NEVER, np.int32)
    at_splits = np.empty((len(outside), n * n), np.int32)
    outside[0, n * n] = 0
    for width in range(n, 0, -1):
        spans, shift = n - width + 1, (n - width) * n + width
        scores = np.maximum(outside[:, width * n : width * n + spans], as_right[:, shift : shift + spans])
        _follow_unaries(scores, unary, 0, 1)
        outside[:, width * n : width * n + spans] = scores
        for symbol in np.flatnonzero(is_wide):
            for split in range(1, width):
                for start in range(n):
                    at_splits[symbol, np.uint64(split * n + start)] = outside[symbol, np.uint64(width * n + start)]
        for rule in range(len(binary)):
            parent, left, right = np.uint64(binary[rule, 0]), np.uint64(binary[rule, 1]), np.uint64(binary[rule, 2])
            (low, high), score = _places(n, width, is_wide[left], is_wide[right]), binary[rule, 3]
            for at in range(low, high):
                around, sibling = np.int32(at_splits[parent, at] + score), at + np.uint64(shift)
                outside[left, at] = max(outside[left, at], np.int32(around + by_end[right, sibling]))
                as_right[right, sibling] = max(as_right[right, sibling], np.int32(around + by_start[left, at]))
    return outside


@kernel
def _places(n: int, width: int, left_is_wide: bool, right_is_wide: bool) -> tuple[np.uint64, np.uint64]:
    """The range of places, by start, that the left children of the spans of this `width` can have."""
    narrowest, widest = 1 if right_is_wide else max(width - 1, 1), width - 1 if left_is_wide else min(width - 1, 1)
    return np.uint64(narrowest * n), np.uint64(widest * n + n - width + 1)


@kernel
def _follow_unaries(scores: SmallIntegers, unary: SmallIntegers, source: int, target: int) -> None:
    """Carry `scores` along unary rules, from the symbol in column `source` to that in `target`, while any gains."""
    has_gained = np.ones(len(scores), np.bool_)
    while has_gained.any():
        is_source, has_gained = has_gained, np.zeros(len(scores), np.bool_)
        for rule in range(len(unary)):
            origin, goal, score = np.uint64(unary[rule, source]), np.uint64(unary[rule, target]), unary[rule, 3]
            if is_source[origin]:
                gains = False
                for span in range(scores.shape[1]):
                    total = np.int32(scores[origin, span] + score)
                    gains |= total > scores[goal, span]
                    scores[goal, span] = max(scores[goal, span], total)
                has_gained[goal] |= gains
    for symbol in range(len(scores)):
        for span in range(scores.shape[1]):
            scores[symbol, span] = NEVER if scores[symbol, span] < NEVER // 2 else scores[symbol, span]
