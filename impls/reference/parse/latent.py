"""A latent-variable parser: each label has subcategories, learned from the training trees by split-merge EM.

EM finds a different grammar from each random start, so several are learned and their posteriors averaged (after Petrov,
2010). Parsing is coarse to fine. The grammar without subcategories prunes the chart to a small forest, the grammars
with them score that forest, and the tree with the most expected correct brackets is returned.
"""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from harness.protocol import Example, Parse, Tree, characters
from impls.reference._saving import Saveable
from impls.reference.parse._chart import Scores, cell
from impls.reference.parse._forest import NONE, Forest, Integers, posteriors_in
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._split_merge import Subcategories, learn
from impls.reference.parse._x_bar import XBar, blocks, padded
from impls.reference.parse.brackets import PRICE, Decoder
from impls.reference.parse.cky import CKY
from impls.reference.parse.grammar import Entry
from impls.reference.parse.inside_outside import InsideOutside
from impls.reference.parse.markov import debinarise, markovise
from impls.reference.parse.treebank import clean
from impls.reference.parse.unknown import replace_rare_words, signature, with_words

__all__ = ["Latent"]

_RARE = 2  # a word seen this often or less shares its subcategories with its signature
_LEAST_NODE, _LEAST_EDGE = 1e-4, 1e-6  # posteriors: in the plain grammar, and then in the first with subcategories


