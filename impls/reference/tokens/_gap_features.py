"""What the boundary classifier needs to know of a text, worked out once for all its gaps.

The features themselves are listed in `_gap_kernels.py`. The text must have five line breaks at each end.
"""

import unicodedata
from collections.abc import Callable, Mapping

import numpy as np

from harness.protocol import characters
from impls.reference._arrays import Flags, Integers, code_points
from impls.reference._learning.hashed import Keys
from impls.reference.tokens import _gap_kernels as kernels
from impls.reference.tokens._character_table import CharacterTable
from impls.reference.tokens._dictionary_kernels import SLOT, Facts, add_words, find_words, weigh_words
from impls.reference.tokens._gap_kernels import BREAK
from impls.reference.tokens._word_probabilities import log_probabilities

Templates = Callable[[Integers], Keys]
"""Gives some of the features of gaps: a row of keys for each template, and a column for each gap."""

_SPACE = ord(" ")


class Dictionary:
    """Words with their log probabilities, in the form that a kernel can consult."""

    def __init__(self, word_counts: Mapping[str, float]) -> None:
        scores, self._unknown = log_probabilities(word_counts)
        letters, lengths = code_points("".join(word_counts)), np.fromiter(map(len, word_counts), np.int64)
        self._trie = np.zeros(len(letters) * 5 // 4 + 1, SLOT)
        add_words(self._trie, letters, lengths, scores)
        _VIEWS("".join(set("".join(word_counts))))  # its characters will be met, so work them out now

    def consult(self, text: str) -> tuple[Flags, Facts]:
        """Whether a word of the most probable cut starts at each position of `text`, and the `Facts` of each."""
        return weigh_words(*find_words(self._trie, code_points(text)), self._unknown)


class Text:
    """A text with each character's lower-case form and kind, from which the features of its gaps are made."""

    def __init__(self, text: str) -> None:
        self._text = text
        letters, kinds, self._broad = _VIEWS(text).T.copy()
        self._letters, self._kinds = kernels.index_symbols(letters), kernels.index_symbols(kinds)
        self.is_space: Flags = self._broad == _SPACE

    def templates(self) -> list[Templates]:
        """Features of the characters near each gap, and of the runs of characters that it is in."""
        stretches, runs = kernels.runs_of(self.is_space), kernels.runs_of(self._broad)
        return [
            lambda gaps: kernels.window_features(gaps, self._letters, self._kinds),
            lambda gaps: kernels.run_features(gaps, self._letters, self._kinds, self._broad, stretches, runs),
        ]

    def hint_templates(self, is_cut: Flags) -> list[Templates]:
        """Features of another tokeniser's decisions. `is_cut` says at which positions it ends a token."""
        return [lambda gaps: kernels.hint_features(gaps, self._letters, self._kinds, is_cut)]

    def dictionary_templates(self, dictionary: Dictionary) -> list[Templates]:
        """Features from `dictionary`: its best cut, and the words that start at, end at and span each gap."""
        is_cut, facts = dictionary.consult(self._text)
        words = kernels.runs_from(is_cut)
        return [
            *self.hint_templates(is_cut),
            lambda gaps: kernels.dictionary_features(gaps, self._letters, is_cut, words, facts),
        ]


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
