"""simplemma: a dictionary of lemmas for each of over fifty languages, with rules for the words that it lacks."""

from collections.abc import Sequence
from dataclasses import dataclass

from simplemma import Lemmatizer
from simplemma.strategies import DefaultStrategy
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from harness.protocol import Unavailable, characters

_CODES = {"no": "nb", "bs": "hbs", "hr": "hbs", "sr": "hbs"}  # where simplemma's code is not the usual one


@dataclass
class _Simplemma:
    lang: str = "en"
    greedy: bool = False

    def __post_init__(self) -> None:
        self._code = _CODES.get(self.lang, self.lang)
        if self._code not in SUPPORTED_LANGUAGES:
            raise Unavailable(f"simplemma has no dictionary for the language {self.lang!r}.")
        self._lemmatise = Lemmatizer(lemmatization_strategy=DefaultStrategy(greedy=self.greedy)).lemmatize
        self._lemmatise("loading", self._code)  # it reads its dictionary on first use

    def _lemmas(self, words: Sequence[str]) -> list[str]:
        lemmatise, code = self._lemmatise, self._code
        return [word and lemmatise(word, code) for word in words]  # it raises on an empty word


class Lemmas(_Simplemma):
    """simplemma's lemmatiser for the language `lang`. It sees each word alone, and ignores tags.

    With `greedy`, it goes on to look for the lemma of the lemma.
    """

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return list(map(self._lemmas, sentences))


class Stems(_Simplemma):
    """simplemma's lemmatiser as a stemmer. The options are those of `Lemmas`."""

    def predict(self, words: Sequence[str]) -> list[str]:
        """The lemma of each word, in lower case."""
        return characters.lower_each(self._lemmas(words), self.lang)
