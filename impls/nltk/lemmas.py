"""NLTK's WordNet lemmatiser. It needs words in lower case and takes an untagged one for a noun."""

from collections.abc import Sequence

from nltk.stem import WordNetLemmatizer

from impls.nltk._data import needing

_CLASSES = {"VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "r", "NOUN": "n", "": "n"}


class WordNet:
    def __init__(self) -> None:
        self._lemmatise = WordNetLemmatizer().lemmatize
        with needing("wordnet"):
            self._lemmatise("loading")

    def lemma(self, word: str) -> str:
        kind = _CLASSES.get(getattr(word, "tag", ""))
        return str(self._lemmatise(word.lower(), kind) if kind else word)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return [list(map(self.lemma, words)) for words in sentences]


class WordNetStemmer:
    """With no sentence to go by, a word is tried as a verb and then as a noun."""

    def __init__(self) -> None:
        self._lemmatise = WordNet()._lemmatise

    def predict(self, words: Sequence[str]) -> list[str]:
        return [self._lemmatise(self._lemmatise(word.lower(), "v"), "n") for word in words]
