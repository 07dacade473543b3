"""A* parsing (Klein and Manning, 2003): the exact best tree, without filling the whole chart.

An item is a symbol over a span. Items leave an agenda in order of their own score plus an estimate of the best score of
the rest of the tree. The estimate comes from a coarser grammar, in which each rule has the highest probability of the
rules that it stands for. It is never too low, so the first root to leave the agenda is the best.

The estimate is loose, since a rare symbol often has a rule of probability 1. So this saves few items, and takes longer
than CKY.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._agenda import best_outside, explore
from impls.reference.parse._chart import Rules, best_derivation, cell, fill
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.cky import ShortcutParser
from impls.reference.parse.grammar import Entry, Grammar, Rule
from impls.reference.parse.markov import coarsen
from impls.reference.parse.parser import Search

__all__ = ["AStar", "AStarSearch"]


class AStarSearch:
    """Finds the most probable tree under a binary `grammar` by A* search."""

    def __init__(self, grammar: Grammar) -> None:
        self._tables = tables = Tables(grammar)
        self._coarse = Tables(_optimistic(grammar))
        self._groups = tables.project(coarsen, self._coarse)
        order = np.argsort(tables.binary.last, kind="stable")
        parent, first, last, score, _ = tables.binary
        offsets = np.searchsorted(last[order], np.arange(len(tables.symbols) + 1)).astype(np.uint32)
        self._mirrored = Rules(parent[order], last[order], first[order], score[order], offsets)

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The most probable tree over `terminals` with its log probability, or None if there is no tree."""
        tables, coarse, length = self._tables, self._coarse, len(terminals)
        sketch = coarse.new_chart(coarse.word_scores(terminals))
        fill(sketch, length, coarse.binary, coarse.unary)
        estimate = best_outside(sketch, length, coarse.binary, coarse.unary)
        chart = tables.new_chart(tables.word_scores(terminals))
        items = explore(chart, length, (tables.unary, tables.binary, self._mirrored), estimate, self._groups)
        best = float(chart[cell(0, length), 0])
        if best == -np.inf:
            return None
        return Parse(
            tables.tree(best_derivation(chart, length, tables.binary, tables.unary), terminals), best, (), items
        )


def _optimistic(grammar: Grammar) -> Grammar:
    """The grammar without context in its labels. Rules that become the same keep their highest probability."""
    rules: dict[Rule, float] = {}
    lexicon: dict[Entry, float] = {}
    for (parent, children), probability in grammar.rules.items():
        rule = coarsen(parent), tuple(map(coarsen, children))
        rules[rule] = max(probability, rules.get(rule, 0))
    for (tag, terminal), probability in grammar.lexicon.items():
        entry = coarsen(tag), terminal
        lexicon[entry] = max(probability, lexicon.get(entry, 0))
    return Grammar(rules, lexicon, coarsen(grammar.start))


@dataclass
class AStar(ShortcutParser):
    """A Markovised treebank grammar, searched exactly by A*. The options are those of `TreebankParser`."""

    _name = "ref/astar"

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return AStarSearch(grammar)


AStarSearch(TINY).parse("aa")
