"""Learning subcategories by split-merge EM (Petrov, Barrett, Thibaux and Klein, 2006).

Each cycle splits every subcategory in two, fits them by EM, and merges again the half of the splits that help
least. Arrays are padded to the largest number of subcategories, and are 0 beyond a symbol's own.
"""

import zlib
from base64 import b64decode, b64encode
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from impls.reference.parse._chart import Scores
from impls.reference.parse._forest import NONE, Forest, Integers, sum_over

_AFTER_SPLIT, _AFTER_MERGE = 20, 10  # rounds of EM
_NOISE = 0.1
_RULE_SMOOTHING = 0.02
_WORD_SMOOTHING = 0.1
_WORD_PRIOR = 1.0
_PER_WORD = 12.0  # about what each word costs in rule probabilities, which keeps a tree's value within a float


class Treebank(NamedTuple):
    """The training trees as one forest, with symbols, rules and (tag, word) entries numbered."""

    forest: Forest
    leaves: Integers
    entries: Integers
    """The (tag, word) pair of each leaf, as a number."""
    entry_tags: Integers
    rule_symbols: Integers
    """Rows of (parent, left, right), with `NONE` for no right."""


@dataclass(frozen=True)
class Subcategories:
    """A grammar with subcategories. `sizes` says how many each symbol has."""

    sizes: Integers
    rules: Scores
    """Probabilities, indexed by rule and then by the subcategories of its parent, left child and right child."""
    affinities: Scores
    """For each entry and subcategory x of its tag: P(word | x) over P(word | tag)."""

    def to_state(self) -> dict[str, Any]:
        """The grammar in the types of JSON. The arrays are mostly padding, so they are compressed."""
        arrays = {"rules": self.rules, "affinities": self.affinities}
        packed = {
            name: b64encode(zlib.compress(array.astype("<f8").tobytes())).decode() for name, array in arrays.items()
        }
        return {"sizes": self.sizes.tolist(), **packed}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        """The grammar that `to_state` turned into `state`."""
        most = max(state["sizes"])
        rules, affinities = (
            np.frombuffer(zlib.decompress(b64decode(state[name])), "<f8") for name in ("rules", "affinities")
        )
        return cls(np.array(state["sizes"]), rules.reshape(-1, most, most, most).copy(), affinities.reshape(-1, most))


def learn(bank: Treebank, coarse_rules: Scores, symbols: int, cycles: int, seed: int) -> Subcategories:
    """Learn subcategories from `bank` in `cycles` rounds of splitting and merging.

    `coarse_rules` has each rule's probability without subcategories, `symbols` is the number of symbols, and `seed`
    chooses the noise that tells the halves of a split apart.
    """
    random = np.random.default_rng(seed)
    model = Subcategories(
        np.ones(symbols, np.int64), coarse_rules.reshape(-1, 1, 1, 1), np.ones((len(bank.entry_tags), 1))
    )
    for _ in range(cycles):
        model = _fit(bank, _split(bank, model, random), _AFTER_SPLIT)
        model = _fit(bank, _merge(bank, model), _AFTER_MERGE)
    in_use = np.arange(model.sizes.max()) < model.sizes[:, None]
    return Subcategories(model.sizes, model.rules * in_use[bank.rule_symbols[:, 0], :, None, None], model.affinities)


def _expect(bank: Treebank, model: Subcategories) -> tuple[Scores, Scores, Scores]:
    """The E step: the inside and outside values of each node, and the expected count of each rule."""
    inside = np.zeros((len(bank.forest.symbols), model.affinities.shape[1]))
    inside[bank.leaves] = _PER_WORD * model.affinities[bank.entries]
    counts = np.zeros(model.rules.shape)
    outside, _ = sum_over(bank.forest, inside, model.sizes, model.rules, counts)
    counts *= model.rules
    return inside, outside, counts


def _fit(bank: Treebank, model: Subcategories, rounds: int) -> Subcategories:
    for _ in range(rounds):
        inside, outside, counts = _expect(bank, model)
        seen = _add_up(bank.entries, inside[bank.leaves] * outside[bank.leaves], len(bank.entry_tags))
        model = _maximise(bank, model.sizes, counts, seen)
    return model


