"""Trivial baselines for stemmers: leaving words whole, and cutting them all to one length."""

from collections.abc import Sequence
from dataclasses import dataclass

__all__ = ["Truncate", "Unchanged"]


class Unchanged:
    """A baseline that removes no suffix."""

    def predict(self, words: Sequence[str]) -> list[str]:
        """Each word in lower case."""
        return [word.lower() for word in words]


@dataclass
class Truncate:
    """A baseline that takes the first `length` characters of a word as its stem."""

    length: int = 5

    def __post_init__(self) -> None:
        if self.length < 1:
            raise ValueError("length must be at least 1")

    def predict(self, words: Sequence[str]) -> list[str]:
        """The start of each word, in lower case."""
        return [word[: self.length].lower() for word in words]
