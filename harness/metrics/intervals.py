"""Seeded 95% bootstrap intervals for any formula over summed counts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, stdtrit

Array = NDArray[np.float64]

RESAMPLES = 2000
MIN_DOCUMENTS = 10
"""With fewer documents than this, examples are resampled instead: so few would give no usable interval."""

_CELLS = 4_000_000  # how many weights are held at once


class Estimate(NamedTuple):
    """A value and the ends of its 95% interval. None stands for one that is not defined."""

    value: float | None
    low: float | None = None
    high: float | None = None


def resamples_documents(documents: Sequence[int]) -> bool:
    """Whether there are enough documents to resample them whole. `documents` has the number of each example's."""
    return len(set(documents)) >= MIN_DOCUMENTS


def by_unit(counts: Array, documents: Sequence[int]) -> Array:
    """A row of counts for each unit to resample: each of the `documents`, or each row of `counts` if they are few."""
    if not resamples_documents(documents):
        return counts
    names, index = np.unique(documents, return_inverse=True)
    units = np.zeros((len(names), counts.shape[1]))
    np.add.at(units, index, counts)
    return units


def evaluate(formula: Callable[[Array], Array], sums: Array) -> Array:
    """`formula` applied to `sums`. A division by zero gives NaN or infinity, and no warning."""
    with np.errstate(all="ignore"):
        return np.asarray(formula(sums), dtype=np.float64)


def blocks(draws: int, width: int) -> list[int]:
    """The sizes of batches that add up to `draws`, each small enough for `width` weights a draw to fit in memory."""
    step = max(1, _CELLS // width)
    return [min(step, draws - done) for done in range(0, draws, step)]


class Bootstrap:
    """The sums of `RESAMPLES` samples, drawn with replacement from the rows of counts `units`, as `seed` decides."""

    def __init__(self, units: Array, seed: int) -> None:
        self._size = len(units)
        self._sums: Array = units.sum(axis=0)
        # Equal rows are drawn together, which makes 40,000 right-or-wrong words as cheap as two.
        rows, frequencies = np.unique(units, axis=0, return_counts=True)
        random = np.random.default_rng(seed)
        weights = (
            random.multinomial(self._size, frequencies / self._size, size) for size in blocks(RESAMPLES, len(rows))
        )
        self._resampled: Array = np.concatenate([block @ rows for block in weights]).T

    def estimate(self, formula: Callable[[Array], Array]) -> Estimate:
        """The value of `formula` and its interval. The formula's argument has one entry for each count."""
        value = float(evaluate(formula, self._sums))
        if not np.isfinite(value):
            return Estimate(None)
        values = evaluate(formula, self._resampled)
        values = values[np.isfinite(values)]
        if self._size < 2 or not len(values):
            return Estimate(value)
        # Plain percentiles are too narrow for few units. Widen them as Student's t widens the normal interval.
        tail = ndtr(np.sqrt(self._size / (self._size - 1)) * stdtrit(self._size - 1, 0.025))
        low, high = np.quantile(values, [tail, 1 - tail])
        return Estimate(value, min(float(low), value), max(float(high), value))
