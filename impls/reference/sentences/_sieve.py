"""Passing over the sorts of gap that are almost never a boundary, such as the one in *the cat*, to save time."""

from typing import NamedTuple, Self

import numpy as np

from impls.reference._arrays import Flags, Integers
from impls.reference._learning.hashed import Keys
from impls.reference.sentences._gap_features import ParagraphGaps


class Sieve(NamedTuple):
    """The outlines of the gaps to pass over, in order."""

    hopeless: Keys

    @classmethod
    def learn(cls, gaps: ParagraphGaps, is_boundary: Flags, almost_never: float) -> Self:
        """A sieve for the sorts of `gaps` whose share of boundaries is surely less than `almost_never`."""
        sorts, which, seen = np.unique(gaps.outline(gaps.all), return_inverse=True, return_counts=True)
        boundaries = np.bincount(which, is_boundary[gaps.all], len(sorts))
        return cls(sorts[boundaries + 1 < almost_never * seen])

    def worth_weighing(self, gaps: ParagraphGaps) -> Integers:
        """The gaps to classify: all except the hopeless sorts."""
        sorts = gaps.outline(gaps.all)
        absent = self.hopeless.searchsorted(sorts, "left") == self.hopeless.searchsorted(sorts, "right")
        return np.compress(absent, gaps.all)
