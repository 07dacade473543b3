"""spaCy's tokeniser, which is rules and exceptions and needs no model."""

from collections.abc import Sequence
from dataclasses import dataclass

from impls.spacy._pipelines import blank, trained


@dataclass
class Tokenizer:
    lang: str = "en"

    def __post_init__(self) -> None:
        self._tokeniser = blank(self.lang).tokenizer

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        return [[token.text for token in self._tokeniser(sentence)] for sentence in sentences]


class Jieba(Tokenizer):
    """spaCy's Chinese tokeniser with jieba behind it. Left to itself, it cuts after every character."""

    def __post_init__(self) -> None:
        self._tokeniser = blank("zh", segmenter="jieba").tokenizer


@dataclass
class Pkuseg(Tokenizer):
    """The tokeniser of a trained Chinese pipeline, which is pkuseg."""

    model: str = "zh_core_web_sm"

    def __post_init__(self) -> None:
        self._tokeniser = trained(self.model, self.lang).tokenizer
