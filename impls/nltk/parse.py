"""NLTK's probabilistic parsers, on the grammar and the unknown-word mapping that `ref/cky` uses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import nltk
from nltk.grammar import PCFG, Nonterminal, ProbabilisticProduction
from nltk.parse import InsideChartParser, ViterbiParser

from harness.protocol import Parse, Tree
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.parser import Search, TreebankParser


class _Search:
    """One of NLTK's parsers, made by `parser` from NLTK's form of `grammar`."""

    def __init__(self, grammar: Grammar, parser: Callable[[PCFG], nltk.ParserI]) -> None:
        productions = [
            ProbabilisticProduction(Nonterminal(parent), list(map(Nonterminal, children)), prob=probability)
            for (parent, children), probability in grammar.rules.items()
        ] + [
            ProbabilisticProduction(Nonterminal(tag), [terminal], prob=probability)
            for (tag, terminal), probability in grammar.lexicon.items()
        ]
        self._terminals = {terminal for _, terminal in grammar.lexicon}
        self._parser = parser(PCFG(Nonterminal(grammar.start), productions))

    def parse(self, terminals: Sequence[str]) -> Parse | None:
        """The first tree that NLTK finds over `terminals`, or None if it finds none."""
        if not self._terminals.issuperset(terminals):  # NLTK would raise, where ours finds no tree
            return None
        best = next(iter(self._parser.parse(terminals)), None)
        if best is None:
            return None
        return Parse(_convert(best), math.log(best.prob()) if best.prob() else None)  # its product can underflow


class Viterbi(TreebankParser):
    """NLTK's `ViterbiParser`, which finds the most probable tree. The options are those of `TreebankParser`."""

    _name = "nltk/viterbi"

    def _new_exact_search(self, grammar: Grammar) -> Search:
        # By default it gives up after five seconds. The job's own time limit applies instead.
        return _Search(grammar, partial(ViterbiParser, max_time=None))


@dataclass
class Inside(Viterbi):
    """NLTK's `InsideChartParser`: best-first chart parsing by inside probability.

    It lists every tree in its chart, so its queue is cut to `beam_size` edges. The other options are those of
    `TreebankParser`, but `fallback` is off by default.
    """

    _name = "nltk/inside"

    beam_size: int = 300
    fallback: bool = False

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return _Search(grammar, partial(InsideChartParser, beam_size=self.beam_size))


def _convert(tree: nltk.Tree) -> Tree:
    return Tree(tree.label(), tuple(child if isinstance(child, str) else _convert(child) for child in tree))
