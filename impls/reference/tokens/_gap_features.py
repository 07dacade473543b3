"""What the boundary classifier needs to know of a text, worked out once for all its gaps.

The features themselves are listed in `_gap_kernels.py`. The text must have five line breaks at each end.
"""

import unicodedata
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from harness.protocol import characters
from impls.reference._arrays import Flags, Integers, SmallIntegers
from impls.reference._learning.hashed import Keys
from impls.reference.tokens import _gap_kernels as kernels
from impls.reference.tokens._character_table import CharacterTable
from impls.reference.tokens._gap_kernels import BREAK, Runs, Symbols
from impls.reference.tokens.best_path import WordModel

Templates = Callable[[Integers], Keys]
"""Gives some of the features of gaps: a row of keys for each template, and a column for each gap."""

_SPACE = ord(" ")


class Dictionary(WordModel):
    """A model of words that also has a small whole number for how rare each is."""

    def __init__(self, word_counts: Mapping[str, float]) -> None:
        super().__init__(word_counts)
        self.rarity = np.append(-self.scores // 2 + 1, 0).astype(np.int32)  # the last entry is for no word


class Text:
    """A text with each character's lower-case form and kind, from which the features of its gaps are made."""

    def __init__(self, text: str) -> None:
        self._text = text
        letters, kinds, self._broad = _VIEWS(text).T.copy()
        self._letters, self._kinds = _symbols(letters), _symbols(kinds)
        self.is_space: Flags = self._broad == _SPACE

    def templates(self) -> list[Templates]:
        """Features of the characters near each gap, and of the runs of characters that it is in."""
        stretches, runs = _runs_of(self.is_space), _runs_of(self._broad)
        return [
            lambda gaps: kernels.window_features(gaps, self._letters, self._kinds),
            lambda gaps: kernels.run_features(gaps, self._letters, self._kinds, self._broad, stretches, runs),
        ]

    def hint_templates(self, is_cut: Flags) -> list[Templates]:
        """Features of another tokeniser's decisions. `is_cut` says at which positions it ends a token."""
        return [lambda gaps: kernels.hint_features(gaps, self._letters.at, self._kinds.at, is_cut)]

    def dictionary_templates(self, dictionary: Dictionary) -> list[Templates]:
        """Features from `dictionary`: its best cut, and the words that start at, end at and span each gap."""
        lattice = dictionary.finder.lattice(self._text)
        is_cut = np.zeros(len(lattice), bool)
        is_cut[dictionary.starts(lattice)] = True
        words, longest = Runs(*kernels.find_runs(is_cut)), kernels.longest_words(lattice)
        rarity = dictionary.rarity.take(lattice[:, :2])
        return [
            *self.hint_templates(is_cut),
            lambda gaps: kernels.dictionary_features(gaps, self._letters, is_cut, words, longest, rarity),
        ]


def _symbols(symbols: SmallIntegers) -> Symbols:
    return Symbols(symbols, *kernels.prefix_sums(symbols))


def _runs_of(values: NDArray[np.generic]) -> Runs:
    """The runs of equal values."""
    is_edge = np.ones(len(values), bool)
    is_edge[1:] = values[1:] != values[:-1]
    return Runs(*kernels.find_runs(is_edge))


def _views(character: str) -> tuple[int, int, int]:
    """A character in lower case, its kind, and its kind whatever its case. Each mark is a kind of its own."""
    code, category = ord(character), unicodedata.category(character)
    if character.isspace():
        kind = BREAK if character == "\n" else _SPACE
        return kind, kind, _SPACE
    if category == "Nd":
        return ord("0"), ord("0"), ord("0")
    if category[0] not in "LM":
        return (code, code, code) if code < 0x2600 or category[0] == "P" else (code, 0x2600, 0x2600)
    if character.lower() != character.upper() or category[0] == "M":
        return ord(characters.lower(character)), ord("X" if character.isupper() else "x"), ord("x")
    # Letters without case are of one kind for each block of Unicode. Ideographs are one, and their numerals another.
    block = code >> 7 if code < 0x3400 else -1 - character.isnumeric()
    return code, 0x200000 + block, 0x200000 + block


_VIEWS = CharacterTable(_views, np.dtype((np.int32, 3)))
