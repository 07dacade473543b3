"""Projecting a grammar onto fewer symbols. The coarser grammar is used for pruning, and as a fallback."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

import numpy as np

from impls.reference.parse.grammar import Counts, Entry, Grammar, Rule, normalise

_DEPTH = 40
_LEAST_USES = 1e-12


def project(grammar: Grammar, rename: Callable[[str], str]) -> Grammar:
    """The grammar that results when `rename` maps each symbol to a coarser one.

    The rules of symbols that merge are weighted by how often `grammar` is expected to use each symbol.
    """
    uses = expected_uses(grammar)
    rules: defaultdict[Rule, float] = defaultdict(float)
    lexicon: defaultdict[Entry, float] = defaultdict(float)
    rename = cache(rename)
    for (parent, children), probability in grammar.rules.items():
        rules[rename(parent), tuple(map(rename, children))] += uses[parent] * probability
    for (tag, terminal), probability in grammar.lexicon.items():
        lexicon[rename(tag), terminal] += uses[tag] * probability
    return normalise(Counts(rules, lexicon), rename(grammar.start))


def expected_uses(grammar: Grammar) -> defaultdict[str, float]:
    """The expected count of each symbol in a tree drawn from `grammar`, down to a depth that few trees reach."""
    pairs = [(parent, child, p) for (parent, children), p in grammar.rules.items() for child in children]
    symbols = list(dict.fromkeys([grammar.start, *(symbol for pair in pairs for symbol in pair[:2])]))
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    parents = np.array([numbers[parent] for parent, _, _ in pairs], np.int64)
    children = np.array([numbers[child] for _, child, _ in pairs], np.int64)
    probabilities = np.array([probability for _, _, probability in pairs])
    level = np.eye(1, len(symbols))[0]
    total = level + _LEAST_USES
    for _ in range(_DEPTH):
        level = np.bincount(children, level[parents] * probabilities, len(symbols))
        total += level
    return defaultdict(lambda: _LEAST_USES, zip(symbols, total.tolist(), strict=True))
