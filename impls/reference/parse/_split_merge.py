"""Learning subcategories by split-merge EM (Petrov, Barrett, Thibaux and Klein, 2006).

Each cycle splits every subcategory in two, fits them by EM, and merges again the half of the splits that help
least. Arrays by subcategory are padded to the largest number of them, and are 0 beyond a symbol's own.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from impls.reference._compiling import kernel
from impls.reference.parse._chart import Scores
from impls.reference.parse._forest import NONE, TINY, Blocks, Chart, Floats, Integers, inside_pass, outside_pass
from impls.reference.parse._x_bar import Treebank, blocks, padded

_AFTER_SPLIT, _AFTER_MERGE = 20, 10  # rounds of EM
_NOISE = 0.1
_RULE_SMOOTHING = 0.02
_WORD_SMOOTHING = 0.1
_WORD_PRIOR = 1.0

Estimator = Callable[[Scores, Scores], Scores]
"""From each entry's counts by subcategory, and its tag's shares of them, to the entry's smoothed shares."""


class Subcategories(NamedTuple):
    """A grammar with subcategories."""

    rules: Blocks
    affinities: Scores
    """For each entry and subcategory x of its tag: P(word | x) over P(word | tag)."""


def lean_on_tag(seen: Scores, usual: Scores) -> Scores:
    """The plainest `Estimator`: the tag's shares count as one more observation of each word."""
    return shares_of(seen + _WORD_PRIOR * usual)


def affinities_of(shares: Scores, usual: Scores) -> Scores:
    """Words' affinities, from their `shares` of each subcategory and their tags' `usual` ones."""
    return np.where(usual > 0, (1 - _WORD_SMOOTHING) * shares / np.maximum(usual, 1e-30) + _WORD_SMOOTHING, 0)


def learn(bank: Treebank, cycles: int, seed: int, estimator: Estimator = lean_on_tag) -> Subcategories:
    """Learn subcategories from `bank` in `cycles` rounds of splitting and merging.

    `seed` chooses the noise that tells the halves of a split apart.
    """
    random = np.random.default_rng(seed)
    model = Subcategories(bank.plain_rules, np.ones((len(bank.entry_tags), 1)))
    for _ in range(cycles):
        model = _fit(bank, _split(bank, model, random), _AFTER_SPLIT, estimator)
        model = _fit(bank, _maximise(bank, *_merge(bank, model), estimator), _AFTER_MERGE, estimator)
    return model


def entry_counts(bank: Treebank, model: Subcategories) -> Scores:
    """How often each entry of `bank` is expected to have each subcategory."""
    return _expect(bank, model)[3]


def usual_shares(entry_tags: Integers, sizes: Integers, seen: Scores) -> Scores:
    """For each tag, the share of its words that have each subcategory. `seen` has the counts of each entry."""
    return shares_of(_add_up(entry_tags, seen, len(sizes)) + 1e-9 * (np.arange(seen.shape[1]) < sizes[:, None]))


def _expect(bank: Treebank, model: Subcategories) -> tuple[Floats, Floats, Blocks, Scores]:
    """The E step: the inside and outside values of each node, and the expected counts of the rules and the entries."""
    nodes = len(bank.forest.symbols)
    chart, no_bonus = Chart.of_leaves(nodes, bank.leaves, model.affinities[bank.entries]), np.zeros(nodes)
    counts = np.zeros_like(model.rules.values)
    inside_pass(bank.forest, model.rules, no_bonus, chart)
    outside, _ = outside_pass(bank.forest, model.rules, no_bonus, chart, counts)
    seen = _add_up(bank.entries, chart.shares[bank.leaves] * outside[bank.leaves], len(bank.entry_tags))
    return chart.shares, outside, model.rules._replace(values=counts * model.rules.values), seen


def _fit(bank: Treebank, model: Subcategories, rounds: int, estimator: Estimator) -> Subcategories:
    for _ in range(rounds):
        model = _maximise(bank, *_expect(bank, model)[2:], estimator)
    return model


def _maximise(bank: Treebank, counts: Blocks, seen: Scores, estimator: Estimator) -> Subcategories:
    """The M step: counts to probabilities. Against overfitting, each subcategory moves towards its symbol's mean."""
    _normalise(counts, bank.rule_symbols[:, 0].copy(), _add_up(bank.entry_tags, seen, len(counts.sizes)))
    usual = usual_shares(bank.entry_tags, counts.sizes, seen)[bank.entry_tags]
    return Subcategories(counts, affinities_of(estimator(seen, usual), usual))


