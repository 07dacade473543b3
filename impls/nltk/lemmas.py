"""NLTK's WordNet lemmatiser, for the tasks `lemmas` and `stems`. It needs NLTK's data package `wordnet`."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from nltk.stem import WordNetLemmatizer

from impls.nltk._data import needing

_Lemmatise = Callable[[str, str], str]
"""From a word in lower case and WordNet's letter for its class to its lemma."""

_CLASSES = {"VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "r", "NOUN": "n"}


class WordNet:
    """NLTK's WordNet lemmatiser, for English. It remembers the words of running text, which repeat."""

    def __init__(self) -> None:
        self._lemmatise = lru_cache(1 << 18)(_load())

    def lemma(self, word: str) -> str:
        """The lemma of `word`, which is lemmatised as a verb and then as a noun unless it is `Tagged`.

        Nouns, verbs, adjectives and adverbs are looked up in lower case. Any other word is returned as it is.
        """
        tag = getattr(word, "tag", "")
        if tag in ("", "_"):
            return _untagged(self._lemmatise, word)
        return self._lemmatise(word.lower(), _CLASSES[tag]) if tag in _CLASSES else str(word)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return [list(map(self.lemma, words)) for words in sentences]


class WordNetStemmer:
    """NLTK's WordNet lemmatiser as a stemmer. Having no tag, a word is lemmatised as a verb and then as a noun."""

    def __init__(self) -> None:
        self._lemmatise = _load()

    def predict(self, words: Sequence[str]) -> list[str]:
        """The lemma of each word, in lower case."""
        return [_untagged(self._lemmatise, word) for word in words]


def _load() -> _Lemmatise:
    lemmatise: _Lemmatise = WordNetLemmatizer().lemmatize
    with needing("wordnet"):
        lemmatise("loading", "n")
    return lemmatise


def _untagged(lemmatise: _Lemmatise, word: str) -> str:
    """NLTK's default of a noun would leave every verb inflected, and make *was* into *wa*."""
    return lemmatise(lemmatise(word.lower(), "v"), "n")
