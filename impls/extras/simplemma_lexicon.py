"""Our lemmatiser with simplemma's dictionaries as its lexicon. None of simplemma's rules is used.

It is apart from simplemma's adapter so that importing Numba is not charged to that.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import Example
from impls.extras.simplemma import dictionary
from impls.reference.lemmas.analogy import Analogy


@dataclass
class AnalogyWithDictionary:
    """`ref/analogy`, given simplemma's own dictionary of the language `lang`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        self._lemmatiser = Analogy(self.lang, dictionary(self.lang))

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Learn from sentences of words, with a lemma or None for each."""
        self._lemmatiser.fit(examples)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return self._lemmatiser.predict(sentences)
