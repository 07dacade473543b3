"""Re-estimating a grammar by expectation maximisation (EM).

Each round finds, by inside-outside, how often the grammar expects each rule to be used in the sentences, and turns
those counts into new probabilities. The sentences may be raw (Baker, 1979) or partly bracketed (Pereira and Schabes,
1992). No rule is ever added, and the result is a local optimum that depends on the starting grammar.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from harness.protocol import Tree
from impls.reference.parse.grammar import Counts, Entry, Grammar, normalise
from impls.reference.parse.inside_outside import InsideOutside

__all__ = ["Bracketed", "Step", "reestimate"]


class Bracketed(NamedTuple):
    """A sentence's `words`, as the grammar's terminals, with any `brackets` that are known."""

    words: Sequence[str]
    brackets: Sequence[tuple[int, int]] = ()
    """Spans (start, end) of words, which no constituent may cross."""

    @classmethod
    def of(cls, tree: Tree, with_brackets: bool = True) -> "Bracketed":
        """The words of `tree` and, if `with_brackets`, the spans of its phrases of two words or more."""
        brackets, position = [], 0
        for node in tree.nodes() if with_brackets else ():
            brackets.append((position, position + len(node.words())))
            position += node.word is not None
        return cls(tree.words(), [(start, end) for start, end in brackets if end - start > 1])


class Step(NamedTuple):
    """A grammar during EM, with the log likelihood that it gives the sentences."""

    grammar: Grammar
    log_likelihood: float
    parsed: int
    """How many sentences have a parse. The others are left out of the likelihood."""


def reestimate(grammar: Grammar, sentences: Sequence[Bracketed], rounds: int) -> Iterator[Step]:
    """Run `rounds` of EM on `sentences`, from a binary `grammar`. The likelihood never falls.

    Yields a step for the grammar as given, and then one after each round.
    """
    for _ in range(rounds + 1):
        counts, step = _expected_counts(grammar, sentences)
        yield step
        used = normalise(counts, grammar.start)
        # The sentences say nothing of a symbol that they never use, so it keeps its rules.
        seen = {parent for parent, _ in (*used.rules, *used.lexicon)}
        grammar = Grammar(
            {rule: p for rule, p in grammar.rules.items() if rule[0] not in seen} | dict(used.rules),
            {entry: p for entry, p in grammar.lexicon.items() if entry[0] not in seen} | dict(used.lexicon),
            grammar.start,
        )


def _expected_counts(grammar: Grammar, sentences: Sequence[Bracketed]) -> tuple[Counts, Step]:
    model = InsideOutside(grammar)
    tables = model.tables
    unary, binary = np.zeros(len(tables.unary.parent)), np.zeros(len(tables.binary.parent))
    lexicon: defaultdict[Entry, float] = defaultdict(float)
    likelihoods = []
    for words, brackets in sentences:
        sums = model.sums(words, brackets)
        if sums.log_probability > -math.inf:
            likelihoods.append(sums.log_probability)
            more_unary, more_binary = sums.rule_counts()
            unary, binary = unary + more_unary, binary + more_binary
            for word, posteriors in zip(words, sums.tag_posteriors(), strict=True):
                for tag in np.flatnonzero(posteriors):
                    lexicon[tables.symbols[tag], word] += float(posteriors[tag])
    names = (*tables.named(tables.unary), *tables.named(tables.binary))
    rules = dict(zip(names, (*unary.tolist(), *binary.tolist()), strict=True))
    return Counts(rules, lexicon), Step(grammar, math.fsum(likelihoods), len(likelihoods))
