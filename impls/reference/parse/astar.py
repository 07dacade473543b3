"""A* parsing (Klein and Manning, 2003): the exact best tree, without filling the whole chart.

An item is a symbol over a span. Items leave an agenda in order of their own score plus an estimate of the best score of
the rest of the tree. The estimate comes from parsing with a coarser grammar, whose scores are never too low (see
`_bounds`). So an item that is left on the agenda cannot be part of a better tree than the one that was found.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._agenda import explore
from impls.reference.parse._bound_kernels import NEVER, best_inside, best_outside
from impls.reference.parse._bounds import UNIT, tight_bound
from impls.reference.parse._chart import Rules, Scores, best_derivation, cell
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.cky import ShortcutParser
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.parser import Search

__all__ = ["AStar", "AStarSearch"]


class AStarSearch:
    """Finds the most probable tree under a binary `grammar` by A* search."""

    def __init__(self, grammar: Grammar) -> None:
        self._tables = tables = Tables(grammar)
        self._bound = tight_bound(tables)
        order = np.argsort(tables.binary.last, kind="stable")
        parent, first, last, score, _ = tables.binary
        offsets = np.searchsorted(last[order], np.arange(len(tables.symbols) + 1)).astype(np.uint32)
        self._mirrored = Rules(parent[order], last[order], first[order], score[order], offsets)

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The most probable tree over `terminals` with its log probability, or None if there is no tree."""
        tables, bound, length = self._tables, self._bound, len(terminals)
        words = tables.word_scores(terminals)
        if not length or (estimate := self._estimate(words)) is None:
            return None
        chart, rules = tables.new_chart(words), (tables.unary, tables.binary, self._mirrored)
        items = explore(chart, length, rules, estimate, bound.groups, bound.credits)
        best = float(chart[cell(0, length), 0])
        if best == -np.inf:
            return None
        return Parse(
            tables.tree(best_derivation(chart, length, tables.binary, tables.unary), terminals), best, (), items
        )

    def _estimate(self, words: Scores) -> Scores | None:
        """For each span and coarse symbol, the best score of the rest of a coarse tree, less that of the best tree.

        None if there is no coarse tree, and so no fine one.
        """
        (groups, credits, unary, binary, is_wide), length = self._bound, len(words)
        positions, tags = np.nonzero(words > -np.inf)
        coarse = np.full((len(is_wide), length), NEVER, np.int32)
        scores = np.ceil((words[positions, tags] - credits[tags]) / UNIT).astype(np.int32)
        np.maximum.at(coarse, (groups[tags], positions), scores)
        inside = best_inside(coarse, unary, binary, is_wide)
        if (best := inside[0, 0, length * length]) == NEVER:
            return None
        lasts, starts = np.tril_indices(length)
        outside = best_outside(inside, length, unary, binary, is_wide).T[(lasts + 1 - starts) * length + starts]
        return np.ascontiguousarray(np.where(outside == NEVER, -np.inf, (outside - best) * UNIT))


@dataclass
class AStar(ShortcutParser):
    """A Markovised treebank grammar, searched exactly by A*. The options are those of `TreebankParser`."""

    _name = "ref/astar"

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return AStarSearch(grammar)


AStarSearch(TINY).parse("aa")
