"""simplemma: a dictionary of lemmas for each of over fifty languages, with rules for the words that it lacks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from simplemma import Lemmatizer
from simplemma.strategies import DefaultStrategy
from simplemma.strategies.dictionaries.dictionary_factory import DEFAULT_DICTIONARY_FACTORY, SUPPORTED_LANGUAGES

from harness.protocol import Unavailable, characters

_CODES = {"no": "nb", "bs": "hbs", "hr": "hbs", "sr": "hbs"}  # where simplemma's code is not the usual one


def _code(lang: str) -> str:
    code = _CODES.get(lang, lang)
    if code not in SUPPORTED_LANGUAGES:
        raise Unavailable(f"simplemma has no dictionary for the language {lang!r}.")
    return code


def dictionary(lang: str) -> Mapping[str, str]:
    """The lemma of each word form in simplemma's dictionary of the language `lang`."""
    return DEFAULT_DICTIONARY_FACTORY.get_dictionary(_code(lang))


@dataclass
class _Simplemma:
    lang: str = "en"
    greedy: bool = False

    def __post_init__(self) -> None:
        self._code = _code(self.lang)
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
