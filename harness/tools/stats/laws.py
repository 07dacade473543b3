"""Heaps' and Zipf's laws: power laws, fitted by least squares to logarithms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class PowerLaw(NamedTuple):
    """The curve y = k · x^exponent."""

    k: float
    exponent: float

    def at(self, x: float) -> float:
        """The curve's y at `x`."""
        return float(self.k * x**self.exponent)


def fit_power_law(points: Sequence[tuple[float, float]]) -> PowerLaw | None:
    """The power law that best fits the (x, y) `points`; None for fewer than two different x.

    >>> law = fit_power_law([(100, 30), (10_000, 300)])
    >>> round(law.k, 6), round(law.exponent, 6), round(law.at(1_000_000))
    (3.0, 0.5, 3000)
    """
    if len({x for x, _ in points}) < 2:
        return None
    x, y = np.log(points).T
    exponent, intercept = np.polyfit(x, y, 1)
    return PowerLaw(float(np.exp(intercept)), float(exponent))


def heaps(growth: Sequence[tuple[int, int]]) -> PowerLaw | None:
    """Heaps' law, fitted to `growth`, which is pairs of the tokens and the types so far.

    The first hundredth of the text is left out, since at first nearly every token is new, whatever the text.
    """
    return fit_power_law([point for point in growth if 100 * point[0] >= growth[-1][0]])


def zipf_points(counts: Sequence[int]) -> list[tuple[int, int]]:
    """Pairs of a rank and its count, from `counts` in falling order.

    The ranks are evenly spread on a log axis, so that the many rare words do not outweigh the rest.
    """
    ranks = sorted({round(len(counts) ** (step / 200)) for step in range(201)})
    return [(rank, counts[rank - 1]) for rank in ranks] if counts else []
