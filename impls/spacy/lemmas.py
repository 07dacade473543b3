"""spaCy's lemmatisers: a table, rules that go by the tag, and those rules after a trained tagger."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from harness.protocol import Unavailable
from impls.spacy._pipelines import blank, document, trained


class _Lemmatiser:
    _nlp: Language

    def _document(self, words: Sequence[str]) -> Doc:
        return document(self._nlp, words)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [[token.lemma_ for token in each] for each in self._nlp.pipe(map(self._document, sentences))]


@dataclass
class Lookup(_Lemmatiser):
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
    """Without tags, it only folds case."""

    mode = "rule"

    def _document(self, words: Sequence[str]) -> Doc:
        return document(self._nlp, words, [getattr(word, "tag", "").strip("_") for word in words])


@dataclass
class Trained(_Lemmatiser):
    """It tags the words itself, whether or not they come with tags."""

    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, "lemmatizer", also=("tagger", "morphologizer", "attribute_ruler"))


class LookupStemmer(Lookup):
    """Each word alone."""

    def predict(self, words: Sequence[str]) -> list[str]:  # type: ignore[override]
        return [lemma.lower() for [lemma] in super().predict([[word] for word in words])]


class TrainedStemmer(Trained):
    """Each word alone."""

    def predict(self, words: Sequence[str]) -> list[str]:  # type: ignore[override]
        return [lemma.lower() for [lemma] in super().predict([[word] for word in words])]
