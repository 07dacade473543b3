"""CKY parsing: the most probable tree under a grammar whose rules have one or two children.

A chart holds, for each span of words and each symbol, the log probability of the best tree with that root over that
span. A span is filled from the shorter ones within it, by trying every split point and every binary rule, and then the
unary rules. Time is cubic in the sentence's length and memory is quadratic. Nothing is pruned.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._chart import best_derivation, cell, fill
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.nbest import Derivations
from impls.reference.parse.parser import Search, TreebankParser

__all__ = ["CKY", "Viterbi"]


class Viterbi:
    """Finds the most probable tree under a binary `grammar`, and the `nbest - 1` trees that come next.

    >>> rules = {("S", ("N", "V")): 1.0}
    >>> lexicon = {("N", "rain"): 0.5, ("N", "snow"): 0.5, ("V", "fell"): 1.0}
    >>> best = Viterbi(Grammar(rules, lexicon, start="S")).parse(["rain", "fell"])
    >>> str(best.tree), math.exp(best.log_probability)
    ('(S (N rain) (V fell))', 0.5)
    """

    def __init__(self, grammar: Grammar, nbest: int = 1) -> None:
        self._tables, self._nbest = Tables(grammar), nbest

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The most probable tree over `terminals` with its log probability, or None if there is no tree."""
        tables, length = self._tables, len(terminals)
        if not length:
            return None
        chart = tables.new_chart(tables.word_scores(terminals))
        items = fill(chart, length, tables.binary, tables.unary)
        best = float(chart[cell(0, length), 0])  # the start symbol is number 0
        if best == -np.inf:
            return None
        if self._nbest > 1:
            tree, *others = (each.tree for each in islice(Derivations(tables, chart, terminals), self._nbest))
            return Parse(tree, best, tuple(others) or (tree,), items)
        return Parse(
            tables.tree(best_derivation(chart, length, tables.binary, tables.unary), terminals), best, (), items
        )

    def all_parses(self, terminals: Sequence[str]) -> Derivations:
        """An iterable of every parse of `terminals`, best first. Each is found only when it is asked for."""
        chart = self._tables.new_chart(self._tables.word_scores(terminals))
        fill(chart, len(terminals), self._tables.binary, self._tables.unary)
        return Derivations(self._tables, chart, terminals)


@dataclass
class ChartParser(TreebankParser):
    """A treebank parser that uses exact CKY for its fallback grammar, and by default for its main one."""

    def _new_exact_search(self, grammar: Grammar) -> Search:
        return Viterbi(grammar)


@dataclass
class CKY(ChartParser):
    """A Markovised treebank grammar, searched exactly.

    `nbest` is how many trees to find for each sentence. The other options are those of `TreebankParser`.
    """

    _name = "ref/cky"

    nbest: int = 1

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return Viterbi(grammar, self.nbest)


class ShortcutParser(ChartParser):
    """A parser that seeks the most probable tree with fewer items than CKY builds, and is checked against CKY."""

    def review(self, sentences: Sequence[Sequence[str]]) -> dict[str, float]:
        """Count `search_errors`: the `sentences` for which this search misses the probability that CKY finds."""
        exact, errors = Viterbi(self.pcfg), 0
        for terminals in (self.vocabulary.terminals(words) for words in sentences if len(words) <= self.max_words):
            if best := exact.parse(terminals):
                found = self._search.parse(terminals)
                errors += found is None or not math.isclose(found.log_probability or 0, best.log_probability or 0)
        return {"search_errors": errors}


Viterbi(TINY).parse("aa")
