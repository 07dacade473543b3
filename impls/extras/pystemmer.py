"""PyStemmer: the Snowball project's own stemmers, in C."""

from collections.abc import Sequence
from dataclasses import dataclass

import Stemmer

from harness.protocol import Unavailable, characters


@dataclass
class Snowball:
    """The Snowball stemmer for the language `lang`. In English, this is Porter2."""

    lang: str = "en"

    def __post_init__(self) -> None:
        try:
            self._stemmer = Stemmer.Stemmer(self.lang, maxCacheSize=0)  # its cache costs more than stemming does
        except KeyError:
            raise Unavailable(f"PyStemmer has no stemmer for the language {self.lang!r}.") from None

    def predict(self, words: Sequence[str]) -> list[str]:
        """The stem of each word, which is put in lower case first."""
        stems: list[str] = self._stemmer.stemWords(characters.lower_each(words, self.lang))
        return stems


class Porter(Snowball):
    """Snowball's version of Porter's stemmer of 1980."""

    def __init__(self) -> None:
        super().__init__("porter")
