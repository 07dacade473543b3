"""The rule-based lemmatiser as a stemmer: each word alone, with no tag."""

from collections.abc import Sequence

from harness.protocol import characters
from impls.reference.lemmas.rules import Rules

__all__ = ["Lemmas"]


class Lemmas:
    """Takes an English word's lemma, found by rule without a tag or a sentence, as its stem."""

    def __init__(self) -> None:
        self._rules = Rules()

    def predict(self, words: Sequence[str]) -> list[str]:
        """The lemma of each word, which is put in lower case first."""
        return [self._rules.lemma(word) for word in characters.lower_each(words)]
