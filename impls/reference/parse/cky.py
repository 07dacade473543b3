"""Exact Viterbi CKY, in log space, for grammars whose rules have one or two children.

Time is cubic in the sentence's length and memory is quadratic. Nothing is pruned or smoothed.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._chart import BINARY, UNARY, Rules, Scores, cell, explain, fill
from impls.reference.parse.grammar import Grammar, TreebankParser

__all__ = ["CKY", "Viterbi"]


class Viterbi:
    """The most probable tree under a grammar.

    >>> rules = {("S", ("N", "V")): 1.0}
    >>> lexicon = {("N", "rain"): 0.5, ("N", "snow"): 0.5, ("V", "fell"): 1.0}
    >>> best = Viterbi(Grammar(rules, lexicon, start="S")).parse(["rain", "fell"])
    >>> str(best.tree), math.exp(best.log_probability)
    ('(S (N rain) (V fell))', 0.5)
    """

    def __init__(self, grammar: Grammar) -> None:
        if any(len(children) not in (1, 2) for _, children in grammar.rules):
            raise ValueError("CKY needs rules with one or two children: Markovise the trees first")
        in_rules = (symbol for parent, children in grammar.rules for symbol in (parent, *children))
        self._symbols = list(dict.fromkeys([grammar.start, *(tag for tag, _ in grammar.lexicon), *in_rules]))
        numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        self._unary = _tabulate(grammar, numbers, arity=1)
        self._binary = _tabulate(grammar, numbers, arity=2)
        self._tags: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
        for (tag, terminal), probability in grammar.lexicon.items():
            if probability:
                self._tags[terminal].append((numbers[tag], math.log(probability)))

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        length = len(terminals)
        if not length:
            return None
        chart = np.full((length * (length + 1) // 2, len(self._symbols)), -np.inf)
        for position, terminal in enumerate(terminals):
            scores = chart[cell(position, position + 1)]
            for tag, score in self._tags.get(terminal, ()):
                scores[tag] = score
        fill(chart, length, self._binary, self._unary)
        best = float(chart[cell(0, length), 0])  # the start symbol is number 0
        return Parse(self._tree(chart, terminals, 0, 0, length), best) if best > -math.inf else None

    def _tree(self, chart: Scores, terminals: Sequence[str], symbol: int, start: int, end: int) -> Tree:
        kind, rule, split = explain(chart, symbol, start, end, self._binary, self._unary)
        if kind == BINARY:
            parts = [(self._binary.first[rule], start, split), (self._binary.last[rule], split, end)]
        elif kind == UNARY:
            parts = [(self._unary.first[rule], start, end)]
        else:
            return Tree(self._symbols[symbol], (terminals[start],))
        children = [self._tree(chart, terminals, int(child), begin, stop) for child, begin, stop in parts]
        return Tree(self._symbols[symbol], tuple(children))


def _tabulate(grammar: Grammar, numbers: dict[str, int], arity: int) -> Rules:
    rows = sorted(
        (numbers[children[0]], numbers[children[-1]], numbers[parent], math.log(probability))
        for (parent, children), probability in grammar.rules.items()
        if len(children) == arity and probability
    )
    first, last, parent = (np.array([row[column] for row in rows], np.uint32) for column in range(3))
    offsets = np.searchsorted(first, np.arange(len(numbers) + 1)).astype(np.uint32)
    return Rules(parent, first, last, np.array([row[3] for row in rows], np.float64), offsets)


@dataclass
class CKY(TreebankParser):
    """A Markovised treebank grammar, searched exactly. It refuses a sentence of more than `max_words`."""

    max_words: int = 150

    def _prepare(self, grammar: Grammar) -> None:
        self._viterbi = Viterbi(grammar)

    def _search(self, terminals: Sequence[str]) -> Parse | None:
        if len(terminals) > self.max_words:
            raise ValueError(f"the sentence has {len(terminals)} words, and max_words is {self.max_words}")
        return self._viterbi.parse(terminals)


# Compile now, or load the compiled code, so that no sentence pays for it.
Viterbi(Grammar({}, {("A", "a"): 1.0}, start="A")).parse(["a"])
