"""The attributes of a word that the learned splitters use as features."""

import re
import string
from typing import NamedTuple

from harness.protocol import characters
from impls.reference._english.abbreviations import abbreviation_kind
from impls.reference._english.word_classes import likely_class
from impls.reference._stand_ins import CAPITAL, CASELESS, SMALL, stand_ins

_CAPITALS, _OTHER_LETTERS = string.ascii_uppercase + CAPITAL, string.ascii_lowercase + SMALL + CASELESS
_KINDS = str.maketrans(
    _CAPITALS + _OTHER_LETTERS + string.digits, "X" * len(_CAPITALS) + "x" * len(_OTHER_LETTERS) + "9" * 10
)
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
    read = word if len(word) <= 2 * _END else word[:_END] + word[-_END:]
    if word.isascii():
        opening, core, closing = _PARTS.findall(read)[0]
        shape, text, lower = _shape(core), word.lower(), core.lower()
    else:
        before, inside, _ = _PARTS.findall(stand_ins(read))[0]
        start, end = len(before), len(before) + len(inside)
        opening, core, closing = read[:start], read[start:end], read[end:]
        shape, text, lower = _shape(inside), characters.lower(word), characters.lower(core)
    if not core:
        closing = opening
    kind = abbreviation_kind(lower) if closing.startswith(".") else ""
    return Word(text, lower, opening[:2], closing[-2:], shape, kind or likely_class(core), lower[-2:])


def _shape(core: str) -> str:
    """The pattern of capitals (X), other letters (x) and digits (9) in a word's `stand_ins`, with runs shortened."""
    if core.isalpha() and core[1:].islower():  # as most words are
        return "x" if core[0].islower() else "Xx"
    return _REPEATS.sub("", core.translate(_KINDS))[:6]
