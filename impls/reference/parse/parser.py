"""The steps that treebank parsers share: estimating a grammar, mapping unseen words, and restoring the tree's shape.

A subclass supplies only the search, so searches can be compared on the very same grammar.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, Protocol, Self

from harness.protocol import Example, FileText, Parse, Tree
from impls.reference._saving import Saveable
from impls.reference.parse._projection import project
from impls.reference.parse.grammar import Counts, Grammar, binarised, count_rules, normalise
from impls.reference.parse.markov import coarsen, debinarise, markovise
from impls.reference.parse.notation import read_grammar, write_grammar
from impls.reference.parse.smoothing import smooth_lexicon, smooth_rules
from impls.reference.parse.treebank import clean
from impls.reference.parse.unknown import Scheme, Vocabulary, replace_rare_words, with_words

__all__ = ["Search", "TreebankParser"]


class Search(Protocol):
    """An algorithm that finds a tree under one binary grammar."""

    def parse(self, terminals: Sequence[str], /) -> Parse | None:
        """The best tree over `terminals`, in the grammar's own symbols, or None if there is no tree."""


@dataclass
class TreebankParser(Saveable):
    """A parser that learns a Markovised grammar from a treebank. Subclasses choose how to search it.

    Args:
        h: How many of the remaining siblings a binarised label names. None means all of them.
        v: One more than the number of ancestors that a label names.
        unk: Whether rare and unseen words become one class ("plain") or a class by their spelling ("signature").
        threshold: A word seen this often or less is rare.
        tags: Whether part-of-speech tags name their parent.
        smooth: What to smooth. A smoothed lexicon keeps every word, and ignores `unk` and `threshold`.
        em: Rounds of inside-outside re-estimation on the training sentences.
        em_on: Whether those rounds respect the training trees' "brackets", or see only their "words".
        fallback: Whether a sentence with no parse is tried again, with a grammar that has no context in its labels.
        max_words: A longer sentence raises ValueError.
        grammar: A grammar file to parse with, in place of learning one.
    """

    _task = "parse"

    h: int | None = 2
    v: int = 2
    unk: Scheme = "signature"
    threshold: int = 1
    tags: bool = False
    smooth: Literal["none", "lexicon", "rules", "both"] = "none"
    em: int = 0
    em_on: Literal["brackets", "words"] = "brackets"
    fallback: bool = True
    max_words: int = 150
    grammar: FileText | None = None

    def __post_init__(self) -> None:
        if self.v < 1 or min(self.threshold, self.em, self.h or 0) < 0:
            raise ValueError("v must be at least 1, and h, threshold and em at least 0")
        self._likelihoods: list[float] = []
        if self.grammar:
            self.use(binarised(read_grammar(self.grammar.text, self.grammar.name)))

    @property
    def learns(self) -> bool:
        """Whether the parser needs training trees, which it does unless it was given `grammar`."""
        return self.grammar is None

    def learn(self, treebank: Iterable[Tree]) -> None:
        """Estimate a grammar from the trees of `treebank`, which may still have traces and function tags."""
        trees = list(filter(None, map(clean, treebank)))
        smooths_lexicon = self.smooth in ("lexicon", "both")
        if not smooths_lexicon:
            trees = replace_rare_words(trees, self.unk, self.threshold)
        binary = [markovise(tree, self.h, self.v, self.tags) for tree in trees]
        rules, lexicon = count_rules(binary)
        if smooths_lexicon:
            openers = (next((node.label, node.word) for node in tree.nodes() if node.word) for tree in trees)
            lexicon = smooth_lexicon(lexicon, openers)
        grammar = normalise(Counts(smooth_rules(rules) if self.smooth in ("rules", "both") else rules, lexicon))
        self.use(self._reestimated(grammar, trees) if self.em else grammar, binary)

    def use(self, grammar: Grammar, trees: Sequence[Tree] = ()) -> None:
        """Parse with this binary `grammar` from now on.

        `trees` are the binarised trees that it was estimated from, if there are any. Beam search learns from them.
        """
        self.pcfg = grammar
        self.vocabulary = Vocabulary.of(grammar.lexicon, is_smoothed=self.smooth in ("lexicon", "both"))
        self._search = self._new_search(grammar, trees)
        self._coarse_search = self._new_exact_search(project(grammar, coarsen)) if self.fallback else None

    def parse(self, words: Sequence[str]) -> Parse | None:
        """The best tree over `words`, in the treebank's own labels and shape, or None if there is no tree."""
        if len(words) > self.max_words:
            raise ValueError(f"the sentence has {len(words):,} words, and max_words is {self.max_words}")
        terminals = self.vocabulary.terminals(words)
        best = self._search.parse(terminals) if words else None
        if best is None and words and self._coarse_search and (coarse := self._coarse_search.parse(terminals)):
            best = Parse(coarse.tree, fell_back=True)
        if best is None:
            return None
        tree, *others = (with_words(debinarise(tree), words) for tree in (best.tree, *best.alternatives))
        return replace(best, tree=tree, alternatives=tuple(others))

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        """Estimate a grammar from the trees of `examples`."""
        self.learn(example.target for example in examples)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse | None]:
        """The best tree of each sentence, or None where there is no tree."""
        return [self.parse(words) for words in sentences]

    def facts(self) -> dict[str, float]:
        """The log likelihood of the training sentences before EM and after each round. Empty without `em`."""
        return {f"em_likelihood_{step}": likelihood for step, likelihood in enumerate(self._likelihoods)}

    def _new_search(self, grammar: Grammar, trees: Sequence[Tree]) -> Search:
        return self._new_exact_search(grammar)

    def _new_exact_search(self, grammar: Grammar) -> Search:
        raise NotImplementedError

    def _reestimated(self, grammar: Grammar, trees: Sequence[Tree]) -> Grammar:
        from impls.reference.parse.em import Bracketed, reestimate  # its kernels are no cost of other parsers

        sentences = [Bracketed.of(tree, self.em_on == "brackets") for tree in trees]
        steps = list(reestimate(grammar, [each for each in sentences if len(each.words) <= self.max_words], self.em))
        self._likelihoods = [step.log_likelihood for step in steps]
        return steps[-1].grammar

    def _state(self) -> dict[str, Any]:
        options = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "grammar"}
        return {"options": options, "grammar": write_grammar(self.pcfg)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        parser = cls(**state["options"])
        parser.use(read_grammar(state["grammar"]))
        return parser
