"""Figures of a whole text's distribution of tokens, shared out among its examples so that they add.

Neither figure is a sum over examples. So each example gets a share such that the shares add up to the exact figure,
and differ from each other by as much as the examples move it. Resampling the shares then gives the figure's spread
over other texts of the same size, which resampling the examples would not: a resample never has a new token.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

RENYI_ORDER = 2.5


def power_shares(examples: Sequence[Sequence[int]]) -> list[float]:
    """For the ids of each of `examples`, its share of (number of tokens) × Σ p(id) ** `RENYI_ORDER`.

    Each token moves that sum by the gradient, `RENYI_ORDER` × p ** (`RENYI_ORDER` - 1). This is the delta method.

    >>> sum(power_shares([[7, 7], [7, 7]]))
    4.0
    """
    counts = Counter(chain.from_iterable(examples))
    total = counts.total()
    powers = sum((count / total) ** RENYI_ORDER for count in counts.values())
    weights = {
        token: RENYI_ORDER * (count / total) ** (RENYI_ORDER - 1) - (RENYI_ORDER - 1) * powers
        for token, count in counts.items()
    }
    return [sum(map(weights.__getitem__, ids)) for ids in examples]


def type_shares(examples: Sequence[Sequence[int]], units: Sequence[int]) -> list[float]:
    """For the ids of each of `examples`, its share of the number of different ids.

    `units` has the number of the unit of resampling that each example is in. Leaving a unit out takes away the ids
    that it alone has, so it gets those, and an equal part of the rest: the jackknife.

    >>> type_shares([[1, 2, 3], [3]], [0, 1])
    [2.5, 0.5]
    """
    seen: dict[int, set[int]] = {}
    for unit, ids in zip(units, examples, strict=True):
        seen.setdefault(unit, set()).update(ids)
    spread = Counter(chain.from_iterable(seen.values()))
    own = {unit: sum(spread[token] == 1 for token in ids) for unit, ids in seen.items()}
    common, sizes = len(spread) - sum(own.values()), Counter(units)
    return [(own[unit] + common / len(seen)) / sizes[unit] for unit in units]
