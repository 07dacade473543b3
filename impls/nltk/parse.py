"""NLTK's Viterbi parser, on the grammar and the unknown-word mapping that `ref/cky` uses."""

import math
from collections.abc import Sequence

import nltk
from nltk.grammar import PCFG, Nonterminal, ProbabilisticProduction

from harness.protocol import Parse, Tree
from impls.reference.parse.grammar import Grammar, TreebankParser


class Viterbi(TreebankParser):
    def _prepare(self, grammar: Grammar) -> None:
        productions = [
            ProbabilisticProduction(Nonterminal(parent), [Nonterminal(child) for child in children], prob=probability)
            for (parent, children), probability in grammar.rules.items()
        ] + [
            ProbabilisticProduction(Nonterminal(tag), [terminal], prob=probability)
            for (tag, terminal), probability in grammar.lexicon.items()
        ]
        self._terminals = {terminal for _, terminal in grammar.lexicon}
        # By default it gives up after five seconds. The job's own time limit applies instead.
        self._parser = nltk.ViterbiParser(PCFG(Nonterminal(grammar.start), productions), max_time=None)

    def _search(self, terminals: Sequence[str]) -> Parse | None:
        if not self._terminals.issuperset(terminals):  # NLTK would raise, where ours finds no tree
            return None
        best = next(self._parser.parse(terminals), None)
        if best is None:
            return None
        return Parse(_convert(best), math.log(best.prob()) if best.prob() else None)  # its product can underflow


def _convert(tree: nltk.Tree) -> Tree:
    return Tree(tree.label(), tuple(child if isinstance(child, str) else _convert(child) for child in tree))
