"""Smoothing by interpolation: each n-gram keeps a share of its count, and what is left follows the shorter context.

    P(w | h) = share(h w) + left(h) · P(w | h without its first word)

The methods are as in Chen and Goodman's "An empirical study of smoothing techniques for language modeling" (1998).
"""

from dataclasses import dataclass

import numpy as np

from impls.reference.lm._counts import START_ID, Level, Numbers, Reals
from impls.reference.lm.model import NGramModel

__all__ = [
    "AbsoluteDiscounting",
    "AddK",
    "JelinekMercer",
    "KneserNey",
    "MaximumLikelihood",
    "ModifiedKneserNey",
    "WittenBell",
]

_USUAL_DISCOUNT = 0.75
_EM_ROUNDS = 20


class _Interpolated(NGramModel):
    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        share = self._share(level, longer)
        left = np.maximum(0, 1 - level.total(share))
        return share + left[level.context] * lower, left

    def _share(self, level: Level, longer: Level | None) -> Reals:
        """The probability that each n-gram keeps for itself, before the shorter context's is added."""
        raise NotImplementedError


def _relative(level: Level, counts: Numbers | Reals, out_of: Numbers | Reals) -> Reals:
    """Each n-gram's value in `counts`, divided by the sum of `out_of` over its context."""
    shares: Reals = counts / level.total(out_of)[level.context]
    return shares


class MaximumLikelihood(NGramModel):
    """An n-gram model with no smoothing: a word's probability is its relative frequency after the context.

    An unseen word after a seen context has probability 0. An unseen context is shortened until it is a seen one.
    `order` is the length of the longest n-grams.
    """

    _name = "ref/mle"

    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        return _relative(level, level.count, level.count), np.zeros(level.contexts)


@dataclass
class AddK(_Interpolated):
    """Add-k smoothing: P(w | h) = (count(h w) + k) / (count(h) + k·V), for a vocabulary of V words.

    `k` is added to every count, and 1 gives Laplace smoothing. Shorter contexts play no part. `order` is the length of
    the longest n-grams.
    """

    k: float = 0.01

    _name = "ref/add-k"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.k < np.inf:
            raise ValueError("k must be more than 0")

    def _share(self, level: Level, longer: Level | None) -> Reals:
        counts = level.count if longer is None else level.count * level.opens
        shares: Reals = counts / (level.total(counts)[level.context] + self.k * (len(self._ids) - 1))
        return shares


@dataclass
class JelinekMercer(NGramModel):
    """Jelinek-Mercer smoothing: a weighted mean of the relative frequency and the shorter context's probability.

    `weight` is that of the relative frequency. If it is None, one is estimated for each n-gram length, by EM with each
    occurrence left out in turn. `order` is the length of the longest n-grams.
    """

    weight: float | None = None

    _name = "ref/jelinek-mercer"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weight is not None and not 0 <= self.weight <= 1:
            raise ValueError("weight must be from 0 to 1")

    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        weight = self._tune(level, lower) if self.weight is None else self.weight
        own = _relative(level, level.count, level.count)
        return weight * own + (1 - weight) * lower, np.full(level.contexts, 1 - weight)

    def _tune(self, level: Level, lower: Reals) -> float:
        """Estimate this level's weight by leave-one-out EM.

        It also sets `_unaided`, for the next level: each n-gram's probability with one of its occurrences left out.
        """
        others = level.total(level.count)[level.context] - 1
        below = lower if level.contexts == 1 else self._unaided[level.shorter]
        own = np.where(others > 0, np.maximum(0, level.count - 1) / others, below)
        weight, votes = 0.5, level.count * (others > 0)
        for _ in range(_EM_ROUNDS):
            explained = weight * own / (weight * own + (1 - weight) * below)
            weight = float((votes @ explained + 1) / (votes.sum() + 2))
        self._unaided: Reals = weight * own + (1 - weight) * below
        return weight


class WittenBell(_Interpolated):
    """Witten-Bell smoothing: the more different words follow a context, the more it trusts the shorter one.

    A context seen N times, before T different words, gives the shorter context the weight T / (N + T). `order` is the
    length of the longest n-grams.
    """

    _name = "ref/witten-bell"

    def _share(self, level: Level, longer: Level | None) -> Reals:
        return _relative(level, level.count, level.count + (level.count > 0))


@dataclass
class AbsoluteDiscounting(_Interpolated):
    """Absolute discounting: `discount` is taken off every count, and the total goes to the shorter context.

    If `discount` is None, it is n1 / (n1 + 2·n2) for each n-gram length, where n1 n-grams were seen once and n2 twice.
    `order` is the length of the longest n-grams.
    """

    discount: float | None = None

    _name = "ref/absolute"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.discount is not None and not 0 < self.discount <= 1:
            raise ValueError("discount must be more than 0 and at most 1")

    def _share(self, level: Level, longer: Level | None) -> Reals:
        counts = self._counts(level, longer)
        return _relative(level, np.maximum(0, counts - self._discounts(counts)), counts)

    def _counts(self, level: Level, longer: Level | None) -> Numbers:
        return level.count

    def _discounts(self, counts: Numbers) -> Reals | float:
        n1, n2 = (int((counts == count).sum()) for count in (1, 2))
        return self.discount or (n1 / (n1 + 2 * n2) if n1 and n2 else _USUAL_DISCOUNT)


class KneserNey(AbsoluteDiscounting):
    """Interpolated Kneser-Ney: absolute discounting, with shorter n-grams counted by how many words precede them.

    So *Francisco*, which is frequent but follows only *San*, is unlikely in a new context. The options are those of
    `AbsoluteDiscounting`.
    """

    _name = "ref/kneser-ney"

    def _counts(self, level: Level, longer: Level | None) -> Numbers:
        if longer is None:
            return level.count
        different = np.bincount(longer.shorter, minlength=len(level.count))
        return np.where(level.opens & (level.word != START_ID), level.count, different)


class ModifiedKneserNey(KneserNey):
    """Kneser-Ney with three discounts: for counts of 1, of 2, and of 3 or more.

    It uses a single discount if `discount` is given, or if there is too little text to estimate three. The options are
    those of `AbsoluteDiscounting`.
    """

    _name = "ref/modified-kneser-ney"

    def _discounts(self, counts: Numbers) -> Reals | float:
        n = np.bincount(np.minimum(counts, 5), minlength=6)
        count = np.arange(1, 4)
        discounts = count - (count + 1) * n[1] / (n[1] + 2 * n[2]) * n[2:5] / n[1:4]
        if self.discount or not (n[1:5].all() and (discounts > 0).all()):
            return super()._discounts(counts)
        by_count: Reals = discounts[np.clip(counts, 1, 3) - 1]
        return by_count
