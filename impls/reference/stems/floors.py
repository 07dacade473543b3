"""Trivial baselines for stemmers: leaving words whole, and cutting them all to one length."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import characters

__all__ = ["Truncate", "Unchanged"]


@dataclass
class Unchanged:
    """A baseline that removes no suffix. `lang` is the language's code, which decides the lower case of `I`."""

    lang: str = "en"

    def predict(self, words: Sequence[str]) -> list[str]:
        """Each word in lower case."""
        return characters.lower_each(words, self.lang)


@dataclass
class Truncate:
    """A baseline that takes the first `length` characters of a word as its stem. A vowel sign counts as one.

    `lang` is the language's code, which decides the lower case of `I`.
    """

    length: int = 5
    lang: str = "en"

    def __post_init__(self) -> None:
        if self.length < 1:
            raise ValueError("length must be at least 1")

    def predict(self, words: Sequence[str]) -> list[str]:
        """The start of each word, in lower case."""
        return [word[: self.length] for word in characters.lower_each(words, self.lang)]
