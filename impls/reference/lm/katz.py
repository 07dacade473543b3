"""Katz's back-off (1987).

Counts of up to 5 are discounted by the Good-Turing estimate, and larger ones are trusted. The probability that this
frees goes only to the words never seen after the context, in proportion to their probability after the shorter context.
The counts of counts are used as they are, with no curve fitted to them.
"""

import numpy as np

from impls.reference.lm._counts import START_ID, Level, Numbers, Reals
from impls.reference.lm.model import NGramModel

__all__ = ["Katz"]

_RELIABLE = 5
_NOTHING = 1e-9


class Katz(NGramModel):
    """An n-gram model with Katz's back-off. `order` is the length of the longest n-grams.

    If discounting frees nothing in a context, 1 is added to that context's total, so that no word is impossible.
    """

    _name = "ref/katz"

    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        kept, totals = level.count * good_turing(level.count), level.total(level.count)
        is_seen = level.count > 0
        unseen_below = 1 - level.total(lower * is_seen)
        totals += totals - level.total(kept) < _NOTHING
        is_complete = level.total(is_seen) == len(self._ids) - 1  # no word is left to back off to
        share = kept / np.where(is_complete, level.total(kept), totals)[level.context]
        backoff = np.where(is_complete, 1, (1 - level.total(share)) / unseen_below)
        return np.where(is_seen | (level.word == START_ID), share, backoff[level.context] * lower), backoff


def good_turing(counts: Numbers) -> Reals:
    """The share of each of `counts` that Good-Turing discounting keeps. It is 1 if the estimate is not in (0, 1)."""
    n = np.bincount(np.minimum(counts, _RELIABLE + 2), minlength=_RELIABLE + 3).astype(np.float64)
    count = np.arange(1, _RELIABLE + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        common = (_RELIABLE + 1) * n[_RELIABLE + 1] / n[1]
        shares = ((count + 1) * n[count + 1] / (count * n[count]) - common) / (1 - common)
    by_count = np.concatenate([[1], np.where((shares > 0) & (shares < 1), shares, 1), [1]])
    kept: Reals = by_count[np.minimum(counts, _RELIABLE + 1)]
    return kept
