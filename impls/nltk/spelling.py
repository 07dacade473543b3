"""NLTK has an edit distance but no speller, so this scans the lexicon of `ref/nearest` with it."""

from collections.abc import Sequence
from dataclasses import dataclass

from nltk import edit_distance

from harness.protocol import Lexicon
from impls.reference.spelling._lexicon import is_correctable, log_probabilities, plain


@dataclass
class Scan:
    """Corrects a word by measuring NLTK's edit distance to every known word of about its length.

    Args:
        lexicon: The known words, with their counts. By default, those that `ref/nearest` uses for `lang`.
        max_distance: The most edits that a correction may need. Swapping two neighbouring letters is one edit.
        lang: The language's code.
    """

    lexicon: Lexicon | None = None
    max_distance: int = 2
    lang: str = "en"

    def __post_init__(self) -> None:
        self._known = log_probabilities(self.lexicon, self.lang)

    def correct(self, word: str) -> list[str]:
        """Up to five corrections of `word`, nearest first and then commonest. A known word is returned as it is."""
        typed = plain(word, self.lang)
        if typed in self._known or not is_correctable(typed):
            return [word]
        scored = sorted(
            (edit_distance(typed, each, transpositions=True), -frequency, each)
            for each, frequency in self._known.items()
            if abs(len(each) - len(typed)) <= self.max_distance
        )
        return [each for distance, _, each in scored[:5] if distance <= self.max_distance]

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """The corrections of each word, best first."""
        return list(map(self.correct, words))
