"""spaCy's tokeniser, which is rules and exceptions and needs no model."""

from collections.abc import Sequence
from dataclasses import dataclass

from impls.spacy._pipelines import blank


@dataclass
class Tokenizer:
    lang: str = "en"

    def __post_init__(self) -> None:
        self._tokeniser = blank(self.lang).tokenizer

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        return [[token.text for token in self._tokeniser(sentence)] for sentence in sentences]
