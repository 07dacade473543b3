"""Inside-outside over the subcategories in a forest, compiled by Numba.

A forest is a list of edges, children before parents. A training tree is a forest with one edge for each node.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Scores

Integers = NDArray[np.int64]
Floats = NDArray[np.float32]

NONE = -1
TINY = np.float32(1e-12)
"""The least share and the least probability. A product of three is still in the range where floats are fast."""
EMPTY = -1e30
"""The scale of a node that has no tree. The kernels' fast arithmetic knows no infinity."""

_NEGLIGIBLE = -25.0


class Forest(NamedTuple):
    """Trees that may share nodes, as numbered nodes and the edges between them."""

    symbols: Integers
    """The symbol of each node."""
    edges: Integers
    """Rows of (rule, parent node, left node, right node). A unary rule has `NONE` on the right."""
    roots: Integers


class Blocks(NamedTuple):
    """A number for each rule and each choice of subcategories, with no padding.

    A rule's block begins at `starts[rule]`, and is ordered by the subcategory of the parent, the left child and the
    right child. `sizes` says how many subcategories each symbol has.
    """

    sizes: Integers
    starts: Integers
    values: Floats


class Chart(NamedTuple):
    """The inside values of each node's subcategories. They are `shares` times the exponential of the node's `scale`."""

    shares: Floats
    scales: Scores

    @classmethod
    def of_leaves(cls, nodes: int, leaves: Integers, values: Scores) -> "Chart":
        """A chart in which only the `leaves` have values yet."""
        chart, totals = cls(np.zeros((nodes, values.shape[1]), np.float32), np.full(nodes, EMPTY)), values.sum(axis=1)
        chart.shares[leaves], chart.scales[leaves] = values / totals[:, None], np.log(totals)
        return chart


class Posteriors(NamedTuple):
    """The probability that the tree has each node, each leaf as its word's tag, and each edge."""

    nodes: Scores
    leaves: Scores
    edges: Scores


def posteriors_in(forest: Forest, rules: Blocks, leaves: Integers, values: Scores, bonuses: Scores) -> Posteriors:
    """The posteriors in `forest`, given the `values` of the subcategories of its `leaves`. All are 0 if it has no tree.

    `bonuses` are as for `inside_pass`.
    """
    chart = Chart.of_leaves(len(forest.symbols), leaves, values)
    inside_pass(forest, rules, bonuses, chart)
    outside, of_edges = outside_pass(forest, rules, bonuses, chart, np.zeros(0, np.float32))
    of_leaves = (values * outside[leaves]).sum(axis=1) * np.exp(-chart.scales[leaves])
    return Posteriors((chart.shares * outside).sum(axis=1, dtype=np.float64), of_leaves, of_edges)


@kernel(fastmath=True)
def inside_pass(forest: Forest, rules: Blocks, bonuses: Scores, chart: Chart) -> None:
    """Complete `chart`. The logarithm of a tree's value gains `bonuses[node]` for each node that a rule builds."""
    shares, scales = chart
    pairs, sums = np.empty(shares.shape[1] ** 2, np.float32), np.empty(shares.shape[1], np.float32)
    for edge in range(len(forest.edges)):
        rule, parent, left, right = forest.edges[edge]
        scale = bonuses[parent] + scales[left] + (0.0 if right == NONE else scales[right])
        if scale < EMPTY / 2:
            continue
        parents, lefts = rules.sizes[forest.symbols[parent]], rules.sizes[forest.symbols[left]]
        width = _pair(shares, left, lefts, right, 1 if right == NONE else rules.sizes[forest.symbols[right]], pairs)
        total, row = np.float32(0), np.uint64(rules.starts[rule])
        for a in range(parents):
            value = np.float32(0)
            for pair in range(width):
                value += rules.values[row + pair] * pairs[pair]
            sums[a], total, row = value, total + value, row + width
        scale += np.log(total)
        both = scale if scales[parent] == EMPTY else np.logaddexp(scale, scales[parent])
        new = np.float32(1 if both == scale else np.exp(scale - both))
        for a in range(parents):
            shares[parent, a] = max(shares[parent, a] * (np.float32(1) - new) + sums[a] * (new / total), TINY)
        scales[parent] = both


@kernel(fastmath=True)
def outside_pass(forest: Forest, rules: Blocks, bonuses: Scores, chart: Chart, counts: Floats) -> tuple[Floats, Scores]:
    """The outside values, scaled so that their product with `chart.shares` is a posterior, and each edge's posterior.

    If `counts` is not empty, each rule's expected count over its probability is added to it.
    """
    shares, scales = chart
    outside, posteriors = np.zeros(shares.shape, np.float32), np.zeros(len(forest.edges))
    pairs, around = np.empty(shares.shape[1] ** 2, np.float32), np.empty(shares.shape[1] ** 2, np.float32)
    for root in forest.roots:
        outside[root, 0] = scales[root] > EMPTY
    for edge in range(len(forest.edges) - 1, -1, -1):
        rule, parent, left, right = forest.edges[edge]
        scale = bonuses[parent] + scales[left] + (0.0 if right == NONE else scales[right])
        if scale < EMPTY / 2 or scale - scales[parent] < _NEGLIGIBLE:
            continue
        lefts, rights = rules.sizes[forest.symbols[left]], 1 if right == NONE else rules.sizes[forest.symbols[right]]
        factor, width = np.float32(np.exp(scale - scales[parent])), _pair(shares, left, lefts, right, rights, pairs)
        around[:width] = 0
        for a in range(rules.sizes[forest.symbols[parent]]):
            if outside[parent, a] * shares[parent, a] > TINY:
                above, row = outside[parent, a] * factor, np.uint64(rules.starts[rule]) + np.uint64(a) * width
                for pair in range(width):
                    around[pair] += above * rules.values[row + pair]
                if len(counts):
                    for pair in range(width):
                        counts[row + pair] += above * pairs[pair]
        posteriors[edge] = _hand_down(shares, left, lefts, right, rights, around, outside)
    return outside, posteriors


@kernel(fastmath=True)
def _pair(shares: Floats, left: int, lefts: int, right: int, rights: int, pairs: Floats) -> np.uint64:
    """Fill `pairs` with the product of each value of the left node and each of the right. Returns their number."""
    for b in range(lefts):
        value, row = shares[left, b], np.uint64(b * rights)
        if right == NONE:
            pairs[row] = value
        else:
            for c in range(np.uint64(rights)):
                pairs[row + c] = value * shares[np.uint64(right), c]
    return np.uint64(lefts * rights)


@kernel(fastmath=True)
def _hand_down(
    shares: Floats, left: int, lefts: int, right: int, rights: int, around: Floats, outside: Floats
) -> np.float32:
    """Add to the children's outside values, given one for each pair. Returns the edge's posterior."""
    posterior = np.float32(0)
    for b in range(lefts):
        value, row = shares[left, b], np.uint64(b * rights)
        total = around[row] if right == NONE else np.float32(0)
        for c in range(np.uint64(0 if right == NONE else rights)):
            total += around[row + c] * shares[np.uint64(right), c]
            outside[np.uint64(right), c] += around[row + c] * value
        outside[left, b] += total
        posterior += total * value
    return posterior
