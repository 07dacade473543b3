"""A log-linear model that scores rows of facts. A feature is written as the names of the facts that it combines."""

import hashlib
from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from impls.reference._arrays import Flags, Integers, SmallIntegers
from impls.reference.lemmas._ranker_kernels import BITS, above_zero, best_of_each, descend, places

_PASSES = 4
_RATE = 0.15
_PRECISION = 24  # steps to a unit of log odds. A weight is one byte, so that the table stays in the processor's cache


class Ranker:
    """Each of `features` is up to three of the names in `facts`, with `+` between them."""

    def __init__(self, facts: Sequence[str], features: Sequence[str]) -> None:
        self._features = list(features)
        self._templates = np.array([_template(facts, feature) for feature in features], np.int64)
        self._weights = np.zeros(1 << BITS, np.int8)  # whole numbers, so that sums are the same on every machine

    def features(self, facts: SmallIntegers) -> SmallIntegers:
        """The features of each row of `facts`."""
        return places(facts, self._templates)

    def fit_choice(self, features: SmallIntegers, sizes: Integers, right: Flags) -> None:
        """Learn to score the `right` row of each group highest. The groups are consecutive, and have these `sizes`."""
        first = np.append(0, np.cumsum(sizes))
        teaches = np.logical_or.reduceat(right, first[:-1]) & (sizes > 1)
        self._fit(features, first, right, np.flatnonzero(teaches), none=0.0)

    def fit_yes_or_no(self, features: SmallIntegers, yes: Flags) -> None:
        """Learn to score a row above 0 if its answer is `yes`."""
        self._fit(features, np.arange(len(yes) + 1), yes, np.arange(len(yes)), none=1.0)

    def _fit(self, features: SmallIntegers, first: Integers, right: Flags, groups: Integers, none: float) -> None:
        if len(groups):
            shuffled = np.random.default_rng(0).permutation
            order = np.concatenate([shuffled(groups) for _ in range(_PASSES)])
            weights = descend(features, first, right, order, _RATE, none)
            self._weights = np.round(weights * _PRECISION).clip(-128, 127).astype(np.int8)

    def choose(self, facts: SmallIntegers, first: Integers) -> Integers:
        """The best row of each group of `facts`. Group `n` runs from `first[n]` to `first[n + 1]`."""
        return best_of_each(facts, first, self._templates, self._weights)

    def decide(self, facts: SmallIntegers, rows: Integers) -> Flags:
        """The answer, yes or no, for each of these `rows` of `facts`."""
        return above_zero(facts, rows, self._templates, self._weights)

    def to_state(self) -> dict[str, Any]:
        """The features, and the weights that are not zero, as values that JSON can hold."""
        used = np.flatnonzero(self._weights)
        return {"features": self._features, "places": used.tolist(), "weights": self._weights[used].tolist()}

    @classmethod
    def from_state(cls, facts: Sequence[str], state: dict[str, Any]) -> Self:
        """Rebuild a model of rows of `facts` from the result of `to_state`."""
        ranker = cls(facts, state["features"])
        ranker._weights[state["places"]] = state["weights"]
        return ranker


def _template(facts: Sequence[str], feature: str) -> list[int]:
    """The columns that `feature` combines, a factor for each, and a number to add: a multiply-shift hash."""
    columns = [facts.index(name) for name in feature.split("+")]
    numbers = (np.frombuffer(hashlib.sha256(feature.encode()).digest(), "<i8") | 1).tolist()
    unused = [0] * (3 - len(columns))
    return [*columns, *unused, *numbers[: len(columns)], *unused, numbers[3]]
