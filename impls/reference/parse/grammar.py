"""A probabilistic context-free grammar, and how to estimate one from a treebank.

The estimate is by maximum likelihood: count how often each rule is used, and divide by the count of its left side.
Rules that rewrite a tag as a word are kept apart from the others, in the lexicon. Nothing is smoothed here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from harness.protocol import Tree
from impls.reference.parse.treebank import ROOT

__all__ = ["Counts", "Grammar", "binarised", "count_rules", "induce", "normalise"]

Rule = tuple[str, tuple[str, ...]]
Entry = tuple[str, str]


@dataclass(frozen=True)
class Grammar:
    """A probabilistic context-free grammar, whose trees have `start` at the root.

    For each symbol, the probabilities of its entries in `rules` and `lexicon` together sum to 1.
    """

    rules: Mapping[Rule, float]
    """(parent, children) to probability."""
    lexicon: Mapping[Entry, float]
    """(tag, terminal) to probability."""
    start: str = ROOT


class Counts(NamedTuple):
    """How often each (parent, children) rule and each (tag, terminal) pair was seen. Counts may be fractional."""

    rules: Mapping[Rule, float]
    lexicon: Mapping[Entry, float]


def count_rules(trees: Iterable[Tree]) -> Counts:
    """Count the rules and the (tag, word) pairs that `trees` use."""
    rules: Counter[Rule] = Counter()
    lexicon: Counter[Entry] = Counter()
    for tree in trees:
        for node in tree.nodes():
            if node.word is not None:
                lexicon[node.label, node.word] += 1
            else:
                rules[node.label, tuple(child.label for child in node.subtrees)] += 1
    return Counts(rules, lexicon)


def normalise(counts: Counts, start: str = ROOT) -> Grammar:
    """Turn `counts` into a grammar with the root `start`, by dividing each rule's count by that of its parent."""
    parents: defaultdict[str, float] = defaultdict(float)
    for (parent, _), count in (*counts.rules.items(), *counts.lexicon.items()):
        parents[parent] += count
    return Grammar(
        {rule: count / parents[rule[0]] for rule, count in counts.rules.items() if count},
        {entry: count / parents[entry[0]] for entry, count in counts.lexicon.items() if count},
        start,
    )


def induce(trees: Iterable[Tree], start: str = ROOT) -> Grammar:
    """The maximum-likelihood grammar of `trees`, whose roots have the label `start`."""
    return normalise(count_rules(trees), start)


def binarised(grammar: Grammar) -> Grammar:
    """A copy of `grammar` in which no rule has more than two children, and every tree keeps its probability.

    A longer rule becomes a chain of rules through new symbols. `markov.debinarise` takes those out of a parse.
    """
    rules: dict[Rule, float] = {}
    for (label, children), probability in grammar.rules.items():
        parent = label
        while len(children) > 2:
            rest = f"{label}|<{' '.join(children[1:])}>"
            rules[parent, (children[0], rest)] = probability
            parent, children, probability = rest, children[1:], 1.0
        rules[parent, children] = probability
    return Grammar(rules, grammar.lexicon, grammar.start)
