"""Finding the pair with the highest gain in likelihood as pairs are merged, compiled by Numba.

A merge lowers the total count of symbols, which can only lower a gain. It also lowers the counts of its two symbols,
which may raise the gain of a pair that has one of them. So those pairs are scored again at once. Every other pair's
last score is an upper bound, which is corrected only when it comes to the top.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._arrays import NONE, Integers
from impls.reference._compiling import kernel


class Gains(NamedTuple):
    """The pairs, their last scores, and for each symbol a linked list of the pairs that have it."""

    tree: NDArray[np.float64]
    """Its second half has each pair's last score. Node n of the first half has the higher of nodes 2n and 2n + 1."""
    left: Integers
    right: Integers
    pair_count: Integers
    symbol_count: Integers
    first_use: Integers
    """For each symbol, the start of its list. Use 2p is as the left symbol of pair p, and 2p + 1 as the right one."""
    next_use: Integers


@kernel
def add(gains: Gains, first: int, stop: int, total: int) -> None:
    """List and score the new pairs from `first` up to `stop`. `total` is the count of all symbols."""
    for pair in range(first, stop):
        for use, symbol in ((2 * pair, gains.left[pair]), (2 * pair + 1, gains.right[pair])):
            gains.next_use[use], gains.first_use[symbol] = gains.first_use[symbol], use
        _score(gains, pair, total)


@kernel
def score_pairs_of(gains: Gains, symbol: int, total: int) -> None:
    """Score again each pair that has `symbol`, and take those that no longer occur off its list."""
    use, gains.first_use[symbol] = gains.first_use[symbol], NONE
    while use != NONE:
        following = gains.next_use[use]
        _score(gains, use // 2, total)
        if gains.pair_count[use // 2]:
            gains.next_use[use], gains.first_use[symbol] = gains.first_use[symbol], use
        use = following


@kernel
def best(gains: Gains, total: int) -> int:
    """The pair with the highest gain, the lowest in number if several tie, or `NONE` if no pair is left."""
    tree, leaves = gains.tree, len(gains.tree) // 2
    while tree[1] > -np.inf:
        node = 1
        while node < leaves:
            node = 2 * node + (tree[2 * node] < tree[node])
        bound = tree[node]
        _score(gains, node - leaves, total)
        if tree[node] == bound:
            return node - leaves
    return NONE


@kernel
def _score(gains: Gains, pair: int, total: int) -> None:
    tree, count = gains.tree, float(gains.pair_count[pair])
    by_chance = float(gains.symbol_count[gains.left[pair]]) * gains.symbol_count[gains.right[pair]]
    node = len(tree) // 2 + pair
    tree[node] = count * math.log(count * total / by_chance) if count else -np.inf
    while node > 1:
        higher = max(tree[node], tree[node ^ 1])
        node //= 2
        if tree[node] == higher:
            break
        tree[node] = higher