@dataclass
class Latent(Saveable):
    """A parser that learns subcategories of the treebank's labels.

    Args:
        cycles: Rounds of splitting and merging, from 1 to 5. A label gets at most 2 ** `cycles` subcategories.
        grammars: How many grammars to learn and average.
        seed: Chooses their random starts.
        max_words: A longer sentence raises ValueError.
    """

    _task = "parse"
    _name = "ref/latent"

    cycles: int = 4
    grammars: int = 4
    seed: int = 0
    max_words: int = 150

    def __post_init__(self) -> None:
        if not 1 <= self.cycles <= 5 or self.grammars < 1:
            raise ValueError("cycles must be from 1 to 5, and grammars at least 1")

    def learn(self, treebank: Iterable[Tree]) -> None:
        """Learn the grammars from the trees of `treebank`, which may still have traces and function tags."""
        trees = list(filter(None, map(clean, treebank)))
        plain = CKY(h=0, v=1, smooth="lexicon", fallback=False, max_words=self.max_words)
        plain.learn(trees)
        binary = [markovise(tree, h=0) for tree in replace_rare_words(trees, threshold=_RARE)]
        self._use(
            plain, dict.fromkeys((node.label, node.word) for tree in binary for node in tree.nodes() if node.word)
        )
        leaves = (self._entries[node.label, node.word] for tree in binary for node in tree.nodes() if node.word)
        bank = self._x_bar.treebank(binary, np.fromiter(leaves, np.int64))
        seeds = range(self.seed * self.grammars, (self.seed + 1) * self.grammars)
        self._models = [learn(bank, self.cycles, seed) for seed in seeds]

    def parse(self, words: Sequence[str]) -> Parse | None:
        """The tree over `words` with the most expected correct brackets, or None if there is no tree."""
        if not 0 < len(words) <= self.max_words:
            return self._plain.parse(words)  # which refuses it
        terminals = self._plain.vocabulary.terminals(words)
        likely = self._coarse.sums(terminals).posteriors() > _LEAST_NODE
        if not likely[cell(0, len(words)), 0]:
            return None
        forest, at_words = self._x_bar.forest(likely, len(words))
        scores = self._coarse.tables.word_scores(terminals)
        is_leaf = (at_words != NONE) & (scores > -np.inf)
        # P(word | tag) over P(word): a constant factor for each word, which keeps the sums within a float.
        weights = np.exp(scores) / (np.exp(scores) @ self._tag_shares)[:, None]
        of_nodes, of_leaves = self._posteriors(
            forest, at_words[is_leaf], weights[is_leaf], self._leaf_entries(words, is_leaf)
        )
        if not of_nodes.any():
            best = self._plain.parse(words)
            return best and Parse(best.tree, fell_back=True)
        posteriors, tags, columns = np.zeros(likely.shape), np.zeros(scores.shape), self._decoder.columns
        posteriors[likely], tags[is_leaf] = of_nodes, of_leaves
        return Parse(
            with_words(debinarise(self._decoder.tree(posteriors[:, columns], tags[:, columns], terminals)), words)
        )

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        """Learn the grammars from the trees of `examples`."""
        self.learn(example.target for example in examples)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse | None]:
        """The best tree of each sentence, or None where there is no tree."""
        return [self.parse(words) for words in sentences]

    def _posteriors(
        self, forest: Forest, leaves: Integers, weights: Scores, entries: Integers
    ) -> tuple[Scores, Scores]:
        """The posterior of each node, and of each leaf as its word's tag, averaged over the grammars."""
        of_nodes, of_leaves = np.zeros(len(forest.symbols)), np.zeros(len(leaves))
        for number, model in enumerate(self._models):
            in_use = np.arange(model.affinities.shape[1]) < model.rules.sizes[forest.symbols[leaves], None]
            affinities = np.where(entries[:, None] == NONE, in_use, model.affinities[entries])
            found = posteriors_in(forest, model.rules, leaves, weights[:, None] * affinities, np.zeros(len(of_nodes)))
            of_nodes += found.nodes / len(self._models)
            of_leaves += found.leaves / len(self._models)
            if number == 0:
                forest = forest._replace(edges=forest.edges[found.edges > _LEAST_EDGE])
        return of_nodes, of_leaves

    def _leaf_entries(self, words: Sequence[str], is_leaf: Any) -> Integers:
        symbols, known = self._coarse.tables.symbols, self._known
        keys = [word if word in known else signature(word, position == 0) for position, word in enumerate(words)]
        if words[0] not in known and characters.lower(words[0]) in known:
            keys[0] = characters.lower(words[0])
        return np.array(
            [self._entries.get((symbols[tag], keys[at]), NONE) for at, tag in np.argwhere(is_leaf)], np.int64
        )

    def _use(self, plain: CKY, entries: Iterable[Entry]) -> None:
        self._plain, self._coarse = plain, InsideOutside(plain.pcfg)
        tables, uses = self._coarse.tables, expected_uses(plain.pcfg)
        self._entries = {entry: number for number, entry in enumerate(entries)}
        self._known = {word for _, word in self._entries}
        self._decoder = Decoder(tables, PRICE)
        tags = {tag for tag, _ in plain.pcfg.lexicon}
        self._tag_shares = np.array([uses[symbol] * (symbol in tags) for symbol in tables.symbols])
        self._tag_shares /= self._tag_shares.sum()
        self._x_bar = XBar(tables)

    def _state(self) -> dict[str, Any]:
        return {
            "options": {
                "cycles": self.cycles,
                "grammars": self.grammars,
                "seed": self.seed,
                "max_words": self.max_words,
            },
            "plain": self._plain._state(),
            "entries": list(self._entries),
            "models": [_to_state(model, self._x_bar.rule_symbols) for model in self._models],
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        parser = cls(**state["options"])
        parser._use(CKY._restore(state["plain"]), map(tuple, state["entries"]))
        parser._models = [_from_state(model, parser._x_bar.rule_symbols) for model in state["models"]]
        return parser


def _to_state(model: Subcategories, rule_symbols: Integers) -> dict[str, Any]:
    """A grammar in the types of JSON. The arrays are mostly padding, so they are compressed."""
    arrays = {"rules": padded(model.rules, rule_symbols).astype(np.float64), "affinities": model.affinities}
    packed = {name: b64encode(zlib.compress(array.astype("<f8").tobytes())).decode() for name, array in arrays.items()}
    return {"sizes": model.rules.sizes.tolist(), **packed}


def _from_state(state: dict[str, Any], rule_symbols: Integers) -> Subcategories:
    sizes, most = np.array(state["sizes"]), max(state["sizes"])
    rules, affinities = (
        np.frombuffer(zlib.decompress(b64decode(state[name])), "<f8") for name in ("rules", "affinities")
    )
    return Subcategories(blocks(rules.reshape(-1, most, most, most), sizes, rule_symbols), affinities.reshape(-1, most))


# Compile now, or load the compiled code, so that no sentence pays for it.
_tiny = Latent(cycles=1, grammars=1)
_tiny.learn([Tree("S", (Tree("A", ("a",)),) * 2)])
_tiny.parse("aa")
