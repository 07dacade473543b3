"""spaCy's three ways to find sentences: by rule, by a small tagger, and from a dependency parse."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy.language import Language

from impls.spacy._pipelines import blank, trained


class _Splitter:
    _nlp: Language

    def predict(self, paragraphs: Sequence[str]) -> list[list[tuple[int, int]]]:
        """The (start, end) offsets of the sentences of each paragraph."""
        return [[(each.start_char, each.end_char) for each in doc.sents] for doc in self._nlp.pipe(paragraphs)]


@dataclass
class Sentencizer(_Splitter):
    """spaCy's rule that ends a sentence at a token of final punctuation. `lang` chooses the tokeniser."""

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
    """A trained pipeline's `senter`, a small tagger that marks the first token of each sentence.

    `model` is the pipeline's package or folder. By default it is `SPACY_MODEL`, or else the small model for `lang`.
    """

    component = "senter"


class Parser(_Trained):
    """The sentences that a trained pipeline's dependency parser finds. The options are those of `Senter`."""

    component = "parser"
