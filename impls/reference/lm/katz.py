"""Katz's back-off (1987): small counts are discounted by Good-Turing, and only unseen n-grams get what that frees."""

import numpy as np

from impls.reference.lm._counts import START_ID, Level, Numbers, Reals
from impls.reference.lm.model import NGramModel

__all__ = ["Katz"]

_RELIABLE = 5
_NOTHING = 1e-9


class Katz(NGramModel):
    """A context whose counts are all too large to discount counts one more, so that no word is impossible."""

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
    """The share of each count that is kept. Where the counts of counts are too irregular, it is all kept."""
    n = np.bincount(np.minimum(counts, _RELIABLE + 2), minlength=_RELIABLE + 3).astype(np.float64)
    count = np.arange(1, _RELIABLE + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        common = (_RELIABLE + 1) * n[_RELIABLE + 1] / n[1]
        shares = ((count + 1) * n[count + 1] / (count * n[count]) - common) / (1 - common)
    by_count = np.concatenate([[1], np.where((shares > 0) & (shares < 1), shares, 1), [1]])
    kept: Reals = by_count[np.minimum(counts, _RELIABLE + 1)]
    return kept
