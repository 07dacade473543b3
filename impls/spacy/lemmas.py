"""spaCy's lemmatisers: a table, rules that go by the tag, those rules after a trained tagger, and learned edits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy import training
from spacy.language import Language
from spacy.tokens import Doc

from harness.protocol import Example, Tagged, Unavailable, characters
from impls.spacy._pipelines import blank, document, trained
from impls.spacy._training import train

_EPOCHS, _WORDS_TO_LEARN = 10, 1_000_000


class _Lemmatiser:
    _nlp: Language

    def _document(self, words: Sequence[str]) -> Doc:
        return document(self._nlp, words)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return [[token.lemma_ for token in each] for each in self._nlp.pipe(map(self._document, sentences))]


@dataclass
class _FromTables(_Lemmatiser):
    mode: ClassVar[str]
    lang: str = "en"

    def __post_init__(self) -> None:
        try:
            self._nlp = blank(self.lang)
            lemmatiser = self._nlp.add_pipe("lemmatizer", config={"mode": self.mode})
            self._nlp.initialize()
        except (ValueError, Unavailable):  # the languages whose tokenisers need other packages have no tables either
            raise Unavailable(f"spaCy has no {self.mode} lemmatiser for the language {self.lang!r}.") from None
        self._lookups = lemmatiser.lookups  # type: ignore[attr-defined]


@dataclass
class Lookup(_FromTables):
    """spaCy's lemmatiser that looks each word up in a table for the language `lang`, and ignores tags.

    The table minds case. With `any_case`, a word that it lacks is looked up in lower case.
    """

    mode = "lookup"
    any_case: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._table = self._lookups.get_table("lemma_lookup", {})

    def _document(self, words: Sequence[str]) -> Doc:
        if self.any_case:
            words = [word if word.islower() or word in self._table else word.lower() for word in words]
        return document(self._nlp, words)


class Rule(_FromTables):
    """spaCy's suffix rules for each tag, in the language `lang`. They need words that are `Tagged`."""

    mode = "rule"

    def __post_init__(self) -> None:
        super().__post_init__()
        knows_auxiliaries = any("aux" in self._lookups.get_table(name, {}) for name in ("lemma_rules", "lemma_exc"))
        self._renamed = {"_": ""} if knows_auxiliaries else {"_": "", "AUX": "VERB"}

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence. Raises `Unavailable` if no word has a tag."""
        if any(sentences) and not any(isinstance(word, Tagged) for words in sentences for word in words):
            raise Unavailable(
                "Its rules go by part of speech, and these words have no tags. "
                "Use a dataset that gives them, such as ud-ewt-tagged, or spacy/trained, which has a tagger."
            )
        return super().predict(sentences)

    def _document(self, words: Sequence[str]) -> Doc:
        tags = (getattr(word, "tag", "") for word in words)
        return document(self._nlp, words, [self._renamed.get(tag, tag) for tag in tags])


@dataclass
class EditTrees(_Lemmatiser):
    """spaCy's trainable lemmatiser: a small convolutional network chooses the edits that turn a word into its lemma.

    It learns any language, and ignores tags.

    Args:
        epochs: The most passes over the training data. The best on a held-out tenth of it is kept. By default 10, or
            as many as fit in a million words, so that a large treebank is learned within a job's time limit.
        min_tree_freq: How often the edits must occur in training to be learned.
        top_k: How many of the likeliest edits to try, until one fits the word.
        seed: Decides the first weights and the order of the examples.
    """

    epochs: int | None = None
    min_tree_freq: int = 1
    top_k: int = 10
    seed: int = 0

    def __post_init__(self) -> None:
        if any(each is not None and each < 1 for each in (self.epochs, self.min_tree_freq, self.top_k)):
            raise ValueError("epochs, min_tree_freq and top_k must be at least 1")

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Learn from the words and lemmas of `examples`."""
        self._nlp = blank("xx")  # the words are given, so no language's tokeniser has to be installed
        self._nlp.add_pipe("trainable_lemmatizer", config={"min_tree_freq": self.min_tree_freq, "top_k": self.top_k})
        words = sum(len(example.input) for example in examples)
        epochs = self.epochs or max(1, min(_EPOCHS, _WORDS_TO_LEARN // max(1, words)))
        pairs = [training.Example(self._document(each.input), self._with_lemmas(each)) for each in examples]
        train(self._nlp, "trainable_lemmatizer", pairs, score="lemma_acc", epochs=epochs, patience=2, seed=self.seed)

    def _with_lemmas(self, example: Example[Sequence[str], Sequence[str | None]]) -> Doc:
        doc = self._document(example.input)
        for token, lemma in zip(doc, example.target, strict=True):
            token.lemma_ = lemma or ""
        return doc


@dataclass
class Trained(_Lemmatiser):
    """The lemmatiser of a trained pipeline, which tags the words itself and ignores any tags that they have.

    `model` is the pipeline's package or folder. By default it is `SPACY_MODEL`, or else the small model for `lang`.
    """

    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, "lemmatizer", also=("tagger", "morphologizer", "attribute_ruler"))


class LookupStemmer(_FromTables):
    """spaCy's table of lemmas for the language `lang`, as a stemmer."""

    mode = "lookup"

    def predict(self, words: Sequence[str]) -> list[str]:  # type: ignore[override]
        """The lemma of each word, in lower case. A table ignores context, so the words share one document."""
        return characters.lower_each(super().predict([words])[0], self.lang)


class TrainedStemmer(Trained):
    """A trained pipeline's lemmatiser as a stemmer. The options are those of `Trained`."""

    def predict(self, words: Sequence[str]) -> list[str]:  # type: ignore[override]
        """The lemma of each word, in lower case. Each word is treated as a sentence of its own."""
        return characters.lower_each([lemma for [lemma] in super().predict([[word] for word in words])], self.lang)