@kernel(fastmath=True)
def _normalise(counts: Blocks, parents: Integers, totals: Scores) -> None:
    """Turn `counts` into smoothed probabilities. `totals` starts with how often each subcategory is a word's tag."""
    sizes, starts, values = counts
    for rule, parent in enumerate(parents):
        for a, row in enumerate(values[starts[rule] : starts[rule + 1]].reshape(sizes[parent], -1)):
            totals[parent, a] += row.sum()
    for rule, parent in enumerate(parents):
        block = values[starts[rule] : starts[rule + 1]].reshape(sizes[parent], -1)
        mean = np.zeros(block.shape[1], np.float32)
        for a in range(len(block)):
            scale = np.float32(1 / max(totals[parent, a], 1e-30))
            for pair in range(len(mean)):
                block[a, pair] *= scale
                mean[pair] += block[a, pair] / np.float32(len(block))
        for a in range(len(block)):
            for pair in range(len(mean)):
                smoothed = block[a, pair] + np.float32(_RULE_SMOOTHING) * (mean[pair] - block[a, pair])
                block[a, pair] = max(smoothed, TINY)


def _split(bank: Treebank, model: Subcategories, random: np.random.Generator) -> Subcategories:
    """Split subcategory x into 2x and 2x + 1, with noise so that EM can tell them apart. The root is not split."""
    rules = padded(model.rules, bank.rule_symbols).repeat(2, axis=1).repeat(2, axis=2).repeat(2, axis=3) / 4
    rules[bank.rule_symbols[:, 2] == NONE] *= 2  # these have only one child to share their probability
    affinities = model.affinities.repeat(2, axis=1)
    rules *= random.uniform(1 - _NOISE, 1 + _NOISE, rules.shape)
    affinities *= random.uniform(1 - _NOISE, 1 + _NOISE, affinities.shape)
    sizes = np.concatenate([[1], 2 * model.rules.sizes[1:]])
    return Subcategories(blocks(rules, sizes, bank.rule_symbols), affinities)


def _merge(bank: Treebank, model: Subcategories) -> tuple[Blocks, Scores]:
    """The counts of the rules and the entries, after undoing the half of the last splits that help the least."""
    inside, outside, counts, seen = _expect(bank, model)
    symbols, posteriors, before = bank.forest.symbols, inside * outside, model.rules.sizes
    pairs = inside.shape[1] // 2

    # What the likelihood would lose if one pair were a single subcategory, at each node in turn.
    shares = shares_of(_add_up(symbols, posteriors, len(before)).reshape(-1, pairs, 2) + 1e-30)
    merged = (inside.reshape(-1, pairs, 2) * shares[symbols]).sum(axis=2) * outside.reshape(-1, pairs, 2).sum(axis=2)
    ratio = 1 - posteriors.reshape(-1, pairs, 2).sum(axis=2) + merged
    loss = _add_up(symbols, -np.log(np.maximum(ratio, 1e-30)), len(before))
    is_pair = np.arange(pairs) < before[:, None] // 2
    stays_split = is_pair & (loss > np.median(loss[is_pair]))

    is_new = np.stack([np.ones_like(stays_split), stays_split], axis=2).reshape(len(before), -1)
    in_use = np.arange(2 * pairs) < before[:, None]
    sizes = (is_new & in_use).sum(axis=1)
    becomes = np.eye(2 * pairs, dtype=np.float32)[is_new.cumsum(axis=1) - 1][..., : sizes.max()] * in_use[..., None]
    parent, left, right = becomes[bank.rule_symbols.T]
    right[bank.rule_symbols[:, 2] == NONE] = becomes[0]
    path = ["einsum_path", (0, 1), (0, 2), (0, 1)]
    joined = np.einsum("rabc,rax,rby,rcz->rxyz", padded(counts, bank.rule_symbols), parent, left, right, optimize=path)
    return blocks(joined, sizes, bank.rule_symbols), np.einsum("ea,eax->ex", seen, becomes[bank.entry_tags])


def _add_up(groups: Integers, rows: NDArray[np.floating[Any]], size: int) -> Scores:
    return np.stack([np.bincount(groups, column, size) for column in rows.T], axis=1)


def shares_of(counts: Scores) -> Scores:
    """`counts` divided by their sum along the last axis."""
    shares: Scores = counts / counts.sum(axis=-1, keepdims=True)
    return shares
