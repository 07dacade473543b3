"""A probabilistic context-free grammar, and how to read one off a treebank."""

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
    """The probabilities of one symbol's rules, in both tables together, sum to 1."""

    rules: Mapping[Rule, float]
    """(parent, children) to probability."""
    lexicon: Mapping[Entry, float]
    """(tag, terminal) to probability."""
    start: str = ROOT


class Counts(NamedTuple):
    rules: Mapping[Rule, float]
    lexicon: Mapping[Entry, float]


def count_rules(trees: Iterable[Tree]) -> Counts:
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
    """A rule's count over its parent's."""
    parents: defaultdict[str, float] = defaultdict(float)
    for (parent, _), count in (*counts.rules.items(), *counts.lexicon.items()):
        parents[parent] += count
    return Grammar(
        {rule: count / parents[rule[0]] for rule, count in counts.rules.items() if count},
        {entry: count / parents[entry[0]] for entry, count in counts.lexicon.items() if count},
        start,
    )


def induce(trees: Iterable[Tree], start: str = ROOT) -> Grammar:
    """The grammar under which the trees are most likely."""
    return normalise(count_rules(trees), start)


def binarised(grammar: Grammar) -> Grammar:
    """The same probabilities from rules of at most two children. `debinarise` undoes this in a tree."""
    rules: dict[Rule, float] = {}
    for (label, children), probability in grammar.rules.items():
        parent = label
        while len(children) > 2:
            rest = f"{label}|<{' '.join(children[1:])}>"
            rules[parent, (children[0], rest)] = probability
            parent, children, probability = rest, children[1:], 1.0
        rules[parent, children] = probability
    return Grammar(rules, grammar.lexicon, grammar.start)
