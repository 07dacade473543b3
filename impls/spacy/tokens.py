"""spaCy's tokenisers: its rules and exceptions, which need no model, and two segmenters for Chinese."""

from collections.abc import Sequence
from dataclasses import dataclass

from impls.spacy._pipelines import blank, trained


@dataclass
class Tokenizer:
    """spaCy's rule-based tokeniser for the language `lang`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        self._tokeniser = blank(self.lang).tokenizer

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence, as strings."""
        return [[token.text for token in self._tokeniser(sentence)] for sentence in sentences]


class Jieba(Tokenizer):
    """spaCy's Chinese tokeniser, set to use jieba and not to cut after every character. It ignores `lang`."""

    def __post_init__(self) -> None:
        self._tokeniser = blank("zh", segmenter="jieba").tokenizer


@dataclass
class Pkuseg(Tokenizer):
    """The pkuseg tokeniser of the trained Chinese pipeline `model`, a package or a folder. `lang` must be "zh"."""

    model: str = "zh_core_web_sm"

    def __post_init__(self) -> None:
        self._tokeniser = trained(self.model, self.lang).tokenizer
