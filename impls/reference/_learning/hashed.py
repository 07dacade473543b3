"""A linear classifier for millions of features, with whole texts scored in a few array operations.

A feature is a 64-bit key. Each instance has one key from each template, such as "the two characters before",
and a key is hashed with its template's number to a place in one table of weights. Saved models depend on that hash.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import Flags, Integers, Scores
from impls.reference._learning._hashed_kernels import BITS, SCATTER, Keys, Places, add_weights, hash_keys
from impls.reference._learning._svm import fit_svm

__all__ = ["HashedLinear", "Keys", "Places", "combine", "places"]

_PRECISION = 1000


def combine(first: NDArray[Any], *others: NDArray[Any]) -> Keys:
    """Hash several arrays of feature values, element by element, into one array of keys."""
    keys = first.astype(np.uint64)
    for other in others:
        keys *= SCATTER
        keys += other.astype(np.uint64, copy=False)
    return keys


def places(keys: Keys) -> Places:
    """Hash keys to positions in the table of weights. `keys` has a row a template and a column an instance."""
    return hash_keys(np.ascontiguousarray(keys, np.uint64))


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
        return cls.train_in_parts([(features, labels)], cost)

    @classmethod
    def train_in_parts(cls, parts: Iterable[tuple[Places, Flags]], cost: float) -> Self:
        """Like `train`, with the features and labels in one or more `parts`. It keeps only distinct instances."""
        rows, labels, repeats, order = _distinct(parts)
        weights = np.zeros(1 << BITS, np.int16)
        if labels.all() or not labels.any():
            return cls(weights, _PRECISION if labels.any() else -_PRECISION)
        used, fitted, bias = fit_svm(rows, labels, cost * repeats.astype(float), order, len(weights))
        weights[used] = np.round(fitted * _PRECISION)
        return cls(weights, round(bias * _PRECISION))

    def score(self, features: Places) -> Scores:
        """Score each column of `features`. Above 0 means yes, and 1 is the margin."""
        scores: Scores = (self.weights.take(features).sum(axis=0, dtype=np.int32) + self.bias) / _PRECISION
        return scores

    def decide(self, groups: Iterable[Keys], instances: int) -> Flags:
        """Whether each of some `instances` scores above 0. Their keys come in `groups` of rows, in order of template.

        It is quicker than `places` and `score`, since it holds only one group at a time.
        """
        sums, template = np.zeros(instances, np.int32), 0
        for keys in groups:
            if keys.shape[1] != instances:
                raise ValueError(f"Expected keys for {instances} instances, and found them for {keys.shape[1]}.")
            add_weights(self.weights, keys, template, sums)
            template += len(keys)
        return sums > -self.bias

    def to_state(self) -> dict[str, Any]:
        """The weights that are not zero, and the bias, as values that JSON can hold."""
        used = np.flatnonzero(self.weights)
        return {"places": used.tolist(), "weights": self.weights[used].tolist(), "bias": self.bias}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        """Rebuild a classifier from the result of `to_state`."""
        weights = np.zeros(1 << BITS, np.int16)
        weights[state["places"]] = state["weights"]
        return cls(weights, state["bias"])


def _distinct(parts: Iterable[tuple[Places, Flags]]) -> tuple[Places, Flags, Integers, Integers]:
    """A row of features, a label and a count for each distinct instance, and their order by a hash of each."""
    rows = bytearray()  # unlike an array, it grows without a second copy
    seen, every_key, kept_labels = np.empty(0, np.uint64), [], []
    for features, labels in parts:
        keys = combine(labels, *features)
        distinct, firsts = np.unique(keys, return_index=True)
        new = np.sort(firsts[np.isin(distinct, seen, assume_unique=True, invert=True)])
        rows += np.ascontiguousarray(features.T[new], np.int32).ravel().data
        seen = np.append(seen, keys[new])
        every_key.append(keys)
        kept_labels.append(labels[new])
    order, repeats = np.argsort(seen), np.empty(len(seen), np.int64)
    repeats[order] = np.unique(np.concatenate(every_key), return_counts=True)[1]
    return np.frombuffer(rows, np.int32).reshape(len(seen), len(features)), np.concatenate(kept_labels), repeats, order


places(np.zeros((1, 1), np.uint64))  # compile now, or load the compiled code, so that no input pays for it
