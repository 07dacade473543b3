"""Decoding for the most expected correct brackets (Goodman, 1996), where CKY seeks the one most probable tree.

Inside-outside gives the probability of each label over each span. A bracket's gain is that probability less a fixed
price, so one that is probably wrong is left out. Dynamic programming then finds the brackets that gain the most without
crossing. The result need not be a tree that the grammar could produce.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harness.protocol import Parse, Tree
from impls.reference._compiling import kernel
from impls.reference.parse._chart import Scores, cell
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.cky import ChartParser
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.inside_outside import CoarsePass, InsideOutside
from impls.reference.parse.markov import coarsen, is_rest
from impls.reference.parse.parser import Search

__all__ = ["BracketSearch", "Brackets"]

PRICE = 0.4


class Decoder:
    """Builds a tree of plain labels from the posteriors of the symbols in `tables`. Each bracket costs `price`."""

    def __init__(self, tables: Tables, price: float) -> None:
        self._price, self._root = price, tables.grammar.start
        # Over one span, a label that is more often the parent in a unary rule goes above one that is the child.
        height = dict.fromkeys((coarsen(symbol) for symbol in tables.symbols if not is_rest(symbol)), 0.0)
        uses, weight = expected_uses(tables.grammar), dict.fromkeys(height, 1e-12)
        for (parent, (child, *others)), probability in tables.grammar.rules.items():
            if not others and parent != self._root:
                for label, sign in ((coarsen(parent), 1), (coarsen(child), -1)):
                    height[label] += sign * uses[parent] * probability
                    weight[label] += uses[parent] * probability
        self._labels = sorted(height, key=lambda label: height[label] / weight[label])
        self.columns = np.flatnonzero([not is_rest(symbol) for symbol in tables.symbols])
        self._to_labels = np.array([coarsen(tables.symbols[each]) for each in self.columns])[:, None] == self._labels

    def tree(self, posteriors: Scores, tag_posteriors: Scores, terminals: Sequence[str]) -> Tree:
        """The tree over `terminals` whose brackets gain the most.

        `posteriors` has a row for each span, and `tag_posteriors` one for each word. Both have a column for each symbol
        in `self.columns`.
        """
        length, phrases, tags = len(terminals), posteriors @ self._to_labels, tag_posteriors @ self._to_labels
        phrases[[cell(position, position + 1) for position in range(length)]] -= tags
        phrases[cell(0, length), self._labels.index(coarsen(self._root))] -= 1  # the root is there in any case
        gains = np.maximum(phrases - self._price, 0)
        splits = _best_splits(gains.sum(axis=1), length)

        def build(start: int, end: int) -> tuple[Tree, ...]:
            if end - start == 1:
                below: tuple[Tree, ...] = (Tree(self._labels[tags[start].argmax()], (terminals[start],)),)
            else:
                below = build(start, split := int(splits[cell(start, end)])) + build(split, end)
            for label in np.flatnonzero(gains[cell(start, end)]):
                below = (Tree(self._labels[label], below),)
            return below

        return Tree(self._root, build(0, length))


@kernel
def _best_splits(gains: Scores, length: int) -> NDArray[np.int64]:
    """For each span, where to divide it so that the spans within it gain the most."""
    best, splits = gains.copy(), np.zeros(len(gains), np.int64)
    for end in range(2, length + 1):
        for start in range(end - 2, -1, -1):
            most = -1.0
            for split in range(start + 1, end):
                if best[cell(start, split)] + best[cell(split, end)] > most:
                    most, splits[cell(start, end)] = best[cell(start, split)] + best[cell(split, end)], split
            best[cell(start, end)] += most
    return splits


class BracketSearch:
    """Finds the tree with the most expected correct brackets.

    Args:
        grammar: A binary grammar.
        price: The probability that a bracket must exceed. A higher price trades recall for precision.
        posterior: If above 0, a label is tried over a span only if a grammar without context gives it a higher
            probability than this.
    """

    def __init__(self, grammar: Grammar, price: float = PRICE, posterior: float = 0.0) -> None:
        self._model = InsideOutside(grammar)
        self._decoder = Decoder(self._model.tables, price)
        self._coarse = CoarsePass(self._model.tables, posterior) if posterior else None

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The best tree over `terminals`, or None if the grammar has none. It comes with no probability."""
        sums = None
        if self._coarse:
            sums = self._model.restricted(terminals, self._coarse.allowed(terminals), self._coarse.groups)
        if sums is None or sums.log_probability == -math.inf:
            sums = self._model.sums(terminals)
        if sums.log_probability == -math.inf:
            return None
        columns = self._decoder.columns
        tree = self._decoder.tree(sums.posteriors(columns), sums.tag_posteriors()[:, columns], terminals)
        return Parse(tree, items=sums.items)


@dataclass
class Brackets(ChartParser):
    """A Markovised treebank grammar, decoded for the most expected correct brackets.

    A bracket is kept only if its probability is above `price`. Labels whose probability under a grammar without context
    is at most `posterior` are pruned first; 0 turns that off. The other options are those of `TreebankParser`.
    """

    _name = "ref/brackets"

    price: float = PRICE
    posterior: float = 1e-3

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return BracketSearch(grammar, self.price, self.posterior)


BracketSearch(TINY).parse("aa")
