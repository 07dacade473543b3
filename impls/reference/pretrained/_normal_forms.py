"""Unicode's normal forms: decompose each letter, put marks in their canonical order, and perhaps compose again."""

import unicodedata
from functools import cache

import numpy as np

from impls.reference._arrays import SmallIntegers, code_points
from impls.reference.pretrained._batch import CODE_POINTS, Batch, Pieces, Stage, Text
from impls.reference.pretrained._letter_maps import LetterMap, replacing
from impls.reference.pretrained._normal_form_kernels import compose, order_marks
from impls.reference.pretrained._pair_table import PairTable, pair_table
from impls.reference.pretrained._rewriting_kernels import realign, substitute
from impls.reference.pretrained._unicode import NORMAL_FORMS, characters, having


def normal_form(*, compatible: bool, composed: bool) -> Stage:
    """The stage for NFD; with `compatible` for NFKD; and with `composed` for NFC or NFKC."""
    parts, classes = decomposition(compatible), combining_classes()
    compositions = _compositions() if composed else None

    def normalise(text: Text, pieces: Pieces) -> Batch:
        new_text, new_pieces = substitute(parts.bounds, parts.letters, text, pieces, True)
        order_marks(classes, new_text, new_pieces)
        if compositions is not None:
            compose(compositions, classes, new_text, new_pieces)
        return realign(text, pieces, new_text, new_pieces)

    return normalise


@cache
def decomposition(compatible: bool) -> LetterMap:
    """The map from each letter to its full decomposition."""
    return replacing(
        {letter: unicodedata.normalize("NFKD" if compatible else "NFD", letter) for letter in _composite()}
    )


@cache
def combining_classes() -> SmallIntegers:
    """For each code point, the number by which marks are ordered. It is 0 for a letter that never moves."""
    marks = characters(having(r"\p{M}", NORMAL_FORMS))
    classes = np.zeros(CODE_POINTS, np.int32)
    classes[code_points(marks)] = list(map(unicodedata.combining, marks))
    return classes


def _composite() -> str:
    return characters(having(r"\P{Decomposition_Type=None}", NORMAL_FORMS))


@cache
def _compositions() -> PairTable:
    """Each letter that NFC leaves whole is composed of the last part of its decomposition and of all before that."""
    rows = []
    for letter in _composite():
        parts = unicodedata.normalize("NFD", letter)
        if parts != letter and unicodedata.is_normalized("NFC", letter):
            rows.append((ord(unicodedata.normalize("NFC", parts[:-1])), ord(parts[-1]), ord(letter)))
    return pair_table(*np.array(rows, np.int64).T.copy())
