"""The estimate of A*: its grammar against the fine one, and its charts against a plain recursion."""

import math
from functools import cache

import numpy as np
import pytest
from support import STARTER

from harness.formats.trees import parse_tree
from impls.reference._arrays import NONE
from impls.reference.parse._bound_kernels import NEVER, best_inside, best_outside
from impls.reference.parse._bounds import UNIT, tight_bound
from impls.reference.parse._tables import Tables
from impls.reference.parse.grammar import induce
from impls.reference.parse.markov import markovise
from impls.reference.parse.treebank import clean


def test_no_rule_scores_above_its_coarse_rule():
    lines = (STARTER / "trees-train.mrg").read_text("utf-8").splitlines()
    tables = Tables(induce(markovise(clean(parse_tree(line)), h=2, v=3, tags=True) for line in lines))
    bound = tight_bound(tables)
    coarse = {tuple(row[:3]): row[3] * UNIT for row in np.vstack([bound.unary, bound.binary]).tolist()}
    assert len(bound.is_wide) < len(tables.symbols) / 3
    assert bound.credits.any()
    assert (bound.unary[:, 3] <= 0).all()
    for (label, labels), probability in tables.grammar.rules.items():
        parent, *children = (tables.numbers[each] for each in (label, *labels))
        credited = math.log(probability) + bound.credits[children].sum() - bound.credits[parent]
        assert credited <= coarse[(*bound.groups[[parent, *children]].tolist(), NONE)[:3]] + 1e-9


@pytest.mark.parametrize(("seed", "length"), [(0, 1), (1, 2), (2, 5), (3, 9), (4, 14)])
def test_the_coarse_charts_are_those_of_the_plain_recursion(seed, length):
    """Symbols 0 to 2 are phrases, and 3 and 4 are only tags. Binary rules may score above 0, as credited ones do."""
    random = np.random.default_rng(seed)
    binary = np.column_stack([random.integers(0, 3, 14), random.integers(0, 5, (14, 2)), random.integers(-90, 20, 14)])
    unary = np.array([[0, 1, NONE, -5], [1, 2, NONE, -9], [2, 3, NONE, -1]])
    words = np.full((5, length), NEVER)
    words[3], words[4, ::2] = random.integers(-50, 0, length), -7

    @cache
    def inside(symbol, start, end):
        found = [words[symbol, start] if end == start + 1 and words[symbol, start] != NEVER else -math.inf]
        found += [score + inside(child, start, end) for parent, child, _, score in unary if parent == symbol]
        for _, left, right, score in binary[binary[:, 0] == symbol]:
            found += [score + inside(left, start, at) + inside(right, at, end) for at in range(start + 1, end)]
        return max(found)

    @cache
    def outside(symbol, start, end):
        found = [0 if (symbol, start, end) == (0, 0, length) else -math.inf]
        found += [score + outside(parent, start, end) for parent, child, _, score in unary if child == symbol]
        for parent, _, right, score in binary[binary[:, 1] == symbol]:
            found += [score + outside(parent, start, at) + inside(right, end, at) for at in range(end + 1, length + 1)]
        for parent, left, _, score in binary[binary[:, 2] == symbol]:
            found += [score + outside(parent, at, end) + inside(left, at, start) for at in range(start)]
        return max(found)

    grammar = unary.astype(np.int32), binary.astype(np.int32), np.arange(5) < 3
    below = best_inside(words.astype(np.int32), *grammar)
    around = best_outside(below, length, *grammar)
    assert inside(0, 0, length) > -math.inf
    for symbol, (last, start) in ((symbol, span) for symbol in range(5) for span in np.argwhere(np.tri(length))):
        place = (last + 1 - start) * length + start
        assert below[0, symbol, place] == max(inside(symbol, start, last + 1), NEVER)
        if below[0, symbol, place] != NEVER:
            assert around[symbol, place] == max(outside(symbol, start, last + 1), NEVER)
