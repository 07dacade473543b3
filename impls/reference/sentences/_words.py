"""The attributes of a word that the learned splitters use as features."""

import re
import string
from typing import NamedTuple

from impls.reference._english.abbreviations import abbreviation_kind
from impls.reference._english.word_classes import likely_class

_KINDS = str.maketrans(string.ascii_uppercase + string.ascii_lowercase + string.digits, "X" * 26 + "x" * 26 + "9" * 10)
_REPEATS = re.compile(r"(.)(?=\1\1)|[x9](?=[x9])")
_PARTS = re.compile(r"(\W*+)(.*\w|)(\W*+)", re.DOTALL)
_END = 20  # of a longer word, only so much of each end is read


class Word(NamedTuple):
    """A word in lower case, the same without the punctuation at its edges, that punctuation, and so on.

    >>> describe('"Acme-2!!!')
    Word(text='"acme-2!!!', core='acme-2', opening='"', closing='!!', shape='Xx-9', kind='name', ending='-2')
    """

    text: str
    core: str
    opening: str
    closing: str
    shape: str
    kind: str
    ending: str


def describe(word: str) -> Word:
    """Return the attributes of `word`, which is a stretch between spaces, with its punctuation."""
    opening, core, closing = _PARTS.findall(word if len(word) <= 2 * _END else word[:_END] + word[-_END:])[0]
    if not core:
        closing = opening
    shape = _shape(core)
    lower = core.lower()
    kind = abbreviation_kind(lower) if closing.startswith(".") else ""
    return Word(word.lower(), lower, opening[:2], closing[-2:], shape, kind or likely_class(core), lower[-2:])


def _shape(core: str) -> str:
    """A word's pattern of capitals (X), small letters (x) and digits (9), with long runs shortened."""
    if core.isalpha() and core[1:].islower():  # as most words are
        return "x" if core[0].islower() else "Xx"
    if not core.isascii():
        core = "".join("X" if each.isupper() else "x" if each.isalpha() else each for each in core)
    return _REPEATS.sub("", core.translate(_KINDS))[:6]
