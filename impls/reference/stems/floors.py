"""What a stemmer must beat: leaving words alone, and cutting them all to one length."""

from collections.abc import Sequence
from dataclasses import dataclass

__all__ = ["Truncate", "Unchanged"]


class Unchanged:
    def predict(self, words: Sequence[str]) -> list[str]:
        return [word.lower() for word in words]


@dataclass
class Truncate:
    length: int = 5

    def __post_init__(self) -> None:
        if self.length < 1:
            raise ValueError("length must be at least 1")

    def predict(self, words: Sequence[str]) -> list[str]:
        return [word[: self.length].lower() for word in words]
