"""The inside-outside algorithm: sums over all of a sentence's trees, where CKY takes the best one.

The inside value of a symbol over a span is the probability that it produces those words. Its outside value is the
probability of the rest of the sentence, with that symbol in the gap. Their product, divided by the sentence's
probability, is the posterior: how likely the sentence is to have that constituent.

Chains of unary rules, cycles too, are summed once for the grammar, as U + U² + U³ + ...
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from impls.reference.parse._chart import Numbers, Rules, Scores, cell
from impls.reference.parse._projection import project
from impls.reference.parse._sums import inside_pass, outside_pass
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.markov import coarsen

__all__ = ["InsideOutside", "Sums"]

Allowed = NDArray[np.bool_]


class InsideOutside:
    """Computes inside and outside values under a binary `grammar`.

    >>> sums = InsideOutside(Grammar({("S", ("S", "S")): 0.5}, {("S", "a"): 0.5}, start="S")).sums("aaa")
    >>> round(math.exp(sums.log_probability), 6), round(sums.posterior("S", 0, 2), 6)
    (0.0625, 0.5)
    """

    def __init__(self, grammar: Grammar) -> None:
        self.tables = tables = Tables(grammar)
        self.binary = tables.binary._replace(score=np.exp(tables.binary.score))
        self.chains = _chains(tables.unary)

    def sums(self, terminals: Sequence[str], brackets: Iterable[tuple[int, int]] = ()) -> "Sums":
        """Sum over the trees of `terminals` that cross none of `brackets`, each a (start, end) span of words."""
        ends, starts = np.tril_indices(len(terminals))
        allowed = np.ones(len(starts), bool)
        for start, end in brackets:
            allowed &= ~((starts < start) & (start <= ends) & (ends + 1 < end))
            allowed &= ~((start < starts) & (starts < end) & (end <= ends))
        return self.restricted(terminals, allowed[:, None].copy(), np.zeros(len(self.tables.symbols), np.uint32))

    def restricted(self, terminals: Sequence[str], allowed: Allowed, groups: Numbers) -> "Sums":
        """Sum over the trees of `terminals` whose constituents all have `allowed[span, groups[symbol]]` true.

        `allowed` has a row for each span, ordered by end and then by start. `groups` gives each symbol's column.
        """
        words = self.tables.word_scores(terminals)
        return Sums(self, words, *inside_pass(words, self.binary, self.chains, allowed, groups))


@dataclass
class Sums:
    """One sentence's inside and outside values. A span runs from the word `start` up to, but not including, `end`."""

    _model: InsideOutside
    _words: Scores
    _inside: Scores
    _scale: Scores

    @property
    def log_probability(self) -> float:
        """The log probability of the sentence, summed over its trees. Minus infinity if it has none."""
        return self.log_inside(self._model.tables.grammar.start, 0, len(self._words)) if len(self._words) else -math.inf

    def log_inside(self, symbol: str, start: int, end: int) -> float:
        """The log probability that `symbol` produces the words of the span."""
        return _log(self._inside[self._place(symbol, start, end)]) + float(self._scale[cell(start, end)])

    def log_outside(self, symbol: str, start: int, end: int) -> float:
        """The log probability of the words around the span, with `symbol` in its place.

        It is computed only for a symbol that can produce the span's words, and is minus infinity for any other.
        """
        value = self._backward[0][self._place(symbol, start, end)]
        return _log(value) + self.log_probability - float(self._scale[cell(start, end)]) if value else -math.inf

    def posterior(self, symbol: str, start: int, end: int) -> float:
        """The expected count of `symbol` over the span. It is a probability unless a unary cycle can repeat it."""
        place = self._place(symbol, start, end)
        return float(self._inside[place] * self._backward[0][place])

    def posteriors(self, columns: NDArray[np.int64] | slice = slice(None)) -> Scores:
        """All posteriors: a row for each span, by end and then by start, and a column for each symbol in `columns`."""
        return self._inside[:, columns] * self._backward[0][:, columns]

    def tag_posteriors(self) -> Scores:
        """For each word and symbol, the probability that the symbol is its tag."""
        cells = [cell(position, position + 1) for position in range(len(self._words))]
        posteriors: Scores = self._backward[0][cells] * np.exp(self._words - self._scale[cells, None])
        return posteriors

    def rule_counts(self) -> tuple[Scores, Scores]:
        """The expected count of each unary rule, and of each binary one."""
        (outside, binary_counts), unary = self._backward, self._model.tables.unary
        return (outside[:, unary.parent] * self._inside[:, unary.first]).sum(axis=0) * np.exp(
            unary.score
        ), binary_counts

    @property
    def items(self) -> int:
        """How many pairs of a symbol and a span have an inside value above 0."""
        return int(np.count_nonzero(self._inside))

    @cached_property
    def _backward(self) -> tuple[Scores, Scores]:
        if self.log_probability == -math.inf:
            return np.zeros(self._inside.shape), np.zeros(len(self._model.binary.parent))
        return outside_pass(self._inside, self._scale, len(self._words), self._model.binary, self._model.chains)

    def _place(self, symbol: str, start: int, end: int) -> tuple[int, int]:
        if not 0 <= start < end <= len(self._words):
            raise ValueError(f"({start}, {end}) is not a span of {len(self._words)} words")
        return cell(start, end), self._model.tables.numbers[symbol]


class CoarsePass:
    """Chooses the labels worth trying over each span, by parsing with `fine` stripped of context.

    A label is worth trying where its probability is above `posterior`. `groups` maps each fine symbol to its label.
    """

    def __init__(self, fine: Tables, posterior: float) -> None:
        self._model, self._least = InsideOutside(project(fine.grammar, coarsen)), posterior
        self.groups = fine.project(coarsen, self._model.tables)

    def allowed(self, terminals: Sequence[str]) -> Allowed:
        """For each span of `terminals` and each label, whether it is worth trying."""
        return self._model.sums(terminals).posteriors() > self._least


def _chains(unary: Rules) -> Rules:
    """A rule for each pair of symbols that unary rules connect, with the total probability of all such chains."""
    symbols, index = np.unique([unary.parent, unary.first], return_inverse=True)
    step = np.zeros((len(symbols), len(symbols)))
    step[tuple(index.reshape(2, -1))] = np.exp(unary.score)
    # U + U² + U³ + ..., by doubling. Unlike inverting a matrix, this keeps impossible chains at exactly 0.
    total = step.copy()
    parents = np.flatnonzero(step.any(axis=1))
    for _ in range(40):
        total[parents] += step[np.ix_(parents, parents)] @ total[parents]
        step[parents] = step[np.ix_(parents, parents)] @ step[parents]
        if step.max(initial=0) < 1e-18:
            break
    above, below = np.nonzero(total)
    top, bottom = symbols[above].astype(np.uint32), symbols[below].astype(np.uint32)
    return Rules(top, bottom, bottom, total[above, below], unary.offsets)


def _log(value: float) -> float:
    return math.log(value) if value else -math.inf


InsideOutside(TINY).sums("aa").posteriors()
