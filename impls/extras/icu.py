"""ICU's break iterators, through icu4py. Their offsets count UTF-16 units and not characters, so strings are taken."""

from collections.abc import Sequence
from dataclasses import dataclass

from icu4py.breakers import SentenceBreaker, WordBreaker
from icu4py.locale import Locale


@dataclass
class Splitter:
    """Unicode's sentence boundaries for the language `lang`. With `abbreviations`, none follows one that ICU knows."""

    lang: str = "en"
    abbreviations: bool = True

    def __post_init__(self) -> None:
        self._locale = Locale(self.lang, "", extensions={"ss": "standard"} if self.abbreviations else {})

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, as strings."""
        return [list(SentenceBreaker(paragraph, self._locale)) for paragraph in paragraphs]


@dataclass
class Tokenizer:
    """Unicode's word boundaries for the language `lang`, with dictionaries for scripts that have no spaces."""

    lang: str = "en"

    def __post_init__(self) -> None:
        self._locale = Locale(self.lang)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence and the white space between them, as strings."""
        return [list(WordBreaker(sentence, self._locale)) for sentence in sentences]
