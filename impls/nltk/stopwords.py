"""NLTK's stop lists."""

from collections.abc import Sequence
from dataclasses import dataclass

from nltk.corpus import stopwords

from harness.protocol import Unavailable, characters
from impls.nltk._data import needing
from impls.nltk._languages import NAMES

_NAMES = NAMES | {"ca": "catalan", "eu": "basque", "he": "hebrew", "id": "indonesian", "zh": "chinese"}


@dataclass
class StopList:
    """NLTK's stop list for the language `lang`. It needs NLTK's data package `stopwords`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        with needing("stopwords"):
            if _NAMES.get(self.lang) not in stopwords.fileids():
                raise Unavailable(f"NLTK's data package stopwords has no list for the language {self.lang!r}.")
            self._words = frozenset(stopwords.words(_NAMES[self.lang]))

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[bool]]:
        """For each word of each sentence, whether its lower-case form is on the list."""
        stops, lower = self._words, characters.lowering(sentences, self.lang)
        return [[lower(word) in stops for word in words] for words in sentences]
