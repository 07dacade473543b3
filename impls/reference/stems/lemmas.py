"""The rule-based lemmatiser as a stemmer: each word alone, with no tag."""

from collections.abc import Sequence

from impls.reference.lemmas.rules import Rules

__all__ = ["Lemmas"]


class Lemmas:
    def __init__(self) -> None:
        self._rules = Rules()

    def predict(self, words: Sequence[str]) -> list[str]:
        return [self._rules.lemma(word.lower()) for word in words]
