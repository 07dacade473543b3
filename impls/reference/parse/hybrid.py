"""A parser that multiplies latent-variable grammars by a small neural network's odds for each span.

The two make different mistakes. The grammars know which phrases fit together, and the network reads the words on both
sides of a phrase. The network also prunes the chart, so the grammars score a forest of only the plausible nodes. As in
`ref/latent`, the tree with the most expected correct brackets is returned.
"""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from random import Random
from typing import Any, Self

import numpy as np
from scipy.special import expit

from harness.protocol import Example, Parse, Tree
from impls.reference._arrays import NONE, Flags, Scores
from impls.reference._saving import Saveable
from impls.reference.parse._chart import cell, word_cells
from impls.reference.parse._forest import Blocks, Floats, Forest, posteriors_in
from impls.reference.parse._packing import pack, unpack
from impls.reference.parse._projection import expected_uses
from impls.reference.parse._span_model import Described, SpanModel
from impls.reference.parse._split_merge import entry_counts, learn
from impls.reference.parse._tables import Tables
from impls.reference.parse._variants import varied_copies
from impls.reference.parse._word_features import Features, describe
from impls.reference.parse._word_lexicon import Entry, WordClasses, WordLexicon
from impls.reference.parse._x_bar import XBar, block_starts
from impls.reference.parse.brackets import Decoder
from impls.reference.parse.grammar import Counts, count_rules, normalise
from impls.reference.parse.markov import debinarise, markovise
from impls.reference.parse.notation import read_grammar, write_grammar
from impls.reference.parse.treebank import clean

__all__ = ["Hybrid"]

_VARIATION = (0.5, 1.0, 1.0)
"""How much each copy of the treebank is varied. The grammars learn from the first, and the network from all."""

_BEAMS = ((-9.0, 100), (-13.0, 300))
"""The least log odds of a node that is tried, and the most nodes for each word: at first, and if no tree is left."""

_LEAST_EDGES = (1e-5, 1e-4)  # posteriors: in the plain grammar, and then in the first with subcategories
_PHRASE_WEIGHT = 0.3  # of the network's log odds, against the grammar's log probability
_PRIOR_WEIGHT = 0.7  # of a tag's frequency
_PRICE = 0.5


