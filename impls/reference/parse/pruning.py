"""CKY with pruning, which is faster and may miss the best tree.

An item is a symbol over a span. Beam search keeps only the most promising items of each span. Coarse-to-fine search
first parses with a much smaller grammar, and then builds only the items whose labels that grammar finds likely. If
pruning leaves no tree, the sentence is parsed again without it.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from harness.protocol import Parse, Tree
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._sparse_chart import Pruning, search
from impls.reference.parse._tables import TINY, Tables
from impls.reference.parse.cky import ShortcutParser, Viterbi
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.inside_outside import CoarsePass
from impls.reference.parse.markov import original
from impls.reference.parse.parser import Search

__all__ = ["Beam", "BeamSearch", "CoarseToFine", "CoarseToFineSearch"]

Contexts = Mapping[str, Mapping[str, int]]
"""How often each symbol was seen with each tag just before it (`<DT`) or just after it (`>VB`)."""

_EDGE = ""
_CONTEXT_PRIOR = 10.0


class _SparseSearch:
    def __init__(self, grammar: Grammar) -> None:
        self._tables, self._exact = Tables(grammar), Viterbi(grammar)

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The best tree over `terminals` that survives pruning, or else that of exact CKY, or else None."""
        tables = self._tables
        score, nodes, items = search(
            tables.word_scores(terminals), tables.binary, tables.unary, self._pruning(terminals)
        )
        if score > -math.inf:
            return Parse(tables.tree(nodes, terminals), score, items=items)
        best = self._exact.parse(terminals)
        return best and replace(best, items=(best.items or 0) + items)

    def _pruning(self, terminals: Sequence[str]) -> Pruning:
        raise NotImplementedError


class BeamSearch(_SparseSearch):
    """CKY that keeps only the items of each span with the highest merit (Caraballo and Charniak, 1998).

    An item's merit is its own score, plus how well its symbol fits the words on either side of the span.

    Args:
        grammar: A binary grammar.
        width: How far below the best merit of its span an item may be, in natural logarithms. None means any distance.
        rank: The most items to keep for a span. None means any number.
        contexts: How often each symbol was seen beside each tag. Without them, merit uses only how common the symbol
            is, and the beam must be wider.
    """

    def __init__(
        self, grammar: Grammar, width: float | None, rank: int | None, contexts: Contexts | None = None
    ) -> None:
        super().__init__(grammar)
        self._width, self._rank = math.inf if width is None else width, rank or len(self._tables.symbols)
        usual = likeliest_tags(grammar)
        tags = {tag: number for number, tag in enumerate(dict.fromkeys([_EDGE, *usual.values()]))}
        self._context_of = {terminal: tags[tag] for terminal, tag in usual.items()}
        counts = np.zeros((2, len(tags), len(self._tables.symbols)))
        for symbol, seen in (contexts or {}).items():
            for context, count in seen.items():
                if symbol in self._tables.numbers and context[1:] in tags:
                    counts["<>".index(context[0]), tags[context[1:]], self._tables.numbers[symbol]] = count
        overall = (counts.sum(axis=2, keepdims=True) + 1) / (counts[0].sum() + len(tags))
        fit = np.log((counts + _CONTEXT_PRIOR * overall) / (counts.sum(axis=1, keepdims=True) + _CONTEXT_PRIOR))
        uses = expected_uses(grammar)
        self._left, self._right = fit[0] + np.log([uses[symbol] for symbol in self._tables.symbols]), fit[1]
        self._one_group = np.zeros(len(self._tables.symbols), np.uint32)

    def _pruning(self, terminals: Sequence[str]) -> Pruning:
        contexts = np.array([0, *(self._context_of.get(terminal, 0) for terminal in terminals), 0])
        anywhere = np.ones((len(terminals) * (len(terminals) + 1) // 2, 1), bool)
        return Pruning(self._left, self._right, contexts, float(self._width), self._rank, anywhere, self._one_group)


class CoarseToFineSearch(_SparseSearch):
    """CKY over only the items that a coarser grammar finds likely (Charniak and Johnson, 2005).

    The coarser grammar is `grammar` without context in its labels. An item is built if the probability of its label
    over its span, under that grammar, is above `posterior`.
    """

    def __init__(self, grammar: Grammar, posterior: float) -> None:
        super().__init__(grammar)
        self._coarse = CoarsePass(self._tables, posterior)
        self._no_merit = np.zeros((1, len(self._tables.symbols)))

    def _pruning(self, terminals: Sequence[str]) -> Pruning:
        allowed = self._coarse.allowed(terminals)
        contexts, everything = np.zeros(len(terminals) + 2, np.int64), len(self._tables.symbols)
        return Pruning(self._no_merit, self._no_merit, contexts, math.inf, everything, allowed, self._coarse.groups)


def likeliest_tags(grammar: Grammar) -> dict[str, str]:
    """Each terminal's most probable part-of-speech tag under `grammar`, without context in the label."""
    uses = expected_uses(grammar)
    by_weight = sorted(grammar.lexicon, key=lambda entry: uses[entry[0]] * grammar.lexicon[entry])
    return {terminal: original(tag) for tag, terminal in by_weight}


def count_contexts(trees: Sequence[Tree], tags: Mapping[str, str]) -> Contexts:
    """Count the tags just before and just after each symbol in `trees`.

    A word's tag is taken from `tags` and not from the tree, since the true tag is not known while parsing.
    """
    counts: dict[str, Counter[str]] = {}

    def visit(node: Tree, start: int, around: list[str]) -> int:
        end = start + (node.word is not None)
        for child in node.subtrees:
            end = visit(child, end, around)
        counts.setdefault(node.label, Counter()).update((f"<{around[start]}", f">{around[end + 1]}"))
        return end

    for tree in trees:
        visit(tree, 0, [_EDGE, *(tags.get(word, _EDGE) for word in tree.words()), _EDGE])
    return counts


@dataclass
class Beam(ShortcutParser):
    """A Markovised treebank grammar, searched with a beam.

    For each span it keeps at most `rank` items, within `width` of the best in natural logarithms. None turns either
    limit off. The other options are those of `TreebankParser`.
    """

    _name = "ref/beam"

    width: float | None = 5.0
    rank: int | None = 8

    def __post_init__(self) -> None:
        if (self.width is not None and not self.width >= 0) or (self.rank is not None and self.rank < 1):
            raise ValueError("width must be at least 0, and rank at least 1")
        self._contexts: Contexts = {}
        super().__post_init__()

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        if trees:
            self._contexts = count_contexts(trees, likeliest_tags(grammar))
        return BeamSearch(grammar, self.width, self.rank, self._contexts)

    def _state(self) -> dict[str, Any]:
        return super()._state() | {"contexts": self._contexts}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        parser = super()._restore(state)
        parser._contexts = state["contexts"]
        parser._search = parser._new_search(parser.pcfg, ())
        return parser


@dataclass
class CoarseToFine(ShortcutParser):
    """A Markovised treebank grammar, searched where a grammar without context finds a label likely.

    A label is tried over a span if its probability there is above `posterior`. The other options are those of
    `TreebankParser`.
    """

    _name = "ref/coarse-to-fine"

    posterior: float = 1e-3

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return CoarseToFineSearch(grammar, self.posterior)


BeamSearch(TINY, 1, 1).parse("aa")
