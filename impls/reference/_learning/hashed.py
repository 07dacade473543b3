"""A linear classifier for millions of features, with whole texts scored in a few array operations.

A feature is a 64-bit key. Each instance has one key from each template, such as "the two characters before",
and a key is hashed with its template's number to a place in one table of weights. Saved models depend on that hash.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from impls.reference._arrays import Flags, Scores
from impls.reference._learning.linear import fit_weights

Keys = NDArray[np.uint64]
Places = NDArray[np.int32]

_BITS = 22
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio, as in Fibonacci hashing
_PRECISION = 1000


def combine(first: NDArray[Any], *others: NDArray[Any]) -> Keys:
    """Hash several arrays of feature values, element by element, into one array of keys."""
    keys = first.astype(np.uint64)
    for other in others:
        keys *= _SCATTER
        keys += other.astype(np.uint64, copy=False)
    return keys


def places(keys: Keys) -> Places:
    """Hash keys to positions in the table of weights. `keys` has a row a template and a column an instance."""
    mixed = keys + (np.arange(len(keys), dtype=np.uint64) << np.uint64(40))[:, None]
    mixed *= _SCATTER
    mixed ^= mixed >> np.uint64(32)
    mixed *= _SCATTER
    mixed >>= np.uint64(64 - _BITS)
    return mixed.astype(np.int32)


@dataclass(frozen=True)
class HashedLinear:
    """A table of weights and a bias, in whole thousandths so that sums are the same on every machine."""

    weights: NDArray[np.int16]
    bias: int

    @classmethod
    def train(cls, features: Places, labels: Flags, cost: float) -> Self:
        """Fit a support vector machine to `features`, from `places`, with a label for each column.

        A lower `cost` of mistakes gives smaller weights. If the labels are all alike, it always gives that answer.
        """
        weights = np.zeros(1 << _BITS, np.int16)
        if labels.all() or not labels.any():
            return cls(weights, _PRECISION if labels.any() else -_PRECISION)
        _, distinct, repeats = np.unique(combine(labels, *features), return_index=True, return_counts=True)
        rows = np.ascontiguousarray(features[:, distinct].T)
        starts = np.arange(0, rows.size + 1, rows.shape[1], dtype=np.int32)
        matrix = csr_matrix((np.ones(rows.size), rows.ravel(), starts), shape=(len(rows), len(weights)))
        fitted, bias = fit_weights("svm", matrix, labels[distinct], cost, repeats)
        weights[:] = np.round(fitted * _PRECISION)
        return cls(weights, round(bias * _PRECISION))

    def score(self, features: Places) -> Scores:
        """Score each column of `features`. Above 0 means yes, and 1 is the margin."""
        scores: Scores = (self.weights.take(features).sum(axis=0, dtype=np.int32) + self.bias) / _PRECISION
        return scores

    def to_state(self) -> dict[str, Any]:
        """The weights that are not zero, and the bias, as values that JSON can hold."""
        used = np.flatnonzero(self.weights)
        return {"places": used.tolist(), "weights": self.weights[used].tolist(), "bias": self.bias}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        """Rebuild a classifier from the result of `to_state`."""
        weights = np.zeros(1 << _BITS, np.int16)
        weights[state["places"]] = state["weights"]
        return cls(weights, state["bias"])
