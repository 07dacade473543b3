"""A small grammar that scores every tree at least as high as a large one does, and not much higher.

Rare symbols are merged, and common ones keep their parent and next sibling. Each coarse rule gets the highest score of
the rules that it stands for. That is loose, since a rare symbol often has a rule of probability 1, and has paid for it
in the rule that introduced it. So scores are first moved between rules. Each symbol gets a *credit*, which is added
where the symbol is a child and taken away where it is the parent. That changes no tree's score, so any credits give a
true bound. We seek those that make it lowest on the average tree.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Flags, Integers, SmallIntegers
from impls.reference.parse._chart import Numbers, Scores
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._tables import Tables
from impls.reference.parse.markov import coarsen, split_context

UNIT = 2.0**-10
"""Coarse scores are whole numbers of this, rounded up. Their sums are exact, and many can be formed at once."""

_SHARE = 1 / 8  # coarse symbols with context, for each fine symbol
_TEMPERATURES = np.geomspace(1, 0.1, 300)
_STEP = 0.3
_MOST_CREDIT = 1.5  # with more, the best coarse tree makes use of rare rules that the average tree hardly has


class Bound(NamedTuple):
    """The coarse grammar. Its start symbol is number 0, and its scores are in `UNIT`s."""

    groups: Numbers
    """The coarse symbol of each fine one."""
    credits: Scores
    """For each fine symbol. Its score over a span, less this, is at most the coarse symbol's."""
    unary: SmallIntegers
    """Rows of (parent, child, `NONE`, score). No score is above 0, so a cycle gains nothing."""
    binary: SmallIntegers
    """Rows of (parent, left, right, score)."""
    is_wide: Flags
    """Whether each coarse symbol is the parent of a rule. Any other covers only single words."""


def tight_bound(tables: Tables) -> Bound:
    """A bound on the grammar in `tables`, by one with far fewer symbols."""
    of_symbols = expected_uses(tables.grammar)
    uses = np.array([of_symbols[symbol] for symbol in tables.symbols])
    groups = _groups(tables.symbols, uses)
    rules, scores = tables.rule_symbols(), np.concatenate([tables.binary.score, tables.unary.score])
    coarse, merged = np.unique(np.append(groups, NONE)[rules], axis=0, return_inverse=True)
    credits = _credits(tables, rules, scores, uses, groups, merged.ravel())
    highest = _highest(merged.ravel(), _credited(rules, scores, credits))
    table = np.column_stack([coarse, np.ceil(highest / UNIT)]).astype(np.int32)
    is_unary = table[:, 2] == NONE
    table[is_unary, 3] = np.minimum(table[is_unary, 3], 0)  # they are above it only by a float's rounding
    is_wide = np.isin(np.arange(groups.max() + 1), table[:, 0])
    return Bound(groups.astype(np.uint32), credits, table[is_unary], table[~is_unary], is_wide)


def _groups(symbols: list[str], uses: Scores) -> Integers:
    """Number `symbols` by their labels, and also by as much of their context as is among the most used."""
    names = list(map(_names, symbols))
    totals: defaultdict[tuple[str, ...], float] = defaultdict(float)
    for (_, *finer), count in zip(names, uses.tolist(), strict=True):
        for name in finer:
            totals[name] += count
    kept = set(sorted(totals, key=lambda name: -round(totals[name], 9))[: int(_SHARE * len(symbols))])
    numbers: dict[tuple[str, ...], int] = {}
    chosen = (next((name for name in reversed(own) if name in kept), own[0]) for own in names)
    return np.array([numbers.setdefault(name, len(numbers)) for name in chosen])


def _names(symbol: str) -> list[tuple[str, ...]]:
    """Ever finer names for `symbol`: its label, then its parent, its next sibling and its other ancestors.

    >>> _names("NP|<JJ,NN>^<S>")
    [('NP|<>',), ('NP|<>', 'S'), ('NP|<>', 'S', 'JJ')]
    """
    head, ancestors = split_context(symbol)
    parent, _, farther = ancestors[2:-1].partition(",")
    parts = [coarsen(symbol), parent, head.partition("|<")[2][:-1].partition(",")[0], farther]
    return [tuple(parts[: size + 1]) for size, part in enumerate(parts) if part or not size]


def _credits(
    tables: Tables, rules: Integers, scores: Scores, uses: Scores, groups: Integers, merged: Integers
) -> Scores:
    """Credits that lower the coarse rules' scores, weighted by use. `merged` has each rule's coarse one.

    A symbol starts with more credit the rarer it is in its group, and a tag keeps that. Then each coarse rule's weight
    is shared among its highest rules, ever more strictly as the temperature falls. A symbol that gets more of that
    weight as a parent than as a child gains credit.
    """
    symbols, tags = len(tables.symbols), {tag for tag, _ in tables.grammar.lexicon}
    weights, credits = (
        np.bincount(merged, uses[rules[:, 0]] * np.exp(scores)),
        -np.log(uses / np.bincount(groups, uses)[groups]),
    )
    is_free = np.array([symbol not in tags for symbol in tables.symbols]) & np.isin(np.arange(symbols), rules[:, 1:])
    for temperature in _TEMPERATURES:
        credited = _credited(rules, scores, credits)
        shares = np.exp((credited - _highest(merged, credited)[merged]) / temperature)
        shares *= (weights / np.bincount(merged, shares))[merged]
        as_parent, as_left, as_right = (np.bincount(column + 1, shares, symbols + 1)[1:] + 1e-30 for column in rules.T)
        credits += is_free * _STEP * temperature * np.log(as_parent / (as_left + as_right))
        credits = credits.clip(-_MOST_CREDIT, _MOST_CREDIT)
        _keep_unaries_from_gaining(tables, credits)
    return credits


def _keep_unaries_from_gaining(tables: Tables, credits: Scores) -> None:
    """Raise `credits` until no unary rule's credited score is above 0."""
    unary = tables.unary
    for _ in credits:  # no chain is longer
        least = unary.score + credits[unary.first]
        if (least <= credits[unary.parent]).all():
            return
        np.maximum.at(credits, unary.parent, least)


def _credited(rules: Integers, scores: Scores, credits: Scores) -> Scores:
    parent, left, right = np.append(credits, 0)[rules.T]
    credited: Scores = scores + left + right - parent
    return credited


def _highest(groups: Integers, scores: Scores) -> Scores:
    highest = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(highest, groups, scores)
    return highest
