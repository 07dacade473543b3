"""The features of each gap between two characters, for the boundary classifier, for a whole text at once.

A gap is numbered by the position of the character after it. The text must have `MARGIN` line breaks at each end. Each
method that gives features yields one array for each template, with a key for each gap.
"""

import unicodedata
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from harness.protocol import characters
from impls.reference._arrays import NONE, Flags, Integers, code_points
from impls.reference._lattice import LONGEST
from impls.reference._learning.hashed import Keys, combine
from impls.reference.tokens.best_path import WordModel

MARGIN = 5

# Windows of text, as (start, end) from the gap.
_LETTER_WINDOWS = [(start, start + size) for size in (1, 2, 3) for start in range(-3, 4 - size)] + [(-2, 2)]
_KIND_WINDOWS = [(-1, 1), (-2, 1), (-1, 2), (-2, 2), (-3, 3), (-4, 1), (-1, 4), (-5, 5)]

_BASE = 0x100000001B3
_INVERSE = pow(_BASE, -1, 2**64)
_SPACE, _BREAK = ord(" "), ord("\n")


class Substrings:
    """Hashes any substring of `symbols` in constant time. Call it with arrays of starts and ends."""

    def __init__(self, symbols: Integers) -> None:
        self._inverse_powers = np.cumprod(np.full(len(symbols) + 1, _INVERSE, np.uint64))
        terms = symbols.astype(np.uint64) * np.cumprod(np.full(len(symbols), _BASE, np.uint64))
        self._sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(terms)])

    def __call__(self, starts: Integers, ends: Integers) -> Keys:
        keys: Keys = (self._sums[ends] - self._sums[starts]) * self._inverse_powers[starts]
        return keys


class Text:
    """A text with each character's lower-case form and kind, from which the features of its gaps are made."""

    def __init__(self, text: str) -> None:
        self.text = text
        alphabet, indices = np.unique(code_points(text), return_inverse=True)
        self._letters, self._kinds, self._broad = np.array([_views(code) for code in alphabet.tolist()])[indices].T
        self.is_space: Flags = self._broad == _SPACE

    def features(self, gaps: Integers) -> Iterator[Keys]:
        """Features of the characters near each gap, and of the runs of characters that it is in."""
        letters, kinds = Substrings(self._letters), Substrings(self._kinds)
        yield from (letters(gaps + start, gaps + end) for start, end in _LETTER_WINDOWS)
        yield from (kinds(gaps + start, gaps + end) for start, end in _KIND_WINDOWS)
        before, after = self._letters[gaps - 1], self._letters[gaps]
        yield combine(before, self._kinds[gaps])
        yield combine(self._kinds[gaps - 1], after)
        yield combine(self._letters[gaps - 2] == before, before == after, after == self._letters[gaps + 1])

        # The same for the stretch between spaces, and for the runs of letters, digits or one mark on each side.
        start, end = _around(self.is_space, gaps)
        is_last = self._kinds[end] == _BREAK
        head, tail = letters(start, gaps), letters(gaps, end)
        yield from (combine(head, after, is_last), combine(before, tail, is_last), combine(head, tail))
        yield combine(kinds(start, gaps), kinds(gaps, end), is_last)
        run_start, run_end = _around(self._broad, gaps)
        left, right = letters(run_start, gaps), letters(gaps, run_end)
        yield from (combine(left, after), combine(before, right), combine(left, right))
        yield combine(letters(_around(self._broad, np.maximum(run_start, 1))[0], gaps), self._kinds[gaps])
        yield combine(letters(start, np.minimum(start + 4, end)), self._broad[gaps - 1], self._broad[gaps])

    def hint_features(self, gaps: Integers, is_cut: Flags) -> Iterator[Keys]:
        """Features of another tokeniser's decisions. `is_cut` says at which positions it ends a token."""
        here = is_cut[gaps]
        yield combine(here)
        yield combine(here, self._kinds[gaps - 1], self._kinds[gaps])
        yield combine(here, self._letters[gaps - 1])
        yield combine(here, self._letters[gaps])

    def dictionary_features(self, gaps: Integers, words: WordModel) -> Iterator[Keys]:
        """Features from `words`: its best cut, and the longest words that start at, end at and span each gap."""
        lattice = words.finder.lattice(self.text)
        is_cut = np.zeros(len(lattice) + 1, bool)
        is_cut[words.starts(lattice)] = True
        yield from self.hint_features(gaps, is_cut)
        start, end = _around(np.cumsum(is_cut[:-1]), gaps)
        behind, ahead = np.minimum(gaps - start, 4), np.minimum(end - gaps, 4)
        path = combine(is_cut[gaps], behind, ahead)
        yield from (path, combine(path, self._letters[gaps - 1]), combine(path, self._letters[gaps]))
        letters = Substrings(self._letters)
        yield from (combine(is_cut[gaps], letters(start, gaps)), combine(is_cut[gaps], letters(gaps, end)))

        starting, ending, spanning = np.zeros((3, len(lattice) + LONGEST), np.int64)
        for length in range(1, LONGEST + 1):
            found = np.flatnonzero(lattice[:, length - 1] != NONE)
            starting[found] = ending[found + length] = min(length, 5)
            for inside in range(1, length):
                spanning[found + inside] = min(length, 5)
        yield from (combine(ending[gaps], starting[gaps], spanning[gaps]), combine(path, spanning[gaps]))
        yield from (combine(ending[gaps], self._letters[gaps]), combine(starting[gaps], self._letters[gaps - 1]))

        # How common the words of one and two characters are on each side and across the gap.
        rarity = np.append(-words.scores // 2 + 1, 0).astype(np.int64)  # the last entry is for NONE
        one, two = rarity[lattice[:, 0]], rarity[lattice[:, 1]]
        yield from (combine(two[gaps - 1], is_cut[gaps]), combine(path, one[gaps - 1]), combine(path, one[gaps]))
        yield from (combine(two[gaps - 1], two[gaps - 2]), combine(two[gaps - 1], two[gaps]))
        yield combine(path, one[gaps - 1], one[gaps])


def _around(values: NDArray[np.generic], gaps: Integers) -> tuple[Integers, Integers]:
    """For each gap, the start of the run of equal values on its left, and the end of the run on its right."""
    edges = np.concatenate([[0], np.flatnonzero(values[1:] != values[:-1]) + 1, [len(values) - 1]])
    last = len(edges) - 1
    return edges[np.searchsorted(edges, gaps) - 1], edges[np.minimum(np.searchsorted(edges, gaps, "right"), last)]


@cache
def _views(code: int) -> tuple[int, int, int]:
    """A character in lower case, its kind, and its kind whatever its case. Each mark is a kind of its own."""
    character = chr(code)
    category = unicodedata.category(character)
    if character.isspace():
        kind = _BREAK if character == "\n" else _SPACE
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
