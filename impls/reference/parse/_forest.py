"""Inside-outside over the subcategories in a forest, compiled by Numba.

A forest is a list of edges, children before parents. A training tree is a forest with one edge for each node.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Rules, Scores, cell

Integers = NDArray[np.int64]

NONE = -1


class Forest(NamedTuple):
    """Trees that may share nodes, as numbered nodes and the edges between them."""

    symbols: Integers
    """The symbol of each node."""
    edges: Integers
    """Rows of (rule, parent node, left node, right node). A unary rule has `NONE` on the right."""
    roots: Integers


@kernel(fastmath=True)
def sum_over(forest: Forest, inside: Scores, sizes: Integers, rules: Scores, counts: Scores) -> tuple[Scores, Scores]:
    """Complete `inside`, which holds the words' values. Returns the outside values and each edge's posterior.

    `rules[rule, parent, left, right]` is a probability, and `sizes` says how many subcategories each symbol has.
    Outside values are divided by their tree's probability. If `counts` is not empty, expected counts are added to it.
    """
    one = np.ones(1)
    for rule, parent, left, right in forest.edges:
        on_left, on_right = inside[left], one if right == NONE else inside[right]
        rights = 1 if right == NONE else sizes[forest.symbols[right]]
        for a in range(sizes[forest.symbols[parent]]):
            total = 0.0
            for b in range(sizes[forest.symbols[left]]):
                partial = 0.0
                for c in range(rights):
                    partial += rules[rule, a, b, c] * on_right[c]
                total += partial * on_left[b]
            inside[parent, a] += total
    outside, posteriors = np.zeros(inside.shape), np.zeros(len(forest.edges))
    for root in forest.roots:
        if 1e-290 < inside[root, 0] < 1e290:
            outside[root, 0] = 1 / inside[root, 0]
    spare = np.zeros(1)
    for edge in range(len(forest.edges) - 1, -1, -1):
        rule, parent, left, right = forest.edges[edge]
        on_left, on_right = inside[left], one if right == NONE else inside[right]
        around_right = spare if right == NONE else outside[right]
        rights = 1 if right == NONE else sizes[forest.symbols[right]]
        for a in range(sizes[forest.symbols[parent]]):
            above = outside[parent, a]
            if above * inside[parent, a] < 1e-12:
                continue
            for b in range(sizes[forest.symbols[left]]):
                weight, partial = above * on_left[b], 0.0
                for c in range(rights):
                    partial += rules[rule, a, b, c] * on_right[c]
                    around_right[c] += weight * rules[rule, a, b, c]
                outside[left, b] += above * partial
                posteriors[edge] += weight * partial
                if len(counts):
                    for c in range(rights):
                        counts[rule, a, b, c] += weight * on_right[c]
    return outside, posteriors


@kernel
def connect(nodes: Integers, length: int, binary: Rules, unary: Integers) -> Integers:
    """The edges among a chart's nodes, where `nodes[cell, symbol]` is a node's number or `NONE`.

    `unary` has rows of (rule, parent, child), in an order in which children come first.
    """
    edges = [(0, 0, 0, 0)]
    for end in range(1, length + 1):
        for start in range(end - 1, -1, -1):
            here = nodes[cell(start, end)]
            if here.max() == NONE:
                continue
            for split in range(start + 1, end):
                left, right = nodes[cell(start, split)], nodes[cell(split, end)]
                for first in range(len(left)):
                    if left[first] != NONE:
                        for rule in range(np.int64(binary.offsets[first]), np.int64(binary.offsets[first + 1])):
                            if right[binary.last[rule]] != NONE and here[binary.parent[rule]] != NONE:
                                edges.append((rule, here[binary.parent[rule]], left[first], right[binary.last[rule]]))
            for rule, parent, child in unary:
                if here[parent] != NONE and here[child] != NONE:
                    edges.append((rule, here[parent], here[child], NONE))
    return np.array(edges)[1:]
