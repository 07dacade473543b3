"""The grammar whose symbols have no context (an X-bar grammar), as the frame for grammars with subcategories.

It turns training trees, and the likely items of a chart, into forests. Its binary rules are numbered before its unary.
"""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from harness.protocol import Tree
from impls.reference._arrays import Flags, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.parse._chart import Rules, Scores, cell, word_cells
from impls.reference.parse._forest import NONE, TINY, Blocks, Floats, Forest, Integers
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._tables import Tables


class Treebank(NamedTuple):
    """The training trees as one forest, with symbols, rules and (tag, word) entries numbered."""

    forest: Forest
    leaves: Integers
    entries: Integers
    """The (tag, word) pair of each leaf, as a number."""
    entry_tags: Integers
    rule_symbols: Integers
    plain_rules: Blocks


class XBar:
    """Builds forests from the rules in `tables`.

    `rule_symbols` has rows of (parent, left, right), with `NONE` for no right. `plain_rules` has their probabilities.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables, self.rule_symbols = tables, tables.rule_symbols()
        probabilities = np.exp(np.concatenate([tables.binary.score, tables.unary.score])).reshape(-1, 1, 1, 1)
        self.plain_rules = blocks(probabilities, np.ones(len(tables.symbols), np.int64), self.rule_symbols)
        self._unary_order = _acyclic_unaries(tables)

    def forest(self, likely: Flags, length: int) -> tuple[Forest, Integers]:
        """The forest over the `likely` items of a chart, which include the root. Its nodes are in the chart's order.

        Also returns, for each of the `length` words and each symbol, the number of that node or `NONE`.
        """
        cells, symbols = np.divmod(np.flatnonzero(likely), likely.shape[1])
        nodes = np.full(likely.shape, NONE, np.int32)
        nodes[cells, symbols] = np.arange(len(cells))
        firsts = np.searchsorted(cells, np.arange(len(likely) + 1))
        edges = _connect(nodes, symbols, firsts, length, self.tables.binary, self._unary_order)
        at_words = nodes[word_cells(length)]
        return Forest(symbols, edges, nodes[cell(0, length), :1].astype(np.int64)), at_words.astype(np.int64)

    def treebank(self, trees: Sequence[Tree], entries: Integers) -> Treebank:
        """The binarised `trees` as a forest. `entries` has the number of each leaf's entry, from left to right."""
        rules = {tuple(row): number for number, row in enumerate(self.rule_symbols.tolist())}
        symbols: list[int] = []
        edges, leaves = [], []

        def visit(node: Tree) -> int:
            children = list(map(visit, node.subtrees))
            symbols.append(self.tables.numbers[node.label])
            if children:
                rule = (symbols[-1], *(symbols[child] for child in children), NONE)[:3]
                edges.append((rules[rule], len(symbols) - 1, *children, NONE)[:4])
            else:
                leaves.append(len(symbols) - 1)
            return len(symbols) - 1

        roots = np.array(list(map(visit, trees)))
        forest, entry_tags = Forest(np.array(symbols), np.array(edges), roots), np.zeros(entries.max() + 1, np.int64)
        entry_tags[entries] = forest.symbols[leaves]
        return Treebank(forest, np.array(leaves), entries, entry_tags, self.rule_symbols, self.plain_rules)


def blocks(array: Scores | Floats, sizes: Integers, rule_symbols: Integers) -> Blocks:
    """Remove the padding from `array`, which is indexed by rule and by the subcategories of its three symbols."""
    values = array[_in_use(sizes, rule_symbols, array.shape[1])]
    return Blocks(sizes, block_starts(sizes, rule_symbols), np.maximum(values, TINY).astype(np.float32))


def block_starts(sizes: Integers, rule_symbols: Integers) -> Integers:
    """Where each rule's block starts, and then where the last one ends."""
    return np.concatenate([[0], np.append(sizes, 1)[rule_symbols].prod(axis=1).cumsum()])


def padded(rules: Blocks, rule_symbols: Integers) -> Floats:
    """Undo `blocks`."""
    in_use = _in_use(rules.sizes, rule_symbols, rules.sizes.max())
    array = np.zeros(in_use.shape, np.float32)
    array[in_use] = rules.values
    return array


def _in_use(sizes: Integers, rule_symbols: Integers, most: int) -> Flags:
    parent, left, right = np.arange(most) < np.append(sizes, 1)[rule_symbols.T, None]  # `NONE` picks the appended 1
    in_use: Flags = parent[:, :, None, None] & left[:, None, :, None] & right[:, None, None, :]
    return in_use


def _acyclic_unaries(tables: Tables) -> Integers:
    """The unary rules as `_connect` takes them. A forest may have no cycle, so each cycle loses its rarest rule."""
    unary, of_symbols = tables.unary, expected_uses(tables.grammar)
    uses = np.array([of_symbols[symbol] for symbol in tables.symbols])
    below: dict[int, set[int]] = {}
    for rule in np.argsort(-uses[unary.parent] * np.exp(unary.score), kind="stable"):
        parent, child = int(unary.parent[rule]), int(unary.first[rule])
        below.setdefault(parent, set()).add(child)
        try:
            TopologicalSorter(below).prepare()
        except CycleError:
            below[parent].remove(child)
    order = list(TopologicalSorter(below).static_order())
    rules = enumerate(zip(unary.parent.tolist(), unary.first.tolist(), strict=True), start=len(tables.binary.parent))
    rows = [(rule, parent, child) for rule, (parent, child) in rules if child in below[parent]]
    return np.array(sorted(rows, key=lambda row: order.index(row[1])), np.int64).reshape(-1, 3)


@kernel
def _connect(
    nodes: SmallIntegers, symbols: Integers, firsts: Integers, length: int, binary: Rules, unary: Integers
) -> Integers:
    """The edges among a chart's nodes, where `nodes[cell, symbol]` is a node's number or `NONE`.

    A cell's nodes run from `firsts[cell]` up to `firsts[cell + 1]`. `unary` has rows of (rule, parent, child), in an
    order in which children come first.
    """
    edges: list[tuple[Any, ...]] = [(0, 0, 0, 0)]
    offsets, lasts, parents = binary.offsets, binary.last, binary.parent
    for end in range(1, length + 1):
        for start in range(end - 1, -1, -1):
            here = cell(start, end)
            if firsts[here] == firsts[here + 1]:
                continue
            for split in range(start + 1, end):
                before, after = cell(start, split), cell(split, end)
                if firsts[after] == firsts[after + 1]:
                    continue
                for left in range(firsts[before], firsts[before + 1]):
                    for rule in range(offsets[symbols[left]], offsets[symbols[left] + 1]):
                        parent, right = nodes[here, parents[rule]], nodes[after, lasts[rule]]
                        if min(parent, right) != NONE:
                            edges.append((np.int64(rule), np.int64(parent), left, np.int64(right)))
            for number, above, below in unary:
                if nodes[here, above] != NONE and nodes[here, below] != NONE:
                    edges.append((number, np.int64(nodes[here, above]), np.int64(nodes[here, below]), NONE))
    return np.array(edges)[1:]
