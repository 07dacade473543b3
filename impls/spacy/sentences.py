"""spaCy's three ways to find sentences: by rule, by a small tagger, and from a dependency parse."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy.language import Language

from impls.spacy._pipelines import blank, trained


class _Splitter:
    _nlp: Language

    def predict(self, paragraphs: Sequence[str]) -> list[list[tuple[int, int]]]:
        return [[(each.start_char, each.end_char) for each in doc.sents] for doc in self._nlp.pipe(paragraphs)]


@dataclass
class Sentencizer(_Splitter):
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = blank(self.lang)
        self._nlp.add_pipe("sentencizer")


@dataclass
class _Trained(_Splitter):
    component: ClassVar[str]
    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, self.component)


class Senter(_Trained):
    component = "senter"


class Parser(_Trained):
    component = "parser"
