"""The nearest word by Damerau distance. Of those equally near, the most frequent comes first."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import Lexicon
from impls.reference.spelling._lexicon import has_letters_of, is_correctable, log_probabilities, plain, written_like
from impls.reference.spelling.index import Index

__all__ = ["Nearest", "Unchanged"]


@dataclass
class Nearest:
    """A speller that replaces an unknown word by the nearest known ones, at most `max_distance` edits away.

    `lexicon` is words with their counts, and `lang` the language's code; only English has a lexicon by default.

    >>> Nearest({"the": 9, "ten": 2, "teach": 5}).correct("Teh")
    ['The', 'Ten']
    """

    lexicon: Lexicon | None = None
    max_distance: int = 2
    lang: str = "en"

    def __post_init__(self) -> None:
        if not 0 <= self.max_distance <= 9:
            raise ValueError("max_distance must be from 0 to 9")
        self._known = log_probabilities(self.lexicon, self.lang)
        self._index = Index(self._known)

    def correct(self, word: str) -> list[str]:
        """Return the nearest words, commonest first, or just `word` if it is known or nothing is near."""
        typed = plain(word, self.lang)
        if typed not in self._known and is_correctable(typed):
            for distance in range(1, self.max_distance + 1):
                if near := [each for each in self._index.within(typed, distance) if has_letters_of(typed, each)]:
                    return [
                        written_like(word, each, self.lang)
                        for each in sorted(near, key=lambda each: -self._known[each])
                    ]
        return [word]

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """Return what `correct` gives for each word."""
        return list(map(self.correct, words))


class Unchanged:
    """A trivial baseline that corrects nothing. It scores well on running text, where most words are right."""

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """Return each word as its own only suggestion."""
        return [[word] for word in words]
