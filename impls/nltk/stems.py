"""NLTK's stemmers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from nltk.stem import LancasterStemmer, PorterStemmer, SnowballStemmer
from nltk.stem.api import StemmerI

from harness.protocol import Unavailable
from impls.nltk._languages import NAMES


class _Stemmer:
    _stemmer: StemmerI

    def predict(self, words: Sequence[str]) -> list[str]:
        """The stem of each word."""
        return [self._stemmer.stem(word) for word in words]


@dataclass
class Porter(_Stemmer):
    """NLTK's Porter stemmer. `mode` chooses the variant: only "ORIGINAL_ALGORITHM" follows the 1980 paper."""

    mode: Literal["ORIGINAL_ALGORITHM", "MARTIN_EXTENSIONS", "NLTK_EXTENSIONS"] = "NLTK_EXTENSIONS"

    def __post_init__(self) -> None:
        self._stemmer = PorterStemmer(self.mode)


@dataclass
class Snowball(_Stemmer):
    """NLTK's Snowball stemmer for the language `lang`. In English, this is Porter2."""

    lang: str = "en"

    def __post_init__(self) -> None:
        if NAMES.get(self.lang) not in SnowballStemmer.languages:
            raise Unavailable(f"NLTK has no Snowball stemmer for the language {self.lang!r}.")
        self._stemmer = SnowballStemmer(NAMES[self.lang])


class Lancaster(_Stemmer):
    """NLTK's Lancaster (Paice/Husk) stemmer for English, which cuts more than Porter's does."""

    _stemmer = LancasterStemmer()