def _maximise(bank: Treebank, sizes: Integers, counts: Scores, seen: Scores) -> Subcategories:
    """The M step: counts to probabilities. Against overfitting, each subcategory moves towards its symbol's mean."""
    parents, in_use = bank.rule_symbols[:, 0], np.arange(seen.shape[1]) < sizes[:, None]
    of_tags = _add_up(bank.entry_tags, seen, len(sizes))
    totals = _add_up(parents, counts.sum(axis=(2, 3)), len(sizes)) + of_tags
    counts /= np.maximum(totals, 1e-30)[parents, :, None, None]
    mean = counts.sum(axis=1, keepdims=True) / sizes[parents, None, None, None]
    counts *= 1 - _RULE_SMOOTHING
    counts += _RULE_SMOOTHING * mean  # also beyond a symbol's size, where no one looks

    usual = _shares(of_tags + 1e-9 * in_use)[bank.entry_tags]
    affinities = _shares(seen + _WORD_PRIOR * usual) / np.maximum(usual, 1e-30)
    affinities = ((1 - _WORD_SMOOTHING) * affinities + _WORD_SMOOTHING) * in_use[bank.entry_tags]
    return Subcategories(sizes, counts, affinities)


def _split(bank: Treebank, model: Subcategories, random: np.random.Generator) -> Subcategories:
    """Split subcategory x into 2x and 2x + 1, with noise so that EM can tell them apart. The root is not split."""
    rules = model.rules.repeat(2, axis=1).repeat(2, axis=2).repeat(2, axis=3) / 4
    rules[bank.rule_symbols[:, 2] == NONE] *= 2  # these have only one child to share their probability
    affinities = model.affinities.repeat(2, axis=1)
    rules *= random.uniform(1 - _NOISE, 1 + _NOISE, rules.shape)
    affinities *= random.uniform(1 - _NOISE, 1 + _NOISE, affinities.shape)
    return Subcategories(np.concatenate([[1], 2 * model.sizes[1:]]), rules, affinities)


def _merge(bank: Treebank, model: Subcategories) -> Subcategories:
    """Undo the half of the last splits whose loss costs the least likelihood."""
    inside, outside, counts = _expect(bank, model)
    symbols, posteriors = bank.forest.symbols, inside * outside
    pairs = inside.shape[1] // 2

    # What the likelihood would lose if one pair were a single subcategory, at each node in turn.
    shares = _shares(_add_up(symbols, posteriors, len(model.sizes)).reshape(-1, pairs, 2) + 1e-30)
    merged = (inside.reshape(-1, pairs, 2) * shares[symbols]).sum(axis=2) * outside.reshape(-1, pairs, 2).sum(axis=2)
    ratio = 1 - posteriors.reshape(-1, pairs, 2).sum(axis=2) + merged
    loss = _add_up(symbols, -np.log(np.maximum(ratio, 1e-30)), len(model.sizes))
    is_pair = np.arange(pairs) < model.sizes[:, None] // 2
    stays_split = is_pair & (loss > np.median(loss[is_pair]))

    is_new = np.stack([np.ones_like(stays_split), stays_split], axis=2).reshape(len(model.sizes), -1)
    in_use = np.arange(2 * pairs) < model.sizes[:, None]
    sizes = (is_new & in_use).sum(axis=1)
    becomes = np.eye(2 * pairs)[is_new.cumsum(axis=1) - 1][..., : sizes.max()] * in_use[..., None]
    parent, left, right = becomes[bank.rule_symbols.T]
    right[bank.rule_symbols[:, 2] == NONE] = becomes[0]
    counts = np.einsum(
        "rabc,rax,rby,rcz->rxyz", counts, parent, left, right, optimize=["einsum_path", (0, 1), (0, 2), (0, 1)]
    )
    seen = _add_up(bank.entries, posteriors[bank.leaves], len(bank.entry_tags))
    return _maximise(bank, sizes, np.ascontiguousarray(counts), np.einsum("ea,eax->ex", seen, becomes[bank.entry_tags]))


def _add_up(groups: Integers, rows: Scores, size: int) -> Scores:
    return np.stack([np.bincount(groups, column, size) for column in rows.T], axis=1)


def _shares(counts: Scores) -> Scores:
    shares: Scores = counts / counts.sum(axis=-1, keepdims=True)
    return shares
