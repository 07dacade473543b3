"""The attributes of words as numbers, worked out once for each distinct word."""

import zlib
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from harness.protocol import characters
from impls.reference.sentences._words import Word, describe

_MOST_REMEMBERED = 200_000


def count_lower_case(texts: Iterable[str]) -> dict[str, int]:
    """How often `texts` have each word that they have in lower case."""
    counts = Counter(word for text in texts for word in characters.words(text))
    return {word: count for word, count in counts.items() if word.islower() and characters.is_letters(word)}


def hashed(*values: str) -> Iterator[int]:
    """A 32-bit number for each of `values`, which have no line breaks. It is the same on every machine."""
    return map(zlib.crc32, "\n".join(values).encode(errors="replace").split(b"\n"))


class Words(dict[str, int]):
    """A cache of words' hashed attributes, which maps each word to its row in a table.

    `lower_case` says how often the training text had each word in lower case.
    """

    attributes: ClassVar[tuple[str, ...]] = (*Word._fields, "case")

    def __init__(self, lower_case: Mapping[str, int]) -> None:
        super().__init__()
        self.lower_case = lower_case
        self._rows = array("I")

    def table(self, words: Sequence[str]) -> NDArray[np.uint32]:
        """Return the hashed attributes of `words`: a row for each word, and a column for each attribute."""
        if len(self) > _MOST_REMEMBERED:
            self.clear()
            del self._rows[:]
        rows = np.fromiter(map(self.__getitem__, words), np.int64, len(words))
        return np.frombuffer(self._rows, np.uint32).reshape(len(self), -1).take(rows, axis=0)

    def __missing__(self, written: str) -> int:
        self._rows.extend(self._row(written, describe(written)))
        self[written] = row = len(self)
        return row

    def _row(self, written: str, word: Word) -> Iterable[int]:
        """A number for each of the `attributes` of `word`."""
        return hashed(*word, self._case(word))

    def _case(self, word: Word) -> str:
        """How a word starts and, if with a capital, how often it was seen in lower case, as a name seldom is."""
        if not word.shape.startswith("X"):
            return word.shape[:1]
        return f"{word.shape[:2]}{min((self.lower_case.get(word.core, 0).bit_length() + 1) // 2, 4)}"
