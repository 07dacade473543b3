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
        raise NotImplementedError


def _relative(level: Level, counts: Numbers | Reals, out_of: Numbers | Reals) -> Reals:
    shares: Reals = counts / level.total(out_of)[level.context]
    return shares


class MaximumLikelihood(NGramModel):
    """Nothing is left for unseen n-grams. Only a context that was never seen gives way to a shorter one."""

    _name = "ref/mle"

    def _estimate(self, level: Level, longer: Level | None, lower: Reals) -> tuple[Reals, Reals]:
        return _relative(level, level.count, level.count), np.zeros(level.contexts)


@dataclass
class AddK(_Interpolated):
    """(count + k) / (total + k·V). That interpolates with equal chances, so shorter contexts get no share."""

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
    """Each context keeps the share `weight`. Without one, leave-one-out EM finds each level's."""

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
        """`_unaided` is what each n-gram would get if this one occurrence had not been seen."""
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
    """A context leaves as much as if each different word after it had been one more, unseen, word."""

    _name = "ref/witten-bell"

    def _share(self, level: Level, longer: Level | None) -> Reals:
        return _relative(level, level.count, level.count + (level.count > 0))


@dataclass
class AbsoluteDiscounting(_Interpolated):
    """Every count loses `discount`. Without one, each level's is n1 / (n1 + 2·n2), from its counts of counts."""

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
    """Below the top level, an n-gram counts once for each different word before it, so *Francisco* is rare."""

    _name = "ref/kneser-ney"

    def _counts(self, level: Level, longer: Level | None) -> Numbers:
        if longer is None:
            return level.count
        different = np.bincount(longer.shorter, minlength=len(level.count))
        return np.where(level.opens & (level.word != START_ID), level.count, different)


class ModifiedKneserNey(KneserNey):
    """With one discount for counts of 1, one for 2, and one for more, where there is enough text to estimate them."""

    _name = "ref/modified-kneser-ney"

    def _discounts(self, counts: Numbers) -> Reals | float:
        n = np.bincount(np.minimum(counts, 5), minlength=6)
        count = np.arange(1, 4)
        discounts = count - (count + 1) * n[1] / (n[1] + 2 * n[2]) * n[2:5] / n[1:4]
        if self.discount or not (n[1:5].all() and (discounts > 0).all()):
            return super()._discounts(counts)
        by_count: Reals = discounts[np.clip(counts, 1, 3) - 1]
        return by_count
