"""spaCy's lemmatisers: a table, rules that go by the tag, and those rules after a trained tagger."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from harness.protocol import Unavailable, characters
from impls.spacy._pipelines import blank, document, trained


class _Lemmatiser:
    _nlp: Language

    def _document(self, words: Sequence[str]) -> Doc:
        return document(self._nlp, words)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return [[token.lemma_ for token in each] for each in self._nlp.pipe(map(self._document, sentences))]


@dataclass
class Lookup(_Lemmatiser):
    """spaCy's lemmatiser that looks each word up in a table for the language `lang`, and ignores tags."""

    mode: ClassVar[str] = "lookup"
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = blank(self.lang)
        try:
            self._nlp.add_pipe("lemmatizer", config={"mode": self.mode})
            self._nlp.initialize()
        except ValueError:
            raise Unavailable(f"spaCy has no {self.mode} lemmatiser for the language {self.lang!r}.") from None


class Rule(Lookup):
    """spaCy's suffix rules for each tag, in the language `lang`. A word with no tag is only put in lower case."""

    mode = "rule"

    def _document(self, words: Sequence[str]) -> Doc:
        return document(self._nlp, words, [getattr(word, "tag", "").strip("_") for word in words])


@dataclass
class Trained(_Lemmatiser):
    """The lemmatiser of a trained pipeline, which tags the words itself and ignores any tags that they have.

    `model` is the pipeline's package or folder. By default it is `SPACY_MODEL`, or else the small model for `lang`.
    """

    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, "lemmatizer", also=("tagger", "morphologizer", "attribute_ruler"))


class _Stemmer(_Lemmatiser):
    lang: str

    def predict(self, words: Sequence[str]) -> list[str]:  # type: ignore[override]
        """The lemma of each word, in lower case. Each word is treated as a sentence of its own."""
        return characters.lower_each([lemma for [lemma] in super().predict([[word] for word in words])], self.lang)


class LookupStemmer(_Stemmer, Lookup):
    """spaCy's table of lemmas for the language `lang`, as a stemmer."""


class TrainedStemmer(_Stemmer, Trained):
    """A trained pipeline's lemmatiser as a stemmer. The options are those of `Trained`."""
