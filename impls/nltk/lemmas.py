"""NLTK's WordNet lemmatiser, for the tasks `lemmas` and `stems`. It needs NLTK's data package `wordnet`."""

from collections.abc import Sequence

from nltk.stem import WordNetLemmatizer

from impls.nltk._data import needing

_CLASSES = {"VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "r", "NOUN": "n", "": "n"}


class WordNet:
    """NLTK's WordNet lemmatiser, for English."""

    def __init__(self) -> None:
        self._lemmatise = WordNetLemmatizer().lemmatize
        with needing("wordnet"):
            self._lemmatise("loading")

    def lemma(self, word: str) -> str:
        """The lemma of `word`, which is taken for a noun unless it is `Tagged`.

        Nouns, verbs, adjectives and adverbs are looked up in lower case. Any other word is returned as it is.
        """
        kind = _CLASSES.get(getattr(word, "tag", ""))
        return str(self._lemmatise(word.lower(), kind) if kind else word)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return [list(map(self.lemma, words)) for words in sentences]


class WordNetStemmer:
    """NLTK's WordNet lemmatiser as a stemmer. Having no tag, a word is lemmatised as a verb and then as a noun."""

    def __init__(self) -> None:
        self._lemmatise = WordNet()._lemmatise

    def predict(self, words: Sequence[str]) -> list[str]:
        """The lemma of each word, in lower case."""
        return [self._lemmatise(self._lemmatise(word.lower(), "v"), "n") for word in words]
