"""A probabilistic context-free grammar, and how to read one off a treebank."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from harness.protocol import Example, Parse, Tree
from impls.reference.parse.markov import debinarise, markovise
from impls.reference.parse.treebank import ROOT, clean
from impls.reference.parse.unknown import Scheme, Vocabulary, with_words

__all__ = ["Grammar", "TreebankParser", "induce"]


@dataclass(frozen=True)
class Grammar:
    """The probabilities of one symbol's rules, in both tables together, sum to 1."""

    rules: Mapping[tuple[str, tuple[str, ...]], float]
    """(parent, children) to probability."""
    lexicon: Mapping[tuple[str, str], float]
    """(tag, terminal) to probability."""
    start: str = ROOT


def induce(trees: Iterable[Tree], start: str = ROOT) -> Grammar:
    """Maximum likelihood: a rule's count over its parent's."""
    parents: Counter[str] = Counter()
    rules: Counter[tuple[str, tuple[str, ...]]] = Counter()
    lexicon: Counter[tuple[str, str]] = Counter()
    for tree in trees:
        for node in tree.nodes():
            parents[node.label] += 1
            if node.word is not None:
                lexicon[node.label, node.word] += 1
            else:
                rules[node.label, tuple(child.label for child in node.subtrees)] += 1
    return Grammar(
        {rule: count / parents[rule[0]] for rule, count in rules.items()},
        {entry: count / parents[entry[0]] for entry, count in lexicon.items()},
        start,
    )


@dataclass
class TreebankParser:
    """All of a treebank parser but its search, so that two searches can be compared on the very same grammar.

    `h` and `v` are those of `markovise`; `unk` and `threshold` are those of `Vocabulary`.
    """

    h: int | None = 2
    v: int = 2
    unk: Scheme = "signature"
    threshold: int = 1
    grammar: Grammar = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if self.v < 1 or self.threshold < 0 or (self.h is not None and self.h < 0):
            raise ValueError("v must be at least 1, and h and threshold at least 0")

    def learn(self, treebank: Iterable[Tree]) -> None:
        trees = list(filter(None, map(clean, treebank)))
        sentences = [tree.words() for tree in trees]
        self._vocabulary = Vocabulary(sentences, self.unk, self.threshold)
        self.grammar = induce(
            markovise(with_words(tree, self._vocabulary.terminals(words)), self.h, self.v)
            for tree, words in zip(trees, sentences, strict=True)
        )
        self._prepare(self.grammar)

    def parse(self, words: Sequence[str]) -> Parse | None:
        """The most probable tree, in the treebank's own shape; None if the grammar has none."""
        best = self._search(self._vocabulary.terminals(words))
        return best and Parse(with_words(debinarise(best.tree), words), best.log_probability)

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        self.learn(example.target for example in examples)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse | None]:
        return [self.parse(words) for words in sentences]

    def _prepare(self, grammar: Grammar) -> None:
        """Get ready to search this grammar."""
        raise NotImplementedError

    def _search(self, terminals: Sequence[str]) -> Parse | None:
        """The best tree over the terminals, in the grammar's own symbols."""
        raise NotImplementedError