@dataclass
class Hybrid(Saveable):
    """A parser that learns subcategories of the treebank's labels, and a network that scores spans.

    Args:
        cycles: Rounds of splitting and merging, from 1 to 5. A label gets at most 2 ** `cycles` subcategories.
        grammars: How many grammars to learn and average.
        units: The width of the network's layers.
        epochs: The network's passes over the training trees.
        clusters: Whether to use the Brown clusters and WordNet classes of English words.
        variants: Whether to learn also from questions, commands, fragments and careless spellings that are made from
            the training trees. It is meant for English trees with the Penn Treebank's labels.
        seed: Chooses the random starts and the variants.
        max_words: A longer sentence raises ValueError.
    """

    _task = "parse"
    _name = "ref/hybrid"

    cycles: int = 4
    grammars: int = 4
    units: int = 64
    epochs: int = 12
    clusters: bool = True
    variants: bool = True
    seed: int = 0
    max_words: int = 250

    def __post_init__(self) -> None:
        if not 1 <= self.cycles <= 5 or min(self.grammars, self.units, self.epochs) < 1 or self.seed < 0:
            raise ValueError("cycles must be from 1 to 5, grammars, units and epochs at least 1, and seed at least 0")

    def learn(self, treebank: Iterable[Tree]) -> None:
        """Learn from the trees of `treebank`, which may still have traces and function tags."""
        trees, random = list(filter(None, map(clean, treebank))), Random(self.seed)
        if not trees:
            raise ValueError("there are no trees to learn from")
        copies = varied_copies(trees, _VARIATION[: self.epochs], random) if self.variants else [trees]
        lessons = [[(markovise(tree, h=0), describe(tree.words(), self.clusters)) for tree in copy] for copy in copies]
        self._use_frame(_frame(tree for tree, _ in lessons[0]))
        self._use_grammars(*self._learn_grammars(lessons[0]))
        self._spans = SpanModel.learn(lessons, self._x_bar.tables.numbers, self.units, self.epochs, self.seed)

    def parse(self, words: Sequence[str]) -> Parse | None:
        """The tree over `words` with the most expected correct brackets, or None if there are no words.

        If the grammars have no tree among the spans that the network finds plausible, the network decides alone, and
        the result has `fell_back` set.
        """
        if len(words) > self.max_words:
            raise ValueError(f"the sentence has {len(words):,} words, and max_words is {self.max_words}")
        if not words:
            return None
        described = describe(words, self.clusters)
        log_odds = self._spans.log_odds(described)
        tries = (self._posteriors(described, log_odds, self._likely(log_odds, len(words), *beam)) for beam in _BEAMS)
        found = next(filter(None, tries), None)
        (nodes, tags), columns = found or self._guesses(log_odds, len(words)), self._decoder.columns
        return Parse(debinarise(self._decoder.tree(nodes[:, columns], tags[:, columns], words)), fell_back=not found)

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        """Learn from the trees of `examples`."""
        self.learn(example.target for example in examples)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse | None]:
        """The best tree of each sentence."""
        return [self.parse(words) for words in sentences]

    def _likely(self, log_odds: Floats, length: int, least: float, most: int) -> Flags:
        """The root, each word's best tag, and the nodes above the `least` log odds, up to the `most` for each word."""
        likely = log_odds > least
        if np.count_nonzero(likely) > most * length:
            likely = log_odds > np.partition(log_odds[likely], -most * length)[-most * length]
        at_words = word_cells(length)
        likely[at_words, np.where(self._tag_shares > 0, log_odds[at_words], -np.inf).argmax(axis=1)] = True
        likely[cell(0, length), 0] = True
        return likely

    def _posteriors(self, words: Sequence[Features], log_odds: Floats, likely: Flags) -> tuple[Scores, Scores] | None:
        """The probability of each symbol over each span, and as each word's tag. None if `likely` holds no tree."""
        forest, at_words = self._x_bar.forest(likely, len(words))
        positions, tags = np.nonzero((at_words != NONE) & (self._tag_shares > 0))
        leaves, of_nodes = at_words[positions, tags], log_odds[likely].astype(float)
        # Dividing by the tag's frequency turns P(tag | words) into something like the grammar's P(word | tag).
        weights = expit(of_nodes[leaves])[:, None] / self._tag_shares[tags, None] ** _PRIOR_WEIGHT
        bonuses = _PHRASE_WEIGHT * of_nodes
        plain = posteriors_in(forest, self._x_bar.plain_rules, leaves, weights, bonuses)
        if not plain.nodes.any():
            return None
        forest, is_kept = _pruned(forest, plain.edges, _LEAST_EDGES[0]), plain.leaves > _LEAST_EDGES[0]
        positions, tags, leaves, weights = positions[is_kept], tags[is_kept], leaves[is_kept], weights[is_kept]
        entries = [_entry(tag, words[at]) for at, tag in zip(positions.tolist(), tags.tolist(), strict=True)]
        affinities, found = self._words.affinities(entries), []
        for number, rules in enumerate(self._rules):
            found.append(posteriors_in(forest, rules, leaves, weights * affinities[:, number], bonuses))
            if number == 0:
                forest = _pruned(forest, found[0].edges, _LEAST_EDGES[1])
        if not found[0].nodes.any():
            return None
        nodes, of_tags = np.zeros(likely.shape), np.zeros(at_words.shape)
        nodes[likely] = np.mean([each.nodes for each in found], axis=0)
        of_tags[positions, tags] = np.mean([each.leaves for each in found], axis=0)
        return nodes, of_tags

    def _guesses(self, log_odds: Floats, length: int) -> tuple[Scores, Scores]:
        """What `_posteriors` would give, from the network alone."""
        nodes, is_tag = expit(log_odds.astype(float)), self._tag_shares > 0
        at_words = word_cells(length)
        tags = nodes[at_words] * is_tag
        nodes[:, is_tag], nodes[:, 0] = 0, 0
        nodes[at_words] += tags
        return nodes, tags

    def _learn_grammars(self, lesson: Sequence[Described]) -> tuple[WordClasses, list[Blocks], list[Floats]]:
        numbers, entries = self._x_bar.tables.numbers, dict[Entry, int]()
        tags = (numbers[node.label] for tree, _ in lesson for node in tree.nodes() if node.word is not None)
        of_leaves = map(_entry, tags, (word for _, words in lesson for word in words))
        leaves = np.array([entries.setdefault(entry, len(entries)) for entry in of_leaves])
        bank, classes = self._x_bar.treebank([tree for tree, _ in lesson], leaves), WordClasses(list(entries))
        seeds = range(self.seed * self.grammars, (self.seed + 1) * self.grammars)
        models = [learn(bank, self.cycles, seed, classes.leave_one_out) for seed in seeds]
        seen = [entry_counts(bank, each).astype(np.float32) for each in models]
        return classes, [each.rules for each in models], seen

    def _use_frame(self, frame: str) -> None:
        self._frame, tables = frame, Tables(read_grammar(frame))
        self._x_bar, self._decoder, uses = XBar(tables), Decoder(tables, _PRICE), expected_uses(tables.grammar)
        tags = np.array([uses[symbol] * tables.grammar.lexicon.get((symbol, "word"), 0) for symbol in tables.symbols])
        self._tag_shares = tags / tags.sum()

    def _use_grammars(self, classes: WordClasses, rules: list[Blocks], seen: list[Floats]) -> None:
        self._entries, self._rules, self._seen = classes.entries, rules, seen
        self._words = WordLexicon(classes, [each.astype(float) for each in seen], [each.sizes for each in rules])

    def _state(self) -> dict[str, Any]:
        return {
            "options": asdict(self),
            "frame": self._frame,
            "entries": self._entries,
            "rules": [{"sizes": each.sizes.tolist(), "values": pack(each.values)} for each in self._rules],
            "seen": list(map(pack, self._seen)),
            "spans": self._spans.to_state(),
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        parser, rules = cls(**state["options"]), []
        parser._use_frame(state["frame"])
        for each in state["rules"]:
            sizes, values = np.array(each["sizes"]), unpack(each["values"])
            rules.append(Blocks(sizes, block_starts(sizes, parser._x_bar.rule_symbols), values))
            if sizes.min() < 1 or len(values) != rules[-1].starts[-1]:
                raise ValueError("a grammar's probabilities do not fit its subcategories")
        parser._use_grammars(WordClasses(list(map(tuple, state["entries"]))), rules, list(map(unpack, state["seen"])))
        parser._spans = SpanModel.from_state(state["spans"])
        return parser


def _frame(trees: Iterable[Tree]) -> str:
    """The text of the binarised `trees`' grammar, with every word written as `word`."""
    rules, lexicon = count_rules(trees)
    tags: dict[tuple[str, str], float] = {}
    for (tag, _), count in lexicon.items():
        tags[tag, "word"] = tags.get((tag, "word"), 0) + count
    return write_grammar(normalise(Counts(rules, tags)))


def _entry(tag: int, word: Features) -> Entry:
    return tag, word.shape, word.last_2, word.path_6, word.cluster, word.word


def _pruned(forest: Forest, posteriors: Scores, least: float) -> Forest:
    return forest._replace(edges=forest.edges[posteriors > least])


# Compile now, or load the compiled code, so that no sentence pays for it.
_tiny = Hybrid(cycles=1, grammars=1, units=2, epochs=1, clusters=False, variants=False)
_tiny.learn([Tree("S", (Tree("A", ("a",)),) * 2)])
_tiny.parse("aa")
